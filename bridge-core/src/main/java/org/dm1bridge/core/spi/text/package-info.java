/**
 * Small text tools for an adapter's messages, spelling, sorting and look-ups.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.text;

import org.jspecify.annotations.NullMarked;
