package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.odm.OdmRecordsReader;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.RowKey;

/**
 * One file of records. It gives its rows under raw column names, with the cells as they are spelt.
 */
final class ExportFile {
  private final InputFile file;
  private final RedcapFileKind kind;
  private final List<String> header;
  private final ProjectFiles project;
  private final Run run;
  private final String idColumn;

  ExportFile(SniffedFile sniffed, ProjectFiles project, Run run) throws IOException {
    this.project = project;
    this.run = run;
    file = sniffed.file();
    kind = Objects.requireNonNull(sniffed.kind());
    header = names(sniffed.header());
    idColumn = findIdColumn();
  }

  private List<String> names(List<String> asWritten) {
    if (kind != RedcapFileKind.LABELS) {
      return RawNames.of(asWritten);
    }
    try {
      return new LabelHeaders(project.described()).names(file, asWritten);
    } catch (BridgeException unmatched) {
      throw project.dictionary() != null ? unmatched : needsDictionary();
    }
  }

  BridgeException needsDictionary() {
    return new BridgeException(
        "dictionary-needed",
        file.name()
            + ": this REDCap export needs its project's data dictionary. "
            + DictionaryFile.HOW_TO_GET);
  }

  private String findIdColumn() throws IOException {
    String described = project.described().idField().name();
    if (kind == RedcapFileKind.PROJECT_XML && project.lacksMetadata(file)) {
      project.tables().forms().stream()
          .filter(project.tables()::repeats)
          .forEach(form -> project.setup().addRepeat("", form));
      String named = new OdmRecordsReader(file, project.setup()).survey();
      return project.dictionary() == null && !named.isEmpty() ? named : described;
    }
    if (kind == RedcapFileKind.PROJECT_XML
        || kind == RedcapFileKind.EAV
        || header.contains(described)) {
      return described;
    }
    String first = header.get(0);
    if (project.dictionary() != null
        || first.startsWith("redcap_")
        || project.column(first) != null) {
      throw file.unreadable(
          "there is no column "
              + described
              + ", which is the record id. Export it too, or check that the dictionary is this project's.");
    }
    return first;
  }

  InputFile file() {
    return file;
  }

  String idColumn() {
    return idColumn;
  }

  boolean hasLabelHeaders() {
    return kind == RedcapFileKind.LABELS;
  }

  /** Reads the file through. The columns are told in their order, before any row that has them. */
  void read(Consumer<Collection<String>> columns, Consumer<ExportRow> rows) throws IOException {
    switch (kind) {
      case PROJECT_XML -> new OdmRecordsReader(file, project.setup()).read(rows);
      case LINKML ->
          new LinkmlReader(file, idColumn, project.described(), new LinkmlSlots(run.terminology()))
              .read(columns, rows);
      default -> {
        try (FlatRows flat = FlatRows.open(file, this::names)) {
          columns.accept(
              kind == RedcapFileKind.EAV
                  ? List.of()
                  : header.stream().filter(name -> !name.isEmpty()).toList());
          for (FlatRows.Row row = flat.next(); row != null; row = flat.next()) {
            rows.accept(kind == RedcapFileKind.EAV ? ofEav(row) : keyed(file, idColumn, row));
          }
          columns.accept(kind == RedcapFileKind.EAV ? List.of() : flat.columns());
        }
      }
    }
  }

  /** A row with its keys taken out of its cells. */
  static ExportRow keyed(InputFile file, String idColumn, FlatRows.Row row) {
    List<ExportRow.Value> cells = new ArrayList<>(row.cells());
    cells.removeIf(cell -> cell.column().equals(idColumn) || RawNames.KEYS.contains(cell.column()));
    RowKey key = key(row, row.get(ExportColumn.EVENT));
    return new ExportRow(file.name(), row.line(), row.get(idColumn), key, cells);
  }

  private static RowKey key(FlatRows.Row row, String event) {
    return new RowKey(event, row.get(ExportColumn.INSTRUMENT), row.get(ExportColumn.INSTANCE));
  }

  private ExportRow ofEav(FlatRows.Row row) {
    String field = RawNames.of(row.get("field_name"));
    String value = row.get("value");
    if (field.isEmpty() && !value.isEmpty()) {
      throw file.unreadable(
          row.line(), "this row has a value, but no field_name. Enter it, or remove the row.");
    }
    String event = row.get(row.get(ExportColumn.EVENT).isEmpty() ? "event_id" : ExportColumn.EVENT);
    List<ExportRow.Value> cells =
        value.isEmpty() || field.equals(idColumn)
            ? List.of()
            : List.of(new ExportRow.Value(field, value, row.line()));
    return new ExportRow(file.name(), row.line(), row.get("record"), key(row, event), cells);
  }
}
