package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text or of a sheet. */
final class DelimitedRows implements FlatRows {
  private final InputFile file;
  private final TableReader table;
  private final List<String> names;

  DelimitedRows(InputFile file, UnaryOperator<List<String>> naming) throws IOException {
    this.file = file;
    table = TableReader.open(file, RawNames::isSurelyHeader);
    try {
      names = naming.apply(table.header());
      Set<String> distinct = new HashSet<>();
      for (String name : names) {
        if (!name.isEmpty() && !distinct.add(name)) {
          throw file.unreadable(
              table.headerLine(), "the column \"" + name + "\" is there twice. Remove one.");
        }
      }
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  @Override
  public Collection<String> columns() {
    return names.stream().filter(name -> !name.isEmpty()).toList();
  }

  @Override
  public @Nullable Row next() throws IOException {
    TableRow row = table.next();
    while (row != null && row.cells().equals(table.header())) {
      file.note(
          Finding.info(
              "header-repeated",
              "The header stands again among the rows, as where files were joined, and was passed over."),
          0);
      row = table.next();
    }
    if (row == null) {
      return null;
    }
    List<ExportRow.Value> cells = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String text = row.cells().get(i);
      if (!text.isEmpty()) {
        if (names.get(i).isEmpty()) {
          throw file.unreadable(
              row.line(),
              "column "
                  + (i + 1)
                  + " has a value, but no name on line "
                  + table.headerLine()
                  + ". Name the column, or remove it.");
        }
        cells.add(new ExportRow.Value(names.get(i), text, row.line()));
      }
    }
    return new Row(row.line(), cells);
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
