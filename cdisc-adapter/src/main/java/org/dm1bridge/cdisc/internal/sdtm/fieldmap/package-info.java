/**
 * Compiles a field map onto the domain tables. The fields of a form instance become SDTM rows,
 * which the tables write into the hub as they write SDTM input, and read for the way back.
 *
 * <p>Start with {@link SdtmFieldMapCompiler}. A {@link Claim} is one target of one field. Claims
 * become {@link VariableSource}s, each of which gives one variable, and these are grouped into
 * {@link RowTemplate}s.
 */
@NullMarked
package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import org.jspecify.annotations.NullMarked;
