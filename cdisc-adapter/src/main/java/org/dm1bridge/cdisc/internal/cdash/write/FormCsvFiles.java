package org.dm1bridge.cdisc.internal.cdash.write;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dm1bridge.cdisc.internal.cdash.CdashDates;
import org.dm1bridge.cdisc.internal.cdash.CdashField;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.table.CsvWriter;

/** The CSV file of each form. */
final class FormCsvFiles implements Closeable {
  private final OutputFolder out;
  private final Map<String, CsvWriter> files = new HashMap<>();

  FormCsvFiles(OutputFolder out) {
    this.out = out;
  }

  static String nameOf(CdashForm form) {
    return form.name().toLowerCase(Locale.ROOT) + ".csv";
  }

  void write(List<FormRow> rows) throws IOException {
    for (FormRow row : rows) {
      CsvWriter csv = files.get(row.form().name());
      if (csv == null) {
        csv = new CsvWriter(out.writer(nameOf(row.form())));
        files.put(row.form().name(), csv);
        csv.row(row.form().variables());
      }
      List<String> cells = new ArrayList<>(row.values());
      int at = 0;
      for (CdashField field : row.form().fields()) {
        if (field.kind() == CdashField.Kind.DATE && !cells.get(at).isEmpty()) {
          cells.set(at, CdashDates.spelt(cells.get(at)));
        }
        at += field.names().size();
      }
      csv.row(cells);
    }
  }

  @Override
  public void close() throws IOException {
    for (CsvWriter csv : files.values()) {
      csv.close();
    }
  }
}
