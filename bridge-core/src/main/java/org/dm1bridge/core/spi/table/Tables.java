package org.dm1bridge.core.spi.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;

/** Reads small tables whole: mapping tables, code lists and the like. */
public final class Tables {
  private Tables() {}

  /** The rows under the header, without the empty ones. Headers are trimmed and in lower case. */
  public static List<TableRow> read(InputFile file) {
    try (TableReader table = TableReader.open(file).allowingShortRows()) {
      table.requireDistinctHeaders();
      List<TableRow> rows = new ArrayList<>();
      for (TableRow row = table.next(); row != null; row = table.next()) {
        rows.add(row);
      }
      return rows;
    } catch (NoSuchFileException e) {
      throw new BridgeException("unreadable-input", file.path() + ": there is no such file.", e);
    } catch (IOException | UncheckedIOException e) {
      throw new BridgeException("unreadable-input", file.name() + ": " + e.getMessage(), e);
    }
  }
}
