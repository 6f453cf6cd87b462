package org.dm1bridge.app.service.preview;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** One file of a result, read as a table. */
public interface Sheet {
  /** Takes a row's cells by column, and says whether to go on. */
  @FunctionalInterface
  interface Visitor {
    boolean visit(Map<String, String> row);
  }

  /** A row from its cells, which may be fewer than its columns. */
  static Map<String, String> row(List<String> columns, List<String> cells) {
    Map<String, String> row = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      row.put(columns.get(i), i < cells.size() ? cells.get(i) : "");
    }
    return row;
  }

  /** Each column's label by its name, as far as the file declares them. */
  Map<String, String> labels();

  /** The column that says whose a row is, or "". */
  String subjectColumn() throws IOException;

  void read(Visitor visitor) throws IOException;

  /** Which rows of the ledger tell of a cell of the row with this number, from 1. */
  Predicate<TableRow> origin(Map<String, String> row, long number, String column)
      throws IOException;

  /** The first row that meets a condition, or null. */
  default @Nullable Map<String, String> first(Predicate<Map<String, String>> wanted)
      throws IOException {
    List<Map<String, String>> found = new ArrayList<>();
    read(row -> !(wanted.test(row) && found.add(row)));
    return found.isEmpty() ? null : found.get(0);
  }
}
