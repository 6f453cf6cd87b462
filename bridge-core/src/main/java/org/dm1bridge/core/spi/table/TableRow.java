package org.dm1bridge.core.spi.table;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dm1bridge.core.BridgeException;

/** One row of a tabular file, whose cells are found by header in any case. */
public record TableRow(String file, int line, Map<String, Integer> columns, List<String> cells) {

  /** The cell under this header, or "" if the file has no such column. */
  public String get(String header) {
    Integer column = columns.get(header);
    if (column == null) {
      column = columns.get(header.toLowerCase(Locale.ROOT));
    }
    return column == null || column >= cells.size() ? "" : cells.get(column);
  }

  /** The place of a cell, as in {@code dm.csv:14, column path}. */
  public String where(String header) {
    return file + ":" + line + ", column " + header;
  }

  /** The refusal of one of this row's cells. */
  public BridgeException mistake(String header, String message) {
    return new BridgeException("table-mistake", where(header) + ": " + message);
  }
}
