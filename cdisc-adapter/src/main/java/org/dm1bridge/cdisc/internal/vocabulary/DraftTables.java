package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.Arrays;
import java.util.List;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Reads the tables in {@code cdisc/draft}. */
public final class DraftTables {
  private DraftTables() {}

  /** A table's rows, a study's own first. */
  public static List<TableRow> rows(MappingFiles files, String table) {
    return files.rows("cdisc/draft/" + table + ".csv");
  }

  /** The phrases of a cell, which has {@code |} between them. */
  public static List<String> phrases(TableRow row, String column) {
    return split(row.get(column), "\\|");
  }

  /** The words of a cell, which has spaces between them. */
  public static List<String> words(TableRow row, String column) {
    return split(row.get(column), " ");
  }

  private static List<String> split(String cell, String separator) {
    return Arrays.stream(cell.split(separator, -1))
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .toList();
  }
}
