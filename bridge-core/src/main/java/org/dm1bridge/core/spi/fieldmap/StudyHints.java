package org.dm1bridge.core.spi.fieldmap;

import java.util.List;

/**
 * What an export suggests for a study's settings.
 *
 * @param events their unique names, by their rows' median dates where all have dates
 * @param groups the data access groups
 * @param boxCodes the codes of checkbox columns that are no choice, and so may be missing-data
 *     codes
 * @param firstEnrolment the earliest date of enrolment or consent, or "". It is a patient's value.
 */
public record StudyHints(
    List<String> events, List<String> groups, List<String> boxCodes, String firstEnrolment) {}
