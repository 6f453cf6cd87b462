package org.dm1bridge.cdisc.internal.cdash.write;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.cdisc.internal.cdash.CdashDates;
import org.dm1bridge.cdisc.internal.cdash.CdashField;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.table.CsvWriter;

/** The CSV file of each form. */
final class FormCsvFiles implements Closeable {
  private final OutputFolder out;
  private final Map<String, Writer> files = new HashMap<>();

  FormCsvFiles(OutputFolder out) {
    this.out = out;
  }

  static String nameOf(CdashForm form) {
    return form.name().toLowerCase(Locale.ROOT) + ".csv";
  }

  /** The line of each row. Called on any thread. */
  static List<String> encode(List<FormRow> rows) throws IOException {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    CsvWriter csv = new CsvWriter(line);
    for (FormRow row : rows) {
      List<String> cells = new ArrayList<>(row.values());
      int at = 0;
      for (CdashField field : row.form().fields()) {
        if (field.kind() == CdashField.Kind.DATE && !cells.get(at).isEmpty()) {
          cells.set(at, CdashDates.spelt(cells.get(at)));
        }
        at += field.names().size();
      }
      csv.row(cells);
      lines.add(line.toString());
      line.setLength(0);
    }
    return lines;
  }

  void write(List<FormRow> rows, List<String> lines) throws IOException {
    for (int i = 0; i < rows.size(); i++) {
      CdashForm form = rows.get(i).form();
      Writer file = files.get(form.name());
      if (file == null) {
        file = out.writer(nameOf(form));
        files.put(form.name(), file);
        new CsvWriter(file).row(form.variables());
      }
      file.write(lines.get(i));
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files.values().toArray(Writer[]::new));
  }
}
