package org.dm1bridge.redcap.internal.hub;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.ValueEvidence;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/** Gathers, as an export is read, what the values of each typed-in column look like. */
public final class ColumnValues {
  private final Map<String, Optional<ValueEvidence>> byColumn = new HashMap<>();
  private final @Nullable Project dictionary;
  private final FormTables tables;
  private final Run run;
  private final IdentifierRule rule;

  public ColumnValues(@Nullable Project dictionary, FormTables tables, Run run) {
    this.dictionary = dictionary;
    this.tables = tables;
    this.run = run;
    rule = new IdentifierRule(run.mappings());
  }

  IdentifierRule rule() {
    return rule;
  }

  public void add(ExportRow row, Project.Layout layout) {
    for (ExportRow.Value cell : row.cells()) {
      if (cell.text().isBlank()) {
        continue;
      }
      Optional<ValueEvidence> evidence = byColumn.computeIfAbsent(cell.column(), this::start);
      if (evidence.isPresent()) {
        String text = cell.text().strip();
        if (!layout.missingDataCodes().containsKey(text)
            && !run.study().missingDataCodes().containsKey(text)) {
          evidence.get().add(text);
        }
      }
    }
  }

  private Optional<ValueEvidence> start(String column) {
    Field field = dictionary == null ? null : dictionary.field(column);
    boolean typed =
        field != null
            ? isTyped(field)
            : tables.formOf(column) == null
                && (dictionary == null || dictionary.column(column) == null);
    return typed
        ? Optional.of(newEvidence(field == null ? Field.text(column, "") : field))
        : Optional.empty();
  }

  /** Whether people type a field's values freely, rather than choose them or pick a date. */
  static boolean isTyped(Field field) {
    return field.kind() == FieldKind.TEXT
        || field.kind() == FieldKind.INTEGER
        || field.kind() == FieldKind.NUMBER;
  }

  private ValueEvidence newEvidence(Field field) {
    return rule.newEvidence(
        FieldDescription.of(field.name(), field.plainLabel(), FieldDescription.Shape.TEXT));
  }

  /** What a field's values look like, which is nothing if it has none. */
  ValueEvidence of(Field field) {
    return byColumn
        .getOrDefault(field.name(), Optional.empty())
        .orElseGet(() -> newEvidence(field));
  }
}
