/**
 * Compiles mapping tables, whose rows tie columns to FHIR elements in both directions.
 *
 * <p>Start with {@link MappingTable}. A {@link RowWriter} writes a row's cells into the hub, and a
 * {@link ResourceSlot} reads them out again. docs/mappings.md describes the files.
 */
@NullMarked
package org.dm1bridge.core.tabular;

import org.jspecify.annotations.NullMarked;
