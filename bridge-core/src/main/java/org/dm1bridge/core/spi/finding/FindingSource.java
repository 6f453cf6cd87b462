package org.dm1bridge.core.spi.finding;

/**
 * Where in a project of forms, such as REDCap's, a finding's data was entered. Each part is the
 * project's own name for it, or "" if it is not known. {@link SourceLabels} has the words for them.
 *
 * @param recordId "" too where the id may not leave
 * @param column the export's column, which for a checkbox is one box
 * @param instance of a repeating form or event
 */
public record FindingSource(
    String recordId, String form, String column, String event, String instance) {
  public static final FindingSource UNKNOWN = new FindingSource("", "", "", "", "");

  /** A row of an export, which its values share. */
  public static FindingSource ofRow(String event, String instance) {
    return new FindingSource("", "", "", event, instance);
  }

  public FindingSource ofRecord(String id) {
    return new FindingSource(id, form, column, event, instance);
  }

  public FindingSource in(String formName, String columnName) {
    return new FindingSource(recordId, formName, columnName, event, instance);
  }
}
