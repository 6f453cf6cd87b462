/**
 * FHIR R4 as an input format. {@link FhirInput} joins the packages below: {@code scan} cuts files
 * into resources, {@code read} groups them by subject, {@code normalise} parses and repairs them,
 * and {@code client} fetches them from a server. The target is in {@code write}.
 */
@NullMarked
package org.dm1bridge.core.internal.fhir;

import org.jspecify.annotations.NullMarked;
