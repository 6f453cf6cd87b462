package org.dm1bridge.cdisc.internal.dataset;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.store.Rows;

/** Datasets as tables with a row of variable names. */
public final class CsvDatasets {
  private static final String MISSING = "NA";

  private CsvDatasets() {}

  /** Writes a dataset, and closes the writer. */
  public static void write(Dataset dataset, Writer out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out)) {
      csv.row(dataset.columnNames());
      dataset.rows().forEach((cells, line) -> csv.row(Arrays.asList(cells)));
    }
  }

  /** The table as a dataset that is named after its file or sheet, with unlabelled text columns. */
  public static Dataset read(InputFile file) throws IOException {
    return read(file, NaReading.isMissingIn(file));
  }

  /** With {@code fromR}, an NA without quotation marks is missing. */
  static Dataset read(InputFile file, boolean fromR) throws IOException {
    List<Column> columns;
    try (TableReader table = TableReader.open(file)) {
      table.requireDistinctHeaders();
      columns =
          table.header().stream()
              .map(name -> Column.of(name.toUpperCase(Locale.ROOT), "", Column.Type.TEXT))
              .toList();
    }
    Dataset named = header(file, columns.stream().map(Column::name).toList());
    return named.with(columns, visitor -> readRows(file, fromR, visitor));
  }

  /** A table with these variables, as a dataset without rows. */
  public static Dataset header(InputFile file, List<String> names) {
    String stem = file.name().substring(file.name().lastIndexOf('/') + 1).split("\\.", -1)[0];
    List<Column> columns =
        names.stream().map(name -> Column.of(name, "", Column.Type.TEXT)).toList();
    return Dataset.read(
        file.name(), Objects.requireNonNullElse(file.sheet(), stem), "", columns, Rows.NONE);
  }

  private static void readRows(InputFile file, boolean fromR, Rows.Visitor visitor)
      throws IOException {
    try (TableReader table =
        fromR ? TableReader.openWithMissing(file, MISSING) : TableReader.open(file)) {
      for (TableRow row = table.next(); row != null; row = table.next()) {
        visitor.row(row.cells().toArray(String[]::new), row.line());
      }
    }
  }
}
