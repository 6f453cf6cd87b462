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
    List<Column> columns;
    try (TableReader table = TableReader.open(file)) {
      table.requireDistinctHeaders();
      columns =
          table.header().stream()
              .map(name -> Column.of(name.toUpperCase(Locale.ROOT), "", Column.Type.TEXT))
              .toList();
    }
    String stem = file.name().substring(file.name().lastIndexOf('/') + 1).split("\\.", -1)[0];
    String name = Objects.requireNonNullElse(file.sheet(), stem);
    return Dataset.read(file.name(), name, "", columns, visitor -> readRows(file, visitor));
  }

  private static void readRows(InputFile file, Rows.Visitor visitor) throws IOException {
    try (TableReader table = TableReader.open(file)) {
      for (TableRow row = table.next(); row != null; row = table.next()) {
        visitor.row(row.cells().toArray(String[]::new), row.line());
      }
    }
  }
}
