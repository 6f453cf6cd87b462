/**
 * A compiled field map, as the REDCap adapter calls it and the CDISC adapter implements it.
 *
 * <p>Not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.tabular.fieldmap;

import org.jspecify.annotations.NullMarked;
