/** CDASHIG 2.3 forms: their fields, dates and terms, and the SDTM variable that each collects. */
@NullMarked
package org.dm1bridge.cdisc.internal.cdash;

import org.jspecify.annotations.NullMarked;
