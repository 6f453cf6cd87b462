/**
 * The field map, which says in SDTM's words what each field of a REDCap project means. The REDCap
 * adapter knows the fields and the CDISC adapter the domains, and they meet in these types.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.fieldmap;

import org.jspecify.annotations.NullMarked;
