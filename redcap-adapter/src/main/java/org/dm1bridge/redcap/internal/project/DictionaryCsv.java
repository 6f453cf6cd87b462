package org.dm1bridge.redcap.internal.project;

import java.io.IOException;
import java.util.Arrays;
import org.dm1bridge.core.spi.table.CsvWriter;

/** Writes a data dictionary as REDCap's upload takes it. */
public final class DictionaryCsv {
  private DictionaryCsv() {}

  public static void write(Project project, Appendable out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out)) {
      csv.row(Arrays.stream(FieldAttribute.values()).map(FieldAttribute::header).toList());
      for (Field field : project.fields()) {
        csv.row(Arrays.stream(FieldAttribute.values()).map(field::get).toList());
      }
    }
  }
}
