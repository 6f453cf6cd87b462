/**
 * An adapter's files. It reads an {@link InputFile} within the {@link InputLimits}, groups rows by
 * subject in a {@link SortedSpool}, and writes to an {@link OutputFolder}, which appears whole or
 * not at all.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.io;

import org.jspecify.annotations.NullMarked;
