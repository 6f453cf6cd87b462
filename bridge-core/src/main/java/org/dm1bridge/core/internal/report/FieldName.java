package org.dm1bridge.core.internal.report;

import org.dm1bridge.core.spi.finding.SourceLabels;

/**
 * A field as the page names it.
 *
 * @param label of a form's field or an SDTM variable, or "" if it has none other than its name
 * @param form its form's title, or ""
 * @param anchor the name by which a site's pages know it, or "" if it is no field of a form
 */
record FieldName(String name, String label, String form, String anchor) {
  static FieldName of(String name, SourceLabels labels) {
    SourceLabels.Column column = labels.column(name);
    return column == null
        ? new FieldName(name, VariableLabels.of(name), "", "")
        : new FieldName(
            name,
            column.label().equals(name) ? "" : column.label(),
            labels.form(column.form()),
            column.field());
  }

  /** The label, or else the name. Variables share their labels, so one keeps its name too. */
  String words() {
    return label.isEmpty() ? name : anchor.isEmpty() ? label + " (" + name + ")" : label;
  }
}
