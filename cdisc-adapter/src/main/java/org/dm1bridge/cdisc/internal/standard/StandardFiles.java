package org.dm1bridge.cdisc.internal.standard;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** The files in mappings/cdisc/standard. They restate a standard, so no study overlays them. */
public final class StandardFiles {
  private static final String FOLDER = "cdisc/standard/";
  private static final MappingFiles FILES = new MappingFiles(null);

  private StandardFiles() {}

  public static List<TableRow> rows(String name) {
    return FILES.builtInRows(FOLDER + name);
  }

  static String text(String name) {
    try (InputStream in = Objects.requireNonNull(FILES.find(FOLDER + name), name).open()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
