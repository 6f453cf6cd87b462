package org.dm1bridge.core.tabular.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a dataset, which can be read any number of times without being held in memory. */
@FunctionalInterface
public interface Rows {
  Rows NONE = visitor -> {};

  /** Takes rows one by one. */
  @FunctionalInterface
  interface Visitor {
    /**
     * Takes a row. The array may be kept, but not changed.
     *
     * @param cells one for each column, with "" for a missing value
     * @param line the line in a CSV file; in any other, the row's number from 1
     */
    void row(String[] cells, int line) throws IOException;
  }

  /** Gives every row, in order. Several threads may each do so at once. */
  void forEach(Visitor visitor) throws IOException;

  /** The first row, or null if there is none. The rest are not read. */
  default String @Nullable [] first() throws IOException {
    final class Found extends IOException {
      private static final long serialVersionUID = 1L;
    }
    List<String[]> first = new ArrayList<>(1);
    try {
      forEach(
          (cells, line) -> {
            first.add(cells);
            throw new Found();
          });
      return null;
    } catch (Found stopped) {
      return first.get(0);
    }
  }

  /** Rows that are in memory. */
  static Rows of(List<String[]> rows) {
    return visitor -> {
      int line = 0;
      for (String[] row : rows) {
        visitor.row(row, ++line);
      }
    };
  }
}
