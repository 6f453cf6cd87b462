package org.dm1bridge.redcap.internal.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.redcap.internal.files.LinkmlSlots;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.spelling.ChoiceLabels;

/**
 * RareLink's LinkML JSON. It has no events, so an event's row is a repeated element that names it.
 */
final class LinkmlRecordsFile extends JsonListFile {
  private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?");

  private final String idField;
  private final LinkmlSlots linkml;
  private final Map<String, List<ExportColumn>> forms = new LinkedHashMap<>();

  LinkmlRecordsFile(Project project, LinkmlSlots linkml) {
    this.linkml = linkml;
    idField = project.idField().name();
    project.forms().forEach(form -> forms.put(form, ImportColumns.of(project, form)));
  }

  @Override
  public String name() {
    return "records.json";
  }

  @Override
  void writeRecord(List<ImportRow> rows, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField(idField, rows.get(0).record());
    writeIfAny(ExportColumn.GROUP, rows.get(0).cells().getOrDefault(ExportColumn.GROUP, ""), json);
    for (ImportRow row : rows) {
      if (row.key().equals(RowKey.BASE)) {
        writeForms(row, json);
      }
    }
    json.writeArrayFieldStart(LinkmlSlots.REPEATED);
    for (ImportRow row : rows) {
      if (!row.key().equals(RowKey.BASE)) {
        json.writeStartObject();
        writeIfAny(ExportColumn.EVENT, row.key().event(), json);
        writeIfAny(ExportColumn.INSTRUMENT, row.key().instrument(), json);
        if (!row.key().instance().isEmpty()) {
          json.writeFieldName(ExportColumn.INSTANCE);
          writeNumber(row.key().instance(), json);
        }
        writeForms(row, json);
        json.writeEndObject();
      }
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void writeIfAny(String name, String text, JsonGenerator json) throws IOException {
    if (!text.isEmpty()) {
      json.writeStringField(name, text);
    }
  }

  private void writeForms(ImportRow row, JsonGenerator json) throws IOException {
    for (Map.Entry<String, List<ExportColumn>> form : forms.entrySet()) {
      if (form.getValue().stream().anyMatch(column -> row.cells().containsKey(column.name()))) {
        json.writeObjectFieldStart(linkml.section(form.getKey()));
        for (ExportColumn column : form.getValue()) {
          json.writeFieldName(column.name());
          writeValue(column.field(), row.cells().getOrDefault(column.name(), ""), json);
        }
        json.writeEndObject();
      }
    }
  }

  private void writeValue(Field field, String text, JsonGenerator json) throws IOException {
    boolean isBoolean = linkml.isBoolean(field);
    if (text.isEmpty() && (isBoolean || field.kind().isNumber())) {
      json.writeNull();
    } else if (field.kind().isNumber()) {
      writeNumber(text, json);
    } else if (isBoolean
        && (text.equals(ChoiceLabels.answering(field, true))
            || text.equals(ChoiceLabels.answering(field, false)))) {
      json.writeBoolean(text.equals(ChoiceLabels.answering(field, true)));
    } else {
      json.writeString(text.isEmpty() || text.contains(":") ? text : linkml.prefix(field) + text);
    }
  }

  private static void writeNumber(String text, JsonGenerator json) throws IOException {
    if (JSON_NUMBER.matcher(text).matches()) {
      json.writeNumber(text);
    } else {
      json.writeString(text);
    }
  }
}
