/**
 * Proposes what the fields of a REDCap dictionary mean in SDTM.
 *
 * <p>Start with {@link SdtmFieldMapDrafter}. Each field is read as a {@link Question}, and offered
 * to one {@link Recogniser} after another. The words and rules are tables in {@code
 * mappings/cdisc/draft}; the strings in these classes are the names of those tables' cues.
 */
@NullMarked
package org.dm1bridge.cdisc.internal.draft;

import org.jspecify.annotations.NullMarked;
