package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.odm.XmlCursor;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.jspecify.annotations.Nullable;

/** The rows of the API's default format: {@code <records><item><field>}. */
final class XmlRows implements FlatRows {
  private static final Pattern START =
      Pattern.compile(
          "(?s)\\s*+(<\\?.*?\\?>)?\\s*+<(records|events|arms|items|fields|instruments)>");

  private final XmlCursor xml;
  private final Set<String> columns = new LinkedHashSet<>();

  XmlRows(InputFile file) throws IOException {
    xml = new XmlCursor(file);
  }

  /** The names in the first row, or none if the file is other XML. */
  static List<String> firstNames(InputFile file) throws IOException {
    if (!START.matcher(file.head()).lookingAt()) {
      return List.of();
    }
    try (XmlRows rows = new XmlRows(file)) {
      rows.next();
      return List.copyOf(rows.columns);
    }
  }

  @Override
  public Collection<String> columns() {
    return columns;
  }

  @Override
  public @Nullable Row next() {
    if ((xml.depth() == 0 && !xml.nextWithin(0)) || !xml.nextWithin(1)) {
      return null;
    }
    Row row = new Row(xml.line(), new ArrayList<>());
    while (xml.nextWithin(2)) {
      ExportRow.Value cell = new ExportRow.Value(RawNames.of(xml.name()), "", xml.line());
      String text = xml.text();
      columns.add(cell.column());
      if (!text.isEmpty()) {
        row.cells().add(new ExportRow.Value(cell.column(), text, cell.line()));
      }
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    xml.close();
  }
}
