package org.dm1bridge.redcap.internal.odm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.project.RowKey;

/** Streams the records of a project XML, as one row for each form instance. */
public final class OdmRecordsReader {
  private static final Set<String> FIRST = Set.of("", "1");

  private final InputFile file;
  private final ProjectSetup setup;
  private String idField = "";

  /** A reader that knows from the setup what repeats, since the XML numbers everything from 1. */
  public OdmRecordsReader(InputFile file, ProjectSetup setup) {
    this.file = file;
    this.setup = setup;
  }

  /** Adds to the setup what has a second instance, and gives the name of the record id, or "". */
  public String survey() throws IOException {
    read(
        row -> {
          if (!row.key().instance().isEmpty()) {
            setup.addRepeat(row.key().event(), row.key().instrument());
          }
        });
    return idField;
  }

  public void read(Consumer<ExportRow> each) throws IOException {
    try (XmlCursor xml = new XmlCursor(file)) {
      String record = "";
      String event = "";
      String eventInstance = "";
      while (xml.nextWithin(0)) {
        switch (xml.name()) {
          case "SubjectData" -> {
            record = xml.get("SubjectKey");
            idField = xml.get("RecordIdField");
            event = "";
            eventInstance = "";
            each.accept(new ExportRow(file.name(), xml.line(), record, RowKey.BASE, List.of()));
          }
          case "StudyEventData" -> {
            event =
                OdmNames.name(xml.get("UniqueEventName"), xml.get("StudyEventOID"), OdmNames.EVENT);
            eventInstance = xml.get("StudyEventRepeatKey");
          }
          case "FormData" -> {
            String form = OdmNames.name("", xml.get("FormOID"), OdmNames.FORM);
            RowKey key = key(event, eventInstance, form, xml.get("FormRepeatKey"));
            each.accept(new ExportRow(file.name(), xml.line(), record, key, cells(xml)));
          }
          case "ItemData" ->
              throw file.unreadable(
                  xml.line(), "this value is in no form. Export the project again.");
          default -> {}
        }
      }
    }
  }

  private RowKey key(String event, String eventInstance, String form, String formInstance) {
    boolean formRepeats = setup.repeats(event, form);
    String eventNumber = eventInstance.isEmpty() ? "1" : eventInstance;
    if (setup.repeats(event, "") || (!formRepeats && !FIRST.contains(eventInstance))) {
      return new RowKey(event, "", eventNumber);
    }
    if (formRepeats || !FIRST.contains(formInstance)) {
      return new RowKey(event, form, FIRST.contains(formInstance) ? eventNumber : formInstance);
    }
    return new RowKey(event, "", "");
  }

  private static List<ExportRow.Value> cells(XmlCursor xml) {
    List<ExportRow.Value> cells = new ArrayList<>();
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (xml.name().startsWith("ItemData")) {
        String column = xml.get("ItemOID").toLowerCase(Locale.ROOT);
        int line = xml.line();
        String text =
            switch (xml.name()) {
              case "ItemData" -> xml.get("Value");
              case "ItemDataBase64Binary" ->
                  xml.get("DocName").isEmpty() ? "[document]" : xml.get("DocName");
              default -> xml.text();
            };
        if (!text.isEmpty()) {
          cells.add(new ExportRow.Value(column, text, line));
        }
      }
    }
    return cells;
  }
}
