/** Reads CDASH forms, from tables or ODM, and gives them the shape of SDTM datasets. */
@NullMarked
package org.dm1bridge.cdisc.internal.cdash.read;

import org.jspecify.annotations.NullMarked;
