/**
 * Tables as people save them. An adapter streams data with {@link TableReader}, takes its own
 * look-up tables from {@link MappingFiles}, and writes with {@link CsvWriter}.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.table;

import org.jspecify.annotations.NullMarked;
