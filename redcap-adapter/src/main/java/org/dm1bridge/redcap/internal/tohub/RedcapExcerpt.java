package org.dm1bridge.redcap.internal.tohub;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import org.dm1bridge.core.spi.ProjectExcerpt;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.fieldmap.MapReview;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.project.RowKey;

/** The first records of a REDCap export, with what the whole export showed of its project. */
final class RedcapExcerpt implements ProjectExcerpt {
  private final Project project;
  private final ColumnInventory inventory;
  private final ColumnValues values;
  private final FormTables tables;
  private final ConsentFields.Readings readings = new ConsentFields.Readings();
  private final MapReviewer reviewer;
  private final List<ExportRow> unnamed;
  private final List<List<ExportRow>> records;

  RedcapExcerpt(
      Project project,
      ColumnInventory inventory,
      ColumnValues values,
      FormTables tables,
      ProjectSetup setup,
      ExcerptRows rows) {
    this.project = project;
    this.inventory = inventory;
    this.values = values;
    this.tables = tables;
    reviewer = new MapReviewer(project, inventory, values, tables, setup);
    unnamed = rows.unnamed();
    records = rows.records();
  }

  @Override
  public MapReview review(Run run) {
    run.study(run.study().withMissingDataCodes(project.layout().missingDataCodes()));
    return reviewer.review(readings, run);
  }

  @Override
  public List<Map<String, List<String>>> subjects() {
    return Lists.transform(records, RedcapExcerpt::cellsOf);
  }

  private static Map<String, List<String>> cellsOf(List<ExportRow> rows) {
    Map<String, List<String>> cells = new HashMap<>();
    rows.stream()
        .flatMap(row -> row.cells().stream())
        .filter(cell -> !cell.text().isBlank())
        .forEach(
            cell ->
                cells
                    .computeIfAbsent(cell.column(), column -> new ArrayList<>(1))
                    .add(cell.text().strip()));
    return cells;
  }

  @Override
  public Source open(
      Collection<Integer> numbers,
      Set<String> skipped,
      Run run,
      ObjIntConsumer<SubjectRecord> mapped)
      throws IOException {
    List<ExportRow> rows = new ArrayList<>(unnamed);
    Map<String, Integer> byId = new HashMap<>();
    for (int number : numbers) {
      for (ExportRow row : records.get(number)) {
        List<ExportRow.Value> cells =
            row.cells().stream().filter(cell -> !skipped.contains(cell.column())).toList();
        rows.add(new ExportRow(row.file(), row.line(), row.record(), row.key(), cells));
      }
      byId.put(records.get(number).get(0).record().strip(), number);
    }
    return open(
        rows,
        inventory.names(),
        run,
        (id, record) -> mapped.accept(record, Objects.requireNonNull(byId.get(id))));
  }

  @Override
  public Source openMadeUp(List<Map<String, String>> subjects, Run run) throws IOException {
    List<ExportRow> rows = new ArrayList<>();
    for (Map<String, String> subject : subjects) {
      int line = rows.size() + 1;
      List<ExportRow.Value> cells = new ArrayList<>();
      subject.forEach((column, text) -> cells.add(new ExportRow.Value(column, text, line)));
      rows.add(new ExportRow("examples", line, "EXAMPLE" + line, RowKey.BASE, cells));
    }
    List<String> columns = project.columns().stream().map(ExportColumn::name).toList();
    return open(rows, columns, run, (id, record) -> {});
  }

  private Source open(
      List<ExportRow> rows, List<String> columns, Run run, BiConsumer<String, SubjectRecord> mapped)
      throws IOException {
    RedcapSource source = new RedcapSource(project, project.idField().name(), tables, run);
    try {
      source.addColumns(columns);
      return source.sealExcerpt(rows, inventory.undescribed(), values, readings, mapped);
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }
}
