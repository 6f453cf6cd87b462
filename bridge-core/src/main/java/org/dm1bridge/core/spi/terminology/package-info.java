/**
 * Code systems and code lists, with which an adapter turns its own values into FHIR codes and back.
 * Start with the run's {@link Terminology}.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.terminology;

import org.jspecify.annotations.NullMarked;
