package org.dm1bridge.redcap.internal.project;

/** What a field holds, from its type and validation together. */
public enum FieldKind {
  TEXT,
  INTEGER,
  NUMBER,
  DATE,
  DATETIME,
  DATETIME_SECONDS,
  TIME,
  TIME_SECONDS,
  BOOLEAN,
  CHOICE,
  CHECKBOX,
  CALC,
  FILE,
  DESCRIPTIVE;

  static FieldKind of(String type, String validation, boolean hasChoices) {
    return switch (type) {
      case "dropdown", "radio" -> hasChoices ? CHOICE : TEXT;
      case "checkbox" -> CHECKBOX;
      case "yesno", "truefalse" -> BOOLEAN;
      case "calc" -> CALC;
      case "slider" -> INTEGER;
      case "file" -> FILE;
      case "descriptive" -> DESCRIPTIVE;
      case "text" -> validated(validation);
      default -> TEXT;
    };
  }

  private static FieldKind validated(String validation) {
    if (validation.startsWith("datetime")) {
      return validation.startsWith("datetime_seconds") ? DATETIME_SECONDS : DATETIME;
    }
    if (validation.equals("date") || validation.startsWith("date_")) {
      return DATE;
    }
    return switch (validation) {
      case "integer", "int" -> INTEGER;
      case "time" -> TIME;
      case "time_hh_mm_ss" -> TIME_SECONDS;
      default -> validation.startsWith("number") || validation.equals("float") ? NUMBER : TEXT;
    };
  }

  public boolean isDate() {
    return this == DATE || this == DATETIME || this == DATETIME_SECONDS;
  }

  public boolean isNumber() {
    return this == INTEGER || this == NUMBER || this == CALC;
  }
}
