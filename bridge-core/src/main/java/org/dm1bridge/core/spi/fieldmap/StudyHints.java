package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Map;

/**
 * What an export suggests for a study's settings. Only subjects who pass the gate add to it.
 *
 * @param events their unique names, by their rows' median dates where all have dates
 * @param groups the data access groups
 * @param boxCodes the codes of checkbox columns that are no choice, and so may be missing-data
 *     codes
 * @param missingCodes the usual missing-data codes that its cells hold, each with its label
 */
public record StudyHints(
    List<String> events,
    List<String> groups,
    List<String> boxCodes,
    Map<String, String> missingCodes) {}
