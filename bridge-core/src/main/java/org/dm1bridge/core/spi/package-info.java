/**
 * How an adapter joins a run.
 *
 * <p>To read a format, implement {@link InputFormat}, which claims files and opens a {@link Source}
 * of subjects. To write one, implement {@link OutputFormat}, which opens a {@link Sink}. List
 * either under META-INF/services. Both are given the {@link Run}: its options, study settings,
 * mapping files, spill folder and tally. The packages below this one hold the rest of what an
 * adapter may use.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi;

import org.jspecify.annotations.NullMarked;
