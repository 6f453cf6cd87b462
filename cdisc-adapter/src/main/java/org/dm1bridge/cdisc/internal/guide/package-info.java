/** csdrg.docx, the clinical study data reviewer's guide. Start with ReviewersGuide. */
@NullMarked
package org.dm1bridge.cdisc.internal.guide;

import org.jspecify.annotations.NullMarked;
