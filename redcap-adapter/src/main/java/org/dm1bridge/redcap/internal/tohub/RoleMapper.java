package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.roles.ConsentRule;
import org.dm1bridge.redcap.internal.roles.ConsentWriter;
import org.dm1bridge.redcap.internal.roles.EnrolmentWriter;
import org.dm1bridge.redcap.internal.roles.RoleCell;
import org.dm1bridge.redcap.internal.roles.RoleRules;
import org.dm1bridge.redcap.internal.tohub.RecordScreener.FilledForm;

/** Maps the cells that the field map ties to consent, withdrawal or enrolment. Thread-safe. */
final class RoleMapper {
  private final Project project;
  private final RoleRules rules;
  private final Study study;
  private final Set<String> columns = new HashSet<>();
  private final Set<Purpose> hidden = EnumSet.noneOf(Purpose.class);

  /**
   * Reports what is doubtful in the rules.
   *
   * @param exported the columns that the export has
   */
  RoleMapper(Project project, RoleRules rules, Set<String> exported, Run run) {
    this.project = project;
    this.rules = rules;
    study = run.study();
    rules.doubts().stream().distinct().forEach(run::report);
    rules.enrolment().forEach(column -> columns.add(column.name()));
    Set<String> reported = new HashSet<>();
    for (ConsentRule rule : rules.all()) {
      ExportColumn column = rule.column();
      columns.add(column.name());
      if (!exported.isEmpty()
          && !exported.contains(column.name())
          && !RoleRules.isMissingBox(column)) {
        hidden.add(rule.purpose());
        if (reported.add(column.field().name())) {
          run.report(ConsentColumns.HIDDEN.in(column.field().name()));
        }
      }
    }
  }

  /**
   * Writes the Consents and the enrolment date, and takes their cells out of the forms.
   *
   * @return what must be run once the forms are mapped
   */
  Runnable map(List<ExportRow> rows, List<FilledForm> filled, SubjectRecord record) {
    if (columns.isEmpty()) {
      return () -> {};
    }
    List<RoleCell> cells = cellsOf(rows, filled, record);
    Set<SourceValue> taken = new HashSet<>();
    EnrolmentWriter.write(rules, cells, study.timezone(), record, taken);
    ConsentWriter consents = new ConsentWriter(rules, hidden, study, record, taken);
    consents.write(cells);
    filled.forEach(form -> form.usable().removeIf(cell -> taken.contains(cell.value())));
    return consents::finish;
  }

  private List<RoleCell> cellsOf(
      List<ExportRow> rows, List<FilledForm> filled, SubjectRecord record) {
    Map<FormInstance, FilledForm> forms = new HashMap<>();
    filled.forEach(form -> forms.put(form.form(), form));
    List<RoleCell> cells = new ArrayList<>();
    Set<List<Object>> seen = new HashSet<>();
    for (ExportRow row : rows) {
      for (ExportRow.Value cell : row.cells()) {
        ExportColumn column =
            columns.contains(cell.column()) ? project.column(cell.column()) : null;
        if (column == null) {
          continue;
        }
        RowKey key = RecordScreener.tidy(row.key());
        FormInstance instance = new FormInstance(column.form(), key == null ? RowKey.BASE : key);
        FilledForm form = key == null ? null : forms.get(instance);
        String text = cell.text().strip();
        boolean untouched =
            form == null && column.role() == ExportColumn.Role.CHECKBOX && text.equals("0");
        if (!untouched && seen.add(List.of(instance, column.name(), text))) {
          cells.add(
              cellOf(instance, column, text, form == null ? List.of() : form.usable(), record));
        }
      }
    }
    // The order of the export's rows must not show in the output.
    cells.sort(Comparator.comparing(cell -> cell.form().origin(), RowOrigin.ORDER));
    return cells;
  }

  private RoleCell cellOf(
      FormInstance form,
      ExportColumn column,
      String text,
      List<FormCell> usable,
      SubjectRecord record) {
    for (FormCell cell : usable) {
      if (cell.name().equals(column.name())) {
        boolean missing = cell.missing() || RoleRules.isMissingBox(column);
        return new RoleCell(
            form,
            column,
            text,
            missing ? null : new SourceCell(cell.text(), cell.value()),
            missing);
      }
    }
    boolean doubtful =
        (project.layout().missingDataCodes().containsKey(text)
                && !column.field().choices().containsKey(text))
            || record.ledger().values().stream()
                .anyMatch(one -> one.fate() == Fate.REJECTED && one.field().equals(column.name()));
    return new RoleCell(form, column, text, null, doubtful);
  }
}
