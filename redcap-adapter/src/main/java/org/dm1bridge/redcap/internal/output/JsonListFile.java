package org.dm1bridge.redcap.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import org.dm1bridge.redcap.internal.project.ImportRow;

/** A JSON array with one object a line. */
abstract class JsonListFile implements RecordsFile {
  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator(",\n");

  /** Writes the object or objects of one record. */
  abstract void writeRecord(List<ImportRow> rows, JsonGenerator json) throws IOException;

  @Override
  public final String encode(List<ImportRow> rows) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      writeRecord(rows, json);
    }
    return text.toString();
  }

  @Override
  public final String separator() {
    return ",\n";
  }

  @Override
  public final void write(Body records, Writer out) throws IOException {
    out.write("[\n");
    records.append();
    out.write("\n]\n");
  }
}
