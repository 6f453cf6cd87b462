/**
 * Look-up tables that put codes and units in CDISC's terms: tests, units, and a study's MedDRA and
 * WHODrug coding. Also how SDTM spells numbers and partial dates.
 */
@NullMarked
package org.dm1bridge.cdisc.internal.sdtm.lookup;

import org.jspecify.annotations.NullMarked;
