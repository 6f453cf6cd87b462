package org.dm1bridge.redcap.internal.api;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.RowKey;

/**
 * Writes single cells. One bad cell makes REDCap refuse a whole request, so the rest is sent again
 * without it.
 */
public final class CellImporter {
  /** A raw value to write. A blank one clears the cell. */
  public record Write(String record, RowKey row, String column, String text) {}

  private final RedcapApi api;
  private final Map<Write, String> refused = new LinkedHashMap<>();

  private CellImporter(RedcapApi api) {
    this.api = api;
  }

  /**
   * Imports the cells, and touches no other.
   *
   * @return REDCap's reason for each that it refused
   */
  public static Map<Write, String> send(RedcapApi api, List<Write> cells) {
    CellImporter importer = new CellImporter(api);
    importer.send(cells.stream().filter(cell -> !cell.text().isEmpty()).toList());
    // Rows that erase share a request only if they have the same columns, lest REDCap pad them with
    // blanks.
    Map<List<String>, List<Write>> alike = new LinkedHashMap<>();
    for (List<Write> row : rowsOf(cells.stream().filter(cell -> cell.text().isEmpty()).toList())) {
      List<String> columns = row.stream().map(Write::column).sorted().toList();
      alike.computeIfAbsent(columns, unused -> new ArrayList<>()).addAll(row);
    }
    alike.values().forEach(importer::send);
    return importer.refused;
  }

  private static Collection<List<Write>> rowsOf(List<Write> cells) {
    return cells.stream()
        .collect(
            Collectors.groupingBy(
                cell -> Map.entry(cell.record(), cell.row()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  private void send(List<Write> cells) {
    List<Write> rest = cells;
    while (!rest.isEmpty()) {
      boolean erase = rest.get(0).text().isEmpty();
      try {
        api.importRows(rowsOf(rest).stream().map(this::row).toList(), erase);
        return;
      } catch (RedcapException e) {
        if (!e.isAboutRecords()) {
          throw e;
        }
        if (!refuseNamed(rest, e.cells())) {
          split(rest, String.valueOf(e.getMessage()));
          return;
        }
        rest = rest.stream().filter(cell -> !refused.containsKey(cell)).toList();
        if (erase) {
          rowsOf(rest).forEach(this::send);
          return;
        }
      }
    }
  }

  private boolean refuseNamed(List<Write> cells, List<CellError> errors) {
    Map<List<String>, List<CellError>> byValue =
        errors.stream()
            .collect(Collectors.groupingBy(error -> List.of(error.field(), error.value())));
    int before = refused.size();
    for (Write cell : cells) {
      byValue.getOrDefault(List.of(cell.column(), cell.text()), List.of()).stream()
          .filter(error -> error.isIn(cell.record()))
          .findFirst()
          .ifPresent(error -> refused.put(cell, error.message()));
    }
    return refused.size() > before;
  }

  /** Narrows a refusal that names no cell down to its record. */
  private void split(List<Write> cells, String reason) {
    List<String> records = cells.stream().map(Write::record).distinct().toList();
    if (records.size() == 1) {
      cells.forEach(cell -> refused.put(cell, reason));
      return;
    }
    Set<String> half = Set.copyOf(records.subList(0, records.size() / 2));
    cells.stream()
        .collect(Collectors.partitioningBy(cell -> !half.contains(cell.record())))
        .values()
        .forEach(this::send);
  }

  private Map<String, String> row(List<Write> cells) {
    RowKey key = cells.get(0).row();
    Map<String, String> row = new LinkedHashMap<>();
    row.put(api.project().idField(), cells.get(0).record());
    if (!key.event().isEmpty()) {
      row.put(ExportColumn.EVENT, key.event());
    }
    if (api.project().dictionary().layout().repeats()) {
      row.put(ExportColumn.INSTRUMENT, key.instrument());
      row.put(ExportColumn.INSTANCE, key.instance());
    }
    cells.forEach(cell -> row.put(cell.column(), cell.text()));
    return row;
  }
}
