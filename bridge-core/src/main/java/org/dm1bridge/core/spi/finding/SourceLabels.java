package org.dm1bridge.core.spi.finding;

import org.jspecify.annotations.Nullable;

/**
 * The words in which the people who fill in a project's forms know them. They are users' text,
 * without markup and short enough for a table. Thread-safe.
 */
public interface SourceLabels {
  /** For a run whose input has no forms. */
  SourceLabels NONE = new SourceLabels() {};

  /**
   * An export's column.
   *
   * @param field the name of its field, which differs from its own for a box of a checkbox
   * @param form the name of its form
   */
  record Column(String field, String form, String label) {}

  /** A column or field by its name, or null if the project has none. */
  default @Nullable Column column(String name) {
    return null;
  }

  /** A form's title. Any other name comes back as it is. */
  default String form(String name) {
    return name;
  }

  /** An event's label, or else its name. */
  default String event(String name) {
    return name;
  }

  /** The label of a column's choice or of a missing-data code, or "". */
  default String choice(String column, String code) {
    return "";
  }
}
