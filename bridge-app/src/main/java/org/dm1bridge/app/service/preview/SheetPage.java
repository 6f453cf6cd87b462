package org.dm1bridge.app.service.preview;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One page of a sheet's rows.
 *
 * @param columns each column's label, by its name
 * @param rows the cells of each row, by its number in the whole sheet
 */
public record SheetPage(
    Map<String, String> columns, Map<Long, Map<String, String>> rows, boolean more) {
  private static final int MOST_ROWS = 50;

  /** The rows after a row's number that hold a text, in any case. */
  public static SheetPage of(Sheet sheet, long after, String text) throws IOException {
    String wanted = text.strip().toLowerCase(Locale.ROOT);
    Map<String, String> columns = new LinkedHashMap<>(sheet.labels());
    Map<Long, Map<String, String>> rows = new LinkedHashMap<>();
    AtomicLong number = new AtomicLong();
    Map<String, String> beyond =
        sheet.first(
            row -> {
              if (number.incrementAndGet() <= after
                  || row.values().stream()
                      .noneMatch(cell -> cell.toLowerCase(Locale.ROOT).contains(wanted))) {
                return false;
              }
              if (rows.size() == MOST_ROWS) {
                return true;
              }
              rows.put(number.get(), row);
              row.forEach(
                  (column, cell) -> {
                    if (!cell.isEmpty()) {
                      columns.putIfAbsent(column, "");
                    }
                  });
              return false;
            });
    return new SheetPage(columns, rows, beyond != null);
  }

  /** The number of the last row, after which the next page starts. */
  public long last() {
    return rows.keySet().stream().mapToLong(Long::longValue).max().orElse(0);
  }
}
