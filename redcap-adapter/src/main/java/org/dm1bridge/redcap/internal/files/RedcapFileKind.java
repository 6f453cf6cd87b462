package org.dm1bridge.redcap.internal.files;

import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of file that REDCap exports. Those with records come in the order in which they are
 * trusted.
 */
enum RedcapFileKind {
  DICTIONARY("data dictionary"),
  RECORDS("records"),
  EAV("records, one value a row (EAV)"),
  PROJECT_XML("project XML"),
  LINKML("records in RareLink's LinkML form"),
  LABELS("records with labels for headers"),
  NO_RECORDS("export without records"),
  FORM_EVENTS("forms of each event", "unique_event_name", "form"),
  EVENTS("events", "unique_event_name", "event_name"),
  ARMS("arms", "arm_num", "name"),
  INSTRUMENTS("instruments", "instrument_name", "instrument_label"),
  REPEATS("repeating forms and events", "form_name", "custom_form_label"),
  GROUPS("data access groups", "data_access_group_name", "unique_group_name"),
  FIELD_NAMES("export field names", "original_field_name", "export_field_name"),
  PROJECT_INFO("project information", "project_id", "project_title", "is_longitudinal");

  private final String description;
  private final String names;

  RedcapFileKind(String description, String... names) {
    this.description = description;
    this.names = String.join(" ", names);
  }

  String description() {
    return "REDCap " + description;
  }

  boolean hasRecords() {
    return this != DICTIONARY && this != NO_RECORDS && names.isEmpty();
  }

  /**
   * The kind of file about the setup, such as the list of events, that has these raw names, or
   * null.
   */
  static @Nullable RedcapFileKind ofSetupFile(Collection<String> columns) {
    if (columns.stream().anyMatch(RawNames::marksRecords)) {
      return null;
    }
    return Arrays.stream(values())
        .filter(
            kind ->
                !kind.names.isEmpty()
                    && columns.containsAll(Arrays.asList(kind.names.split(" ", -1))))
        .findFirst()
        .orElse(null);
  }
}
