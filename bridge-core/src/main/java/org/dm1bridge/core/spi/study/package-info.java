/**
 * The settings that an adapter finds in the run's {@link Study}, and the strict YAML reading that
 * study.yaml shares with other configuration files.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.study;

import org.jspecify.annotations.NullMarked;
