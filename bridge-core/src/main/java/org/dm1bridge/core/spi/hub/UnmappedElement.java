package org.dm1bridge.core.spi.hub;

/**
 * A result, date or quantity of a FHIR resource that reached no cell, though the resource has a
 * row.
 *
 * @param path as in {@code Observation.component.value}
 * @param clinical false for record keeping, such as the time at which a result was issued
 */
public record UnmappedElement(String path, boolean clinical) {}
