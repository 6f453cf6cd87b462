/**
 * The FHIR resources that every conversion goes through. A source fills a {@link SubjectRecord},
 * and notes in its {@link Ledger} which element holds each source value. A sink reads the record,
 * and notes which elements it delivered. {@link Fhir}, {@link Elements} and {@link Times} help with
 * both.
 *
 * <p>Part of the SPI, which is not yet promised to outsiders: it may change in any release.
 */
@NullMarked
package org.dm1bridge.core.spi.hub;

import org.jspecify.annotations.NullMarked;
