/** CDASHIG 2.3 output: CSV and ODM, made from the SDTM rows. */
@NullMarked
package org.dm1bridge.cdisc.internal.cdash.write;

import org.jspecify.annotations.NullMarked;
