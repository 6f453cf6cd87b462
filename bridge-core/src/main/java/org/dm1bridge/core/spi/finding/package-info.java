/**
 * What an adapter or any other step tells the user: a {@link Finding}, with a code from the
 * catalogue.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.finding;

import org.jspecify.annotations.NullMarked;
