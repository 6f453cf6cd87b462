package org.dm1bridge.redcap.internal.odm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.xml.Odm;
import org.dm1bridge.core.spi.xml.XmlElement;
import org.dm1bridge.core.spi.xml.XmlWriter;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.RowKey;

/** Writes one record as SubjectData. */
public final class OdmSubjectWriter {
  private final Field idField;
  private final Map<EventInstance, List<XmlElement>> formsByEvent = new LinkedHashMap<>();

  private record EventInstance(String name, String repeatKey) {}

  public OdmSubjectWriter(Field idField) {
    this.idField = idField;
  }

  /** Adds those columns of a row that are one form's. */
  public void add(ImportRow row, String form, List<ExportColumn> columns) {
    XmlElement items = Odm.itemGroupData(OdmNames.groupOf(form), "1");
    if (form.equals(idField.form())) {
      items.add(Odm.itemData(idField.name(), row.record()));
    }
    String accessGroup = row.cells().get(ExportColumn.GROUP);
    if (accessGroup != null) {
      items.add(Odm.itemData(ExportColumn.GROUP, accessGroup));
    }
    for (ExportColumn column : columns) {
      String text = row.cells().getOrDefault(column.name(), "");
      items.add(
          Odm.itemData(
              column.name(), column.field().kind().isDate() ? text.replace(' ', 'T') : text));
    }
    RowKey key = row.key();
    boolean formRepeats = !key.instrument().isEmpty();
    boolean eventRepeats = !formRepeats && !key.instance().isEmpty();
    formsByEvent
        .computeIfAbsent(
            new EventInstance(key.event(), eventRepeats ? key.instance() : "1"),
            event -> new ArrayList<>())
        .add(Odm.formData(OdmNames.FORM + form, formRepeats ? key.instance() : "1").add(items));
  }

  /** The whole element. In a project without events, the forms stand directly in it. */
  public String finish(String recordId) throws IOException {
    XmlElement subject = Odm.subjectData(recordId).with("redcap:RecordIdField", idField.name());
    formsByEvent.forEach(
        (event, forms) -> {
          XmlElement parent = subject;
          if (!event.name().isEmpty()) {
            parent =
                Odm.eventData(OdmNames.EVENT + event.name(), event.repeatKey())
                    .with("redcap:UniqueEventName", event.name());
            subject.add(parent);
          }
          forms.forEach(parent::add);
        });
    return XmlWriter.fragment(subject, OdmNames.STAND_IN);
  }
}
