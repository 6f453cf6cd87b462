package org.dm1bridge.redcap.internal.tohub;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.dm1bridge.redcap.internal.project.ExportRow;

/**
 * A bounded sample of each column's distinct values, which does not depend on the order of rows.
 */
final class ValueSamples {
  private static final int MOST_VALUES = 50;
  private static final int LONGEST_VALUE = 200;

  /** Scatters similar texts, so that the sample is not just the lowest numbers. */
  private static final Comparator<String> SCATTERED =
      Comparator.comparingInt((String text) -> text.hashCode() * 0x9E3779B9)
          .thenComparing(Comparator.naturalOrder());

  private final Map<String, NavigableSet<String>> byColumn = new HashMap<>();

  void add(ExportRow row) {
    for (ExportRow.Value cell : row.cells()) {
      String text = cell.text().strip();
      if (text.isEmpty() || text.length() > LONGEST_VALUE) {
        continue;
      }
      NavigableSet<String> sample =
          byColumn.computeIfAbsent(cell.column(), column -> new TreeSet<>(SCATTERED));
      if ((sample.size() < MOST_VALUES || SCATTERED.compare(text, sample.last()) < 0)
          && sample.add(text)
          && sample.size() > MOST_VALUES) {
        sample.pollLast();
      }
    }
  }

  List<String> of(String column) {
    return byColumn.getOrDefault(column, Collections.emptyNavigableSet()).stream()
        .sorted()
        .toList();
  }
}
