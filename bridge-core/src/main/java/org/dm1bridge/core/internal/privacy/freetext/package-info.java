/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.privacy.freetext;

import org.jspecify.annotations.NullMarked;
