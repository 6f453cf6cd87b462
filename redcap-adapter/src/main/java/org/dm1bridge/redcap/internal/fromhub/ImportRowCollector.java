package org.dm1bridge.redcap.internal.fromhub;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Collects one subject's cells into rows that REDCap's import would accept, and tells the ledger
 * what each became.
 */
final class ImportRowCollector {

  private final SubjectRecord record;
  private final boolean firstDay;
  private final String id;
  private final Map<RowKey, ImportRow> rows;
  private final Map<RowKey, Set<Field>> unticked = new HashMap<>();

  ImportRowCollector(Comparator<RowKey> order, SubjectRecord record, boolean firstDay) {

    this.record = record;
    this.firstDay = firstDay;
    id = ImportRowMapper.recordIdOf(record);
    rows = new TreeMap<>(order);
  }

  ImportRow row(RowKey key) {
    return rows.computeIfAbsent(
        key, unused -> new ImportRow(id, key, new HashMap<>(), new HashSet<>(0)));
  }

  /** The rows in the order of an export. */
  List<ImportRow> all() {
    unticked.forEach(
        (key, fields) ->
            fields.forEach(
                field ->
                    field
                        .choices()
                        .keySet()
                        .forEach(
                            code ->
                                row(key).cells().putIfAbsent(field.checkboxColumn(code), "0"))));
    return List.copyOf(rows.values());
  }

  /** The cells that a row has so far. */
  Map<String, String> cellsAt(RowKey key) {
    ImportRow row = rows.get(key);
    return row == null ? Map.of() : row.cells();
  }

  /** Notes that a checkbox was answered, so that the boxes which get no cell are unticked. */
  void untickOthers(RowKey key, Field checkbox) {
    unticked.computeIfAbsent(key, unused -> new HashSet<>()).add(checkbox);
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  /** Puts a cell that is in the engine's spelling. */
  void put(RowKey key, ExportColumn column, TargetCell cell) {
    if (!column.isImportable()) {
      putRaw(key, column, cell, cell.text());
      return;
    }
    try {
      ImportFormatter.Formatted formatted = ImportFormatter.format(column, cell.text());
      if (fits(key, column, cell, formatted.fit())) {
        putRaw(key, column, cell, formatted.text());
      }
    } catch (InvalidValueException bad) {
      explain(cell, "the REDCap field does not take it");
      report(
          cell,
          column,
          Finding.warning(
                  "not-importable",
                  "REDCap would refuse this value for this field, so the cell is left blank.")
              .quoting(cell.text()));
    }
  }

  /**
   * Accounts for a calculation or timestamp. FHIR input is counted by the resource, whose other
   * answers do arrive, so there the answer counts as a value of its own.
   */
  static void leaveOut(
      SubjectRecord record, Resource resource, @Nullable Base element, String column) {
    leaveOut(record, resource, element, column, "REDCap takes no import for it");
  }

  private static void leaveOut(
      SubjectRecord record, Resource resource, @Nullable Base element, String column, String why) {
    SourceValue value = record.ledger().sourceOf(resource, element);
    if (value != null && value.field().equals(resource.fhirType())) {
      record
          .ledger()
          .read(value.file(), value.line(), value.group(), column)
          .stop(Fate.UNMAPPED, why);
      if (element != null) {
        record.ledger().excuse(resource, element);
      }
    } else if (element != null) {
      record.ledger().explain(resource, element, why);
    }
  }

  /** Accounts for a cell that the project has no column for. */
  void lacks(String column, TargetCell cell) {
    leaveOut(record, cell.resource(), cell.source(), column, "the project has no such field");
    record.report(
        Finding.warning(
                "no-such-field",
                "The REDCap project has no field for this value, so it is left out. Add the field to the dictionary.")
            .in(column),
        cell.resource(),
        cell.source());
  }

  /** Puts a cell that needs no checking, such as a missing-data code. */
  void putRaw(RowKey key, ExportColumn column, TargetCell cell, String text) {
    if (!column.isImportable()) {
      leaveOut(record, cell.resource(), cell.source(), column.name());
      return;
    }
    String earlier = row(key).cells().putIfAbsent(column.name(), text);
    if (earlier == null || earlier.equals(text)) {
      cell.deliver(record.ledger(), column.form(), key.instance(), column.name());
    } else {
      report(
          cell,
          column,
          Finding.warning(
                  "conflicting-values",
                  "Several resources share this cell and disagree, so it has the first one's value. Make them agree.")
              .quoting(text));
    }
  }

  private boolean fits(RowKey key, ExportColumn column, TargetCell cell, ImportFormatter.Fit fit) {
    switch (fit) {
      case PARTIAL_DATE -> {
        row(key).inexact().add(column.name());
        if (!firstDay) {
          explain(cell, "a REDCap date field cannot hold a partial date");
        }
        report(
            cell,
            column,
            firstDay
                ? Finding.info(
                    "partial-date",
                    "Only part of this date is known, and its first day was written.")
                : Finding.warning(
                    "partial-date",
                    "Only part of this date is known, which a REDCap date field cannot hold, so it is left blank. For a new project, you can have its first day written."));
        return firstDay;
      }
      case TIME_DROPPED ->
          report(
              cell,
              column,
              Finding.info(
                  "time-dropped",
                  "The REDCap field is less precise than this time, so the rest was left out."));
      case ROUNDED -> {
        Base element = Objects.requireNonNullElse(cell.source(), cell.resource());
        record
            .ledger()
            .generalise(cell.resource(), element, "rounded to the field's decimal places");
        report(
            cell,
            column,
            Finding.warning(
                    "rounded",
                    "The REDCap field takes fewer decimal places, so the number was rounded.")
                .quoting(cell.text()));
      }
      case EXACT -> {}
    }
    return true;
  }

  private void explain(TargetCell cell, String why) {
    if (cell.source() != null) {
      record.ledger().explain(cell.resource(), cell.source(), why);
    }
  }

  private void report(TargetCell cell, ExportColumn column, Finding finding) {
    record.report(finding.in(column.name()), cell.resource(), cell.source());
  }
}
