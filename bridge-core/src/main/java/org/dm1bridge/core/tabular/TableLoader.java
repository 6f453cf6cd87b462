package org.dm1bridge.core.tabular;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;

/**
 * Reads the rows of a target's mapping table, with the shared rows that it includes, and with the
 * study's rows over the built-in ones.
 */
public final class TableLoader {
  private static final String SLOT = "%slot";
  private static final String PART = "%part";
  private static final int MAX_DEPTH = 8;

  private final MappingFiles files;
  private final String sharedFolder;
  private final BiFunction<TableRow, String, String> cellOf;

  /**
   * A loader for the tables of a folder, whose includes are in the subfolder {@code shared}.
   *
   * @param cellOf gives a row's cell under a header, with the target's own placeholders filled in
   */
  public TableLoader(
      MappingFiles files, String folder, BiFunction<TableRow, String, String> cellOf) {
    this.files = files;
    this.sharedFolder = folder + "/shared";
    this.cellOf = cellOf;
  }

  public List<TableRow> rows(String file) {
    return rows(file, 0);
  }

  private List<TableRow> rows(String file, int depth) {
    List<TableRow> own = expand(files.ownRows(file), depth);
    return new Overlay(expand(files.builtInRows(file), depth), own).rows(MappingTable::overlayKey);
  }

  private List<TableRow> expand(List<TableRow> rows, int depth) {
    List<TableRow> expanded = new ArrayList<>();
    for (TableRow row : rows) {
      if (row.get("include").isEmpty()) {
        expanded.add(withCells(row, header -> cellOf.apply(row, header)));
        continue;
      }
      String file = sharedFolder + "/" + row.get("include") + ".csv";
      if (!row.get("include").matches("[\\w-]+") || files.find(file) == null) {
        throw row.mistake(
            "include",
            "there is no file " + file + "." + Names.didYouMean(file, files.list(sharedFolder)));
      }
      if (depth == MAX_DEPTH) {
        throw row.mistake("include", "these files include each other without end.");
      }
      // Nothing can be written at %each, so the rows that are included there only read.
      boolean readOnly = row.get("path").startsWith("%each");
      for (TableRow shared : rows(file, depth + 1)) {
        if (!readOnly || !shared.get("direction").equals("to-fhir")) {
          expanded.add(withCells(shared, header -> included(shared, header, row, readOnly)));
        }
      }
    }
    return expanded;
  }

  /** A shared row's cell, with the including row's resource for %slot and its path for %part. */
  private static String included(
      TableRow shared, String header, TableRow includer, boolean readOnly) {
    String cell = shared.get(header);
    String slot = includer.get("resource");
    String part = includer.get("path");
    return switch (header) {
      case "resource" -> slot.isEmpty() ? cell : cell.replace(SLOT, slot);
      case "path", "where" ->
          part.isEmpty() ? cell.replace(PART + ".", "") : cell.replace(PART, part);
      case "direction" -> readOnly && cell.isEmpty() ? "from-fhir" : cell;
      default -> cell;
    };
  }

  /** A copy of the row with other cells, and with a direction column in any case. */
  private static TableRow withCells(TableRow row, UnaryOperator<String> cellUnder) {
    Map<String, Integer> columns = new LinkedHashMap<>(row.columns());
    columns.putIfAbsent("direction", Collections.max(columns.values()) + 1);
    String[] cells = new String[Collections.max(columns.values()) + 1];
    Arrays.fill(cells, "");
    columns.forEach((header, at) -> cells[at] = cellUnder.apply(header));
    return new TableRow(row.file(), row.line(), columns, Arrays.asList(cells));
  }
}
