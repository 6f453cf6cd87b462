/** Works out from the mapping tables alone which REDCap field can fill which SDTM variable. */
@NullMarked
package org.dm1bridge.cdisc.internal.crosswalk;

import org.jspecify.annotations.NullMarked;
