package org.dm1bridge.cdisc.internal.datasetjson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.SasTime;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Reads Dataset-JSON 1.1, as one document or as NDJSON, with its keys in any order. */
public final class DatasetJsonReader {
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxNestingDepth(InputLimits.NESTING)
                      .maxStringLength(InputLimits.CELL)
                      .build())
              .build());
  private static final Pattern START = Pattern.compile("\\s*\\{\\s*\"(rows|columns)\"\\s*:\\s*\\[");
  private static final Pattern THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");
  private static final Set<String> NUMERIC_TYPES = Set.of("integer", "decimal", "float", "double");

  private final InputFile file;
  private final List<Column> columns = new ArrayList<>();
  private final List<@Nullable SasTime> times = new ArrayList<>();
  private final ObjectNode metadata = JSON.createObjectNode();

  private DatasetJsonReader(InputFile file) {
    this.file = file;
  }

  public static boolean recognises(InputFile file) throws IOException {
    String head = file.head();
    return head.stripLeading().startsWith("{")
        && (head.contains("\"datasetJSONVersion\"")
            || head.contains("\"itemGroupData\"")
            || START.matcher(head).lookingAt());
  }

  /** The dataset. Its rows are checked against its columns and its count whenever they are read. */
  public static Dataset read(InputFile file) throws IOException {
    DatasetJsonReader reader = new DatasetJsonReader(file);
    reader.parse(reader::readMetadata);
    return reader.dataset();
  }

  private interface Pass {
    void over(JsonParser json) throws IOException;
  }

  private void parse(Pass pass) throws IOException {
    try (JsonParser json = JSON.createParser(file.reader())) {
      json.nextToken();
      pass.over(json);
    } catch (JsonProcessingException e) {
      String cause = String.valueOf(e.getOriginalMessage());
      String where = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      String fault =
          cause.contains("end-of-input")
              ? "this Dataset-JSON file is truncated"
              : where.isEmpty() ? cause : "this is not valid JSON";
      throw new BridgeException(
          "unreadable-input", file.name() + where + ": " + fault + ". Copy or export it again.", e);
    }
  }

  private void readMetadata(JsonParser json) throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      if (key.equals("clinicalData") || key.equals("referenceData")) {
        throw file.unreadable(
            "this is Dataset-JSON 1.0. Export it as Dataset-JSON 1.1, XPT or CSV.");
      } else if (!key.equals("rows")) {
        metadata.set(key, json.readValueAsTree());
      } else if (Stream.of("columns", "name", "label", "records").allMatch(metadata::has)) {
        return;
      } else {
        json.skipChildren();
      }
    }
  }

  private Dataset dataset() {
    for (JsonNode column : metadata.path("columns")) {
      String name = column.path("name").asText().toUpperCase(Locale.ROOT);
      boolean numeric = NUMERIC_TYPES.contains(column.path("dataType").asText());
      SasTime time = numeric ? SasTime.of(name, column.path("displayFormat").asText()) : null;
      times.add(time);
      Column.Type type = numeric && time == null ? Column.Type.NUMBER : Column.Type.TEXT;
      columns.add(Column.of(name, column.path("label").asText(), type));
    }
    if (columns.isEmpty() || columns.stream().anyMatch(column -> column.name().isEmpty())) {
      throw file.unreadable("Dataset-JSON needs \"columns\", each with a \"name\".");
    }
    return Dataset.read(
        file.name(),
        metadata.path("name").asText(),
        metadata.path("label").asText(),
        columns,
        visitor -> parse(json -> readRows(json, visitor)));
  }

  private void readRows(JsonParser json, Rows.Visitor visitor) throws IOException {
    int count = 0;
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      if (json.nextToken() == JsonToken.START_ARRAY && key.equals("rows")) {
        while (json.nextToken() != JsonToken.END_ARRAY) {
          visitor.row(row(json, ++count), count);
        }
      } else {
        json.skipChildren();
      }
    }
    // In NDJSON, the rows follow the metadata object.
    while (json.nextToken() != null) {
      visitor.row(row(json, ++count), count);
    }
    long declared = metadata.path("records").asLong(count);
    if (declared != count) {
      throw file.unreadable(
          "it declares %s %s but holds %s, so it is truncated or was edited. Export it again, or correct \"records\"."
              .formatted(declared, declared == 1 ? "record" : "records", count));
    }
  }

  private String[] row(JsonParser json, int number) throws IOException {
    String[] cells = new String[columns.size()];
    boolean array = json.currentToken() == JsonToken.START_ARRAY;
    int count = 0;
    while (array && json.nextToken().isScalarValue() && count < cells.length) {
      SasTime time = times.get(count);
      String cell = cell(json, columns.get(count));
      cells[count] = time == null ? cell : time.iso(cell);
      count++;
    }
    if (count < cells.length || json.currentToken() != JsonToken.END_ARRAY) {
      throw file.unreadable(
          "row " + number + " is not a list of " + cells.length + " values, one for each column.");
    }
    return cells;
  }

  private static String cell(JsonParser json, Column column) throws IOException {
    String text = json.currentToken() == JsonToken.VALUE_NULL ? "" : json.getText().stripTrailing();
    if (!column.isNumber() || NumberText.isInteger(text)) {
      return text;
    }
    return NumberText.plain(
        text.indexOf(',') > 0 && THOUSANDS.matcher(text).matches() ? text.replace(",", "") : text);
  }
}
