package org.dm1bridge.core.spi.finding;

import static com.google.common.base.Strings.nullToEmpty;

import java.util.List;
import java.util.Objects;

/**
 * A finding's place in the words of the project's forms. Each part is "" where it is not known.
 *
 * @param form the form's title
 * @param column the name of the export's column
 * @param label the field's label
 * @param event the event's label
 * @param valueLabel the label of the choice that the finding quotes
 */
public record FindingLabels(
    String recordId,
    String form,
    String column,
    String label,
    String event,
    String instance,
    String valueLabel) {

  /** The names of {@link #cells} in findings.csv and report.json. */
  public static final List<String> HEADERS =
      List.of("record", "form", "sourceField", "label", "event", "instance", "valueLabel");

  public static FindingLabels of(Finding finding, SourceLabels labels) {
    FindingSource source = Objects.requireNonNullElse(finding.source(), FindingSource.UNKNOWN);
    String name = source.column().isEmpty() ? nullToEmpty(finding.field()) : source.column();
    SourceLabels.Column column = labels.column(name);
    // A later step quotes what it made of the cell, which only looks like one of its codes.
    boolean quotesCell = column != null && name.equals(finding.field());
    return new FindingLabels(
        source.recordId(),
        labels.form(column == null ? source.form() : column.form()),
        column == null ? source.column() : name,
        column == null ? "" : column.label(),
        labels.event(source.event()),
        source.instance(),
        quotesCell && finding.value() != null ? labels.choice(name, finding.value()) : "");
  }

  public List<String> cells() {
    return List.of(recordId, form, column, label, event, instance, valueLabel);
  }
}
