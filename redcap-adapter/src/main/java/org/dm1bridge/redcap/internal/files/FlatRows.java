package org.dm1bridge.redcap.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.odm.XmlCursor;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.jspecify.annotations.Nullable;

/** A list of rows with named cells, in any of the API's formats: a table, JSON or XML. */
interface FlatRows extends Closeable {
  /** A row's cells that are not blank, each under its name in lower case. */
  record Row(int line, List<ExportRow.Value> cells) {
    /** The cell of this name, or "". */
    String get(String name) {
      for (ExportRow.Value cell : cells) {
        if (cell.column().equals(name)) {
          return cell.text();
        }
      }
      return "";
    }
  }

  /** The names that have been met so far, in order, whether or not they had a value. */
  Collection<String> columns();

  /** The next row, or null at the end. */
  @Nullable Row next() throws IOException;

  /** Opens a file by its content. A table's headers are given their names by the function. */
  static FlatRows open(InputFile file, UnaryOperator<List<String>> naming) throws IOException {
    return JsonCursor.isJson(file)
        ? new JsonRows(file)
        : XmlCursor.isXml(file) ? new XmlRows(file) : new DelimitedRows(file, naming);
  }

  /** Every row of a small file. */
  static List<Row> all(InputFile file, UnaryOperator<List<String>> naming) throws IOException {
    try (FlatRows rows = open(file, naming)) {
      List<Row> all = new ArrayList<>();
      for (Row row = rows.next(); row != null; row = rows.next()) {
        all.add(row);
      }
      return all;
    }
  }
}
