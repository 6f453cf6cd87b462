package org.dm1bridge.core.spi.hub;

/**
 * A field that holds text which somebody typed.
 *
 * @param from its form, dataset or resource type
 * @param field its field, variable or FHIR element
 * @param term whether the text is the name of a diagnosis, drug, event or test
 */
public record FreeTextField(String from, String field, boolean term) {}
