package org.dm1bridge.cdisc.internal.datasetjson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.Oids;

/** Writes one dataset as Dataset-JSON 1.1, with each row on a line of its own. */
public final class DatasetJsonWriter {
  private static final JsonFactory JSON =
      new JsonFactoryBuilder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .rootValueSeparator("\n")
          .build();

  private final String studyId;
  private final Instant createdAt;
  private final boolean ndjson;

  /** A writer of one study's datasets, each as one JSON document or as NDJSON. */
  public DatasetJsonWriter(String studyId, Instant createdAt, boolean ndjson) {
    this.studyId = studyId;
    this.createdAt = createdAt;
    this.ndjson = ndjson;
  }

  public void write(DatasetLayout layout, OutputStream out) throws IOException {
    Dataset dataset = layout.dataset();
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartObject();
      writeMetadata(layout, json);
      if (ndjson) {
        json.writeEndObject();
      } else {
        json.writeArrayFieldStart("rows");
      }
      dataset.rows().forEach((cells, line) -> writeRow(dataset.columns(), cells, json));
      if (!ndjson) {
        json.writeEndArray();
        json.writeEndObject();
      }
      json.writeRaw('\n');
    }
  }

  private void writeRow(List<Column> columns, String[] cells, JsonGenerator json)
      throws IOException {
    json.writeStartArray();
    for (int i = 0; i < cells.length; i++) {
      if (cells[i].isEmpty()) {
        json.writeNull();
      } else if (columns.get(i).isNumber() && NumberText.isNumber(cells[i])) {
        json.writeNumber(NumberText.plain(cells[i]));
      } else {
        json.writeString(cells[i]);
      }
    }
    json.writeEndArray();
    if (!ndjson) {
      json.writeRaw('\n');
    }
  }

  private void writeMetadata(DatasetLayout layout, JsonGenerator json) throws IOException {
    json.writeStringField("datasetJSONCreationDateTime", createdAt.toString());
    json.writeStringField("datasetJSONVersion", "1.1.0");
    json.writeStringField("fileOID", Oids.study(studyId) + "." + layout.dataset().name());
    json.writeStringField("studyOID", Oids.study(studyId));
    json.writeStringField("metaDataVersionOID", Oids.SDTM_METADATA);
    json.writeStringField("metaDataRef", "define.xml");
    json.writeStringField("itemGroupOID", layout.groupOid());
    json.writeNumberField("records", layout.survey().rows());
    json.writeStringField("name", layout.dataset().name());
    json.writeStringField("label", layout.dataset().label());
    json.writeArrayFieldStart("columns");
    for (Column column : layout.dataset().columns()) {
      boolean text = layout.dataType(column).equals("text");
      json.writeStartObject();
      json.writeStringField("itemOID", layout.itemOid(column));
      json.writeStringField("name", column.name());
      json.writeStringField("label", column.label());
      json.writeStringField("dataType", text ? "string" : layout.dataType(column));
      if (text) {
        json.writeNumberField("length", layout.length(column));
      }
      if (layout.keySequence(column) > 0) {
        json.writeNumberField("keySequence", layout.keySequence(column));
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
