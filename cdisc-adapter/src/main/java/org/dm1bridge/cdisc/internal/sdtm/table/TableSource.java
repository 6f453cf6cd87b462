package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;

/**
 * Reads the rows of a domain table: with the shared rows that it includes, the domain's prefix for
 * --, and the study's rows over the built-in ones.
 */
final class TableSource {
  private static final String SHARED = "cdisc/shared";
  private static final String SLOT = "%slot";
  private static final String PART = "%part";
  private static final int DEEPEST = 8;
  private static final List<String> PREFIXED = List.of("column", "when", "codes");

  private final MappingFiles files;
  private final String prefix;

  TableSource(MappingFiles files, String prefix) {
    this.files = files;
    this.prefix = prefix;
  }

  List<TableRow> rows(String file) {
    return rows(file, 0);
  }

  private List<TableRow> rows(String file, int depth) {
    List<TableRow> own = expand(files.ownRows(file), depth);
    List<TableRow> rows = expand(files.builtInRows(file), depth);
    if (!own.isEmpty()) {
      Set<String> replaced = own.stream().map(TableSource::identity).collect(Collectors.toSet());
      rows.removeIf(row -> replaced.contains(identity(row)));
      rows.addAll(own);
    }
    return rows;
  }

  private static String identity(TableRow row) {
    return row.get("column").isEmpty()
        ? row.get("resource") + " " + row.get("path")
        : row.get("column").toUpperCase(Locale.ROOT);
  }

  private List<TableRow> expand(List<TableRow> rows, int depth) {
    List<TableRow> expanded = new ArrayList<>();
    for (TableRow row : rows) {
      if (row.get("include").isEmpty()) {
        expanded.add(
            changed(
                row,
                (header, cell) ->
                    PREFIXED.contains(header)
                            || (header.equals("value") && !row.get("derive").isEmpty())
                        ? cell.replace("--", prefix)
                        : cell));
        continue;
      }
      String file = SHARED + "/" + row.get("include") + ".csv";
      if (!row.get("include").matches("[\\w-]+") || files.find(file) == null) {
        throw row.mistake(
            "include",
            "there is no file " + file + "." + Names.didYouMean(file, files.list(SHARED)));
      }
      if (depth == DEEPEST) {
        throw row.mistake("include", "these files include each other without end.");
      }
      rows(file, depth + 1).forEach(shared -> include(shared, row, expanded));
    }
    return expanded;
  }

  /** Nothing can be written for each element, so such rows only read. */
  private static void include(TableRow shared, TableRow includer, List<TableRow> into) {
    String part = includer.get("path");
    boolean readOnly = part.startsWith("%each");
    if (readOnly && shared.get("direction").equals("to-fhir")) {
      return;
    }
    into.add(
        changed(
            shared,
            (header, cell) ->
                switch (header) {
                  case "resource" ->
                      includer.get("resource").isEmpty()
                          ? cell
                          : cell.replace(SLOT, includer.get("resource"));
                  case "path", "where" ->
                      part.isEmpty() ? cell.replace(PART + ".", "") : cell.replace(PART, part);
                  case "direction" -> readOnly && cell.isEmpty() ? "from-fhir" : cell;
                  default -> cell;
                }));
  }

  private static TableRow changed(TableRow row, BinaryOperator<String> change) {
    Map<String, Integer> columns = new LinkedHashMap<>(row.columns());
    columns.putIfAbsent("direction", Collections.max(columns.values()) + 1);
    String[] cells = new String[Collections.max(columns.values()) + 1];
    Arrays.fill(cells, "");
    columns.forEach((header, at) -> cells[at] = change.apply(header, row.get(header)));
    return new TableRow(row.file(), row.line(), columns, Arrays.asList(cells));
  }
}
