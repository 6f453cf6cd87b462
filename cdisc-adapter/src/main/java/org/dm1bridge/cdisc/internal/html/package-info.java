/** The self-contained web pages of a CDISC package, made from templates. */
@NullMarked
package org.dm1bridge.cdisc.internal.html;

import org.jspecify.annotations.NullMarked;
