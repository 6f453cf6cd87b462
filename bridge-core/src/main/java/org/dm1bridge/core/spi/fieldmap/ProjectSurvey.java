package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Map;

/**
 * What a REDCap project and its export hold, under a run's settings and field map. It is what a
 * person needs to see before the first conversion.
 *
 * @param forms each form's title by its name, in order
 * @param fields every field but the record id. Withheld fields and typed text have no values.
 * @param withheld why each withheld field or box counts as an identifier, by name
 * @param events each event's label by its unique name, in order
 * @param missingDataCodes each code's label
 */
public record ProjectSurvey(
    String idField,
    Map<String, String> forms,
    List<FormField> fields,
    Map<String, String> withheld,
    Map<String, String> events,
    Map<String, String> missingDataCodes,
    PrivacySurvey privacy,
    StudyHints hints) {}
