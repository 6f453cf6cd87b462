/**
 * The counts behind a run's report. An adapter tells the {@link Tally} what it wrote, and hands it
 * an {@link Account} of any values that belong to no subject.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.account;

import org.jspecify.annotations.NullMarked;
