package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.Project;

/**
 * Streams RareLink's LinkML JSON: a record's forms are objects, and its repeating ones are in a
 * list.
 */
final class LinkmlReader {
  private final InputFile file;
  private final String idColumn;
  private final Project project;
  private final LinkmlSlots linkml;
  private final Set<String> columns = new LinkedHashSet<>();

  LinkmlReader(InputFile file, String idColumn, Project project, LinkmlSlots linkml) {
    this.file = file;
    this.idColumn = idColumn;
    this.project = project;
    this.linkml = linkml;
  }

  void read(Consumer<Collection<String>> onHeader, Consumer<ExportRow> each) throws IOException {
    try (JsonCursor json = new JsonCursor(file)) {
      int knownColumns = 0;
      while (json.nextObject()) {
        List<FlatRows.Row> repeated = new ArrayList<>();
        FlatRows.Row base = row(json, repeated);
        if (columns.size() > knownColumns) {
          onHeader.accept(columns);
          knownColumns = columns.size();
        }
        ExportRow first = ExportFile.keyed(file, idColumn, base);
        each.accept(first);
        for (FlatRows.Row element : repeated) {
          ExportRow row = ExportFile.keyed(file, idColumn, element);
          each.accept(
              new ExportRow(row.file(), row.line(), first.record(), row.key(), row.cells()));
        }
      }
    }
  }

  private FlatRows.Row row(JsonCursor json, List<FlatRows.Row> repeated) throws IOException {
    FlatRows.Row row = new FlatRows.Row(json.line(), new ArrayList<>());
    for (String key = json.nextKey(); key != null; key = json.nextKey()) {
      if (json.isList() && key.equals(LinkmlSlots.REPEATED)) {
        while (json.nextElement()) {
          FlatRows.Row element = row(json, repeated);
          repeated.add(element);
        }
      } else if (json.isNested() && !json.isList()) {
        for (String name = json.nextKey(); name != null; name = json.nextKey()) {
          columns.add(name);
          add(name, json, row);
        }
      } else {
        add(key, json, row);
      }
    }
    return row;
  }

  private void add(String name, JsonCursor json, FlatRows.Row row) throws IOException {
    Field field = project.field(name);
    String prefix = field == null ? "" : linkml.prefix(field);
    String text = json.text();
    if (!text.isEmpty()) {
      row.cells()
          .add(
              new ExportRow.Value(
                  name,
                  text.startsWith(prefix) ? text.substring(prefix.length()) : text,
                  json.line()));
    }
  }
}
