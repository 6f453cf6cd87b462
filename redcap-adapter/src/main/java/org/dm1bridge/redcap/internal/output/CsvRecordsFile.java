package org.dm1bridge.redcap.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;

/** The raw CSV that REDCap's Data Import Tool takes. */
final class CsvRecordsFile implements RecordsFile {
  private final ImportColumns columns;
  private final boolean[] isText;

  CsvRecordsFile(Project project) {
    columns = new ImportColumns(project);
    isText = new boolean[columns.names().size()];
    for (int i = 0; i < isText.length; i++) {
      ExportColumn column = project.column(columns.names().get(i));
      isText[i] = column == null || column.field().kind() == FieldKind.TEXT;
    }
  }

  @Override
  public String name() {
    return "records.csv";
  }

  @Override
  public String encode(List<ImportRow> rows) throws IOException {
    StringBuilder text = new StringBuilder();
    try (CsvWriter csv = new CsvWriter(text)) {
      for (ImportRow row : rows) {
        List<String> cells = columns.cells(row);
        for (int i = 0; i < isText.length; i++) {
          if (isText[i]) {
            cells.set(i, CsvWriter.asText(cells.get(i)));
          }
        }
        csv.rawRow(cells);
      }
    }
    return text.toString();
  }

  @Override
  public void write(Body records, Writer out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out)) {
      csv.row(columns.names());
      records.append();
    }
  }
}
