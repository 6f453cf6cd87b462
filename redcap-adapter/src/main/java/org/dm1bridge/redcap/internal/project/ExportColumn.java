package org.dm1bridge.redcap.internal.project;

/**
 * A column of an export that holds a form's values.
 *
 * @param field for a form's status or survey timestamp, a field made to describe it
 * @param code the choice of a checkbox column, and otherwise ""
 */
public record ExportColumn(String name, Role role, Field field, String code) {
  public static final String EVENT = "redcap_event_name";
  public static final String INSTRUMENT = "redcap_repeat_instrument";
  public static final String INSTANCE = "redcap_repeat_instance";
  public static final String GROUP = "redcap_data_access_group";
  public static final String SURVEY_IDENTIFIER = "redcap_survey_identifier";
  public static final String STATUS_SUFFIX = "_complete";
  public static final String TIMESTAMP_SUFFIX = "_timestamp";

  /** What a column is to its form. */
  public enum Role {
    VALUE,
    CHECKBOX,
    STATUS,
    TIMESTAMP
  }

  /** The column that says whether a form is complete. */
  static ExportColumn status(String form) {
    String name = form + STATUS_SUFFIX;
    Field field =
        Field.text(name, form)
            .with(FieldAttribute.TYPE, "dropdown")
            .with(FieldAttribute.LABEL, "Complete?")
            .with(FieldAttribute.CHOICES, "0, Incomplete | 1, Unverified | 2, Complete");
    return new ExportColumn(name, Role.STATUS, field, "");
  }

  static ExportColumn timestamp(String form) {
    String name = form + TIMESTAMP_SUFFIX;
    Field field = Field.text(name, form).with(FieldAttribute.VALIDATION, "datetime_seconds_ymd");
    return new ExportColumn(name, Role.TIMESTAMP, field, "");
  }

  public String form() {
    return field.form();
  }

  /** Whether REDCap's import takes this column. */
  public boolean isImportable() {
    return role != Role.TIMESTAMP
        && field.kind() != FieldKind.CALC
        && field.kind() != FieldKind.FILE;
  }
}
