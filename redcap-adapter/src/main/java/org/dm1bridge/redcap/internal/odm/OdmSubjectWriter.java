package org.dm1bridge.redcap.internal.odm;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.RowKey;

/** Writes one record as SubjectData. */
public final class OdmSubjectWriter {
  private final XmlLines xml = new XmlLines();
  private final Field idField;
  private final Map<List<String>, List<Runnable>> formsByEvent = new LinkedHashMap<>();

  public OdmSubjectWriter(Field idField, String record) {
    this.idField = idField;
    xml.open("SubjectData", "SubjectKey", record, "redcap:RecordIdField", idField.name());
  }

  /** Adds those columns of a row that are one form's. */
  public void add(ImportRow row, String form, List<ExportColumn> columns) {
    RowKey key = row.key();
    boolean eventRepeats = key.instrument().isEmpty() && !key.instance().isEmpty();
    formsByEvent
        .computeIfAbsent(
            List.of(key.event(), eventRepeats ? key.instance() : "1"), event -> new ArrayList<>())
        .add(() -> write(row, form, columns));
  }

  private void write(ImportRow row, String form, List<ExportColumn> columns) {
    xml.open(
        "FormData",
        "FormOID",
        OdmNames.FORM + form,
        "FormRepeatKey",
        row.key().instrument().isEmpty() ? "1" : row.key().instance());
    xml.open(
        "ItemGroupData",
        "ItemGroupOID",
        OdmMetadataWriter.groupOf(form),
        "ItemGroupRepeatKey",
        "1");
    if (form.equals(idField.form())) {
      xml.empty("ItemData", "ItemOID", idField.name(), "Value", row.record());
    }
    if (row.cells().containsKey(ExportColumn.GROUP)) {
      xml.empty(
          "ItemData",
          "ItemOID",
          ExportColumn.GROUP,
          "Value",
          row.cells().getOrDefault(ExportColumn.GROUP, ""));
    }
    for (ExportColumn column : columns) {
      String text = row.cells().getOrDefault(column.name(), "");
      xml.empty(
          "ItemData",
          "ItemOID",
          column.name(),
          "Value",
          column.field().kind().isDate() ? text.replace(' ', 'T') : text);
    }
    xml.close().close();
  }

  /** The whole element. */
  public String finish() {
    formsByEvent.forEach(
        (event, forms) -> {
          if (!event.get(0).isEmpty()) {
            xml.open(
                "StudyEventData",
                "StudyEventOID",
                OdmNames.EVENT + event.get(0),
                "StudyEventRepeatKey",
                event.get(1),
                "redcap:UniqueEventName",
                event.get(0));
          }
          forms.forEach(Runnable::run);
          xml.closeTo(1);
        });
    return xml.close().toString();
  }
}
