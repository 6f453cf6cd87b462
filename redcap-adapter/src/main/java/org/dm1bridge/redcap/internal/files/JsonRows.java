package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.jspecify.annotations.Nullable;

/** The rows of the API's flat JSON. Each cell has its own line. */
final class JsonRows implements FlatRows {
  private final JsonCursor json;

  JsonRows(InputFile file) throws IOException {
    json = new JsonCursor(file);
  }

  @Override
  public Collection<String> columns() {
    return json.keys();
  }

  @Override
  public @Nullable Row next() throws IOException {
    if (!json.nextObject()) {
      return null;
    }
    Row row = new Row(json.line(), new ArrayList<>());
    for (String key = json.nextKey(); key != null; key = json.nextKey()) {
      String text = json.text();
      if (!text.isEmpty()) {
        row.cells().add(new ExportRow.Value(key, text, json.line()));
      }
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    json.close();
  }
}
