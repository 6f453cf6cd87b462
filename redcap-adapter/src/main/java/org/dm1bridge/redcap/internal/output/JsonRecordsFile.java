package org.dm1bridge.redcap.internal.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;

/** The flat JSON that REDCap's API takes and gives. */
final class JsonRecordsFile extends JsonListFile {
  private final ImportColumns columns;

  JsonRecordsFile(Project project) {
    columns = new ImportColumns(project);
  }

  @Override
  public String name() {
    return "records.json";
  }

  @Override
  void writeRecord(List<ImportRow> rows, JsonGenerator json) throws IOException {
    for (ImportRow row : rows) {
      List<String> cells = columns.cells(row);
      json.writeStartObject();
      for (int i = 0; i < cells.size(); i++) {
        String name = columns.names().get(i);
        if (name.equals(ExportColumn.INSTANCE) && StringUtils.isNumeric(cells.get(i))) {
          json.writeNumberField(name, new BigInteger(cells.get(i)));
        } else {
          json.writeStringField(name, cells.get(i));
        }
      }
      json.writeEndObject();
    }
  }
}
