package org.dm1bridge.redcap.internal.odm;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;

/** Writes the part of a project XML that comes before its records. */
public final class OdmMetadataWriter {
  /** What follows the last record. */
  public static final String END = "</ClinicalData>\n</ODM>\n";

  /** The hidden event of a project that has none. */
  private static final String ONLY_EVENT = "event_1_arm_1";

  private final XmlLines xml = new XmlLines();
  private final Project project;
  private final ProjectSetup setup;
  private final Map<String, List<ExportColumn>> items = new LinkedHashMap<>();

  /** A writer for this project, whose records have these columns of each form. */
  public OdmMetadataWriter(
      Project project, ProjectSetup setup, Map<String, List<ExportColumn>> imported) {
    this.project = project;
    this.setup = setup;
    imported.forEach(
        (form, columns) -> {
          Map<String, List<ExportColumn>> byField =
              columns.stream().collect(Collectors.groupingBy(column -> column.field().name()));
          Stream<ExportColumn> fields =
              project.fieldsOf(form).stream()
                  .flatMap(
                      field ->
                          byField
                              .getOrDefault(
                                  field.name(),
                                  List.of(
                                      new ExportColumn(
                                          field.name(), ExportColumn.Role.VALUE, field, "")))
                              .stream());
          items.put(
              form,
              Stream.concat(
                      fields,
                      columns.stream().filter(column -> column.role() == ExportColumn.Role.STATUS))
                  .toList());
        });
  }

  static String groupOf(String form) {
    return form + ".items";
  }

  public String upToRecords(Study study, Instant createdAt) {
    String id = Objects.requireNonNullElse(study.id(), "Registry");
    String title = Objects.requireNonNullElse(study.title(), id);
    xml.open(
        "ODM",
        "xmlns",
        "http://www.cdisc.org/ns/odm/v1.3",
        "xmlns:redcap",
        OdmNames.REDCAP,
        "ODMVersion",
        "1.3.1",
        "FileOID",
        id,
        "FileType",
        "Snapshot",
        "Description",
        title,
        "CreationDateTime",
        createdAt.toString(),
        "SourceSystem",
        "DM1 Bridge");
    xml.open("Study", "OID", "Project." + id)
        .open("GlobalVariables")
        .text("StudyName", title)
        .text("StudyDescription", title)
        .text("ProtocolName", id);
    xml.text("redcap:MissingDataCodes", ChoiceList.format(project.layout().missingDataCodes()));
    writeRepeats();
    xml.close()
        .open(
            "MetaDataVersion",
            "OID",
            "Metadata." + id,
            "Name",
            title,
            "redcap:RecordIdField",
            project.idField().name());
    writeEvents();
    items
        .keySet()
        .forEach(
            form ->
                xml.open(
                        "FormDef",
                        "OID",
                        OdmNames.FORM + form,
                        "Name",
                        setup.titles.getOrDefault(form, form),
                        "Repeating",
                        yesNo(setup.repeating.containsKey(form)),
                        "redcap:FormName",
                        form)
                    .empty("ItemGroupRef", "ItemGroupOID", groupOf(form), "Mandatory", "No")
                    .close());
    items.forEach(this::writeGroup);
    items.values().forEach(columns -> columns.forEach(this::writeItem));
    if (project.layout().groups()) {
      xml.empty(
          "ItemDef",
          "OID",
          ExportColumn.GROUP,
          "Name",
          ExportColumn.GROUP,
          "DataType",
          "text",
          "Length",
          "999",
          "redcap:Variable",
          ExportColumn.GROUP);
    }
    items.values().forEach(columns -> columns.forEach(this::writeCodeList));
    xml.closeTo(1)
        .open("ClinicalData", "StudyOID", "Project." + id, "MetaDataVersionOID", "Metadata." + id);
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + xml;
  }

  private static String yesNo(boolean yes) {
    return yes ? "Yes" : "No";
  }

  private void writeRepeats() {
    if (setup.repeating.isEmpty()) {
      return;
    }
    xml.open("redcap:RepeatingInstrumentsAndEvents");
    setup.repeating.forEach(
        (form, events) ->
            events.forEach(
                event -> {
                  if (form.isEmpty()) {
                    xml.empty("redcap:RepeatingEvent", "redcap:UniqueEventName", event);
                  } else {
                    xml.open("redcap:RepeatingInstruments")
                        .empty(
                            "redcap:RepeatingInstrument",
                            "redcap:UniqueEventName",
                            event.isEmpty() ? ONLY_EVENT : event,
                            "redcap:RepeatInstrument",
                            form)
                        .close();
                  }
                }));
    xml.close();
  }

  private void writeEvents() {
    if (setup.events.isEmpty()) {
      return;
    }
    xml.open("Protocol");
    int order = 0;
    for (String event : setup.events.keySet()) {
      xml.empty(
          "StudyEventRef",
          "StudyEventOID",
          OdmNames.EVENT + event,
          "OrderNumber",
          Integer.toString(++order),
          "Mandatory",
          "No");
    }
    xml.close();
    int day = 0;
    for (Map.Entry<String, String> event : setup.events.entrySet()) {
      String name = event.getKey();
      // REDCap makes an event's unique name from its label, so a label that is one drops its arm.
      String label =
          event.getValue().equals(name) ? name.replaceFirst("_arm_\\d+$", "") : event.getValue();
      xml.open(
          "StudyEventDef",
          "OID",
          OdmNames.EVENT + name,
          "Name",
          label,
          "Type",
          "Common",
          "Repeating",
          yesNo(setup.repeats(name, "")),
          "redcap:EventName",
          label,
          "redcap:UniqueEventName",
          name,
          "redcap:ArmNum",
          ProjectSetup.armOf(name),
          "redcap:ArmName",
          "Arm " + ProjectSetup.armOf(name),
          "redcap:DayOffset",
          Integer.toString(++day),
          "redcap:OffsetMin",
          "0",
          "redcap:OffsetMax",
          "0");
      items.keySet().stream()
          .filter(setup.eventForms.getOrDefault(name, Set.of())::contains)
          .forEach(
              form ->
                  xml.empty(
                      "FormRef",
                      "FormOID",
                      OdmNames.FORM + form,
                      "Mandatory",
                      "No",
                      "redcap:FormName",
                      form));
      xml.close();
    }
  }

  private void writeGroup(String form, List<ExportColumn> columns) {
    xml.open(
        "ItemGroupDef",
        "OID",
        groupOf(form),
        "Name",
        setup.titles.getOrDefault(form, form),
        "Repeating",
        "No");
    columns.forEach(
        column ->
            xml.empty(
                "ItemRef",
                "ItemOID",
                column.name(),
                "Mandatory",
                yesNo(column.field().is(FieldAttribute.REQUIRED)),
                "redcap:Variable",
                column.field().name()));
    xml.close();
  }

  private void writeItem(ExportColumn column) {
    Field field = column.field();
    String type = field.get(FieldAttribute.TYPE);
    List<String> attributes =
        new ArrayList<>(
            List.of(
                "OID",
                column.name(),
                "Name",
                column.name(),
                "DataType",
                dataType(field),
                "Length",
                "999",
                "redcap:Variable",
                field.name(),
                "redcap:FieldType",
                OdmNames.toXml(type),
                "redcap:TextValidationType",
                type.equals("text")
                    ? OdmNames.toXml(field.get(FieldAttribute.VALIDATION))
                    : field.get(FieldAttribute.VALIDATION)));
    if (OdmNames.CHOICES.containsKey(type)) {
      Collections.addAll(
          attributes, "redcap:" + OdmNames.CHOICES.get(type), field.get(FieldAttribute.CHOICES));
    }
    OdmNames.ATTRIBUTES.forEach(
        (part, name) -> Collections.addAll(attributes, "redcap:" + name, field.get(part)));
    xml.open("ItemDef", attributes.toArray(String[]::new));
    writeText("Question", field.get(FieldAttribute.LABEL));
    for (FieldAttribute limit : List.of(FieldAttribute.MIN, FieldAttribute.MAX)) {
      if (!field.get(limit).isEmpty()) {
        xml.open(
                "RangeCheck",
                "Comparator",
                limit == FieldAttribute.MIN ? "GE" : "LE",
                "SoftHard",
                "Soft")
            .text("CheckValue", field.get(limit))
            .close();
      }
    }
    if (!choices(field).isEmpty()) {
      xml.empty("CodeListRef", "CodeListOID", column.name() + ".choices");
    }
    xml.close();
  }

  private void writeText(String element, String label) {
    xml.open(element).text("TranslatedText", Field.plain(label));
    if (!Field.plain(label).equals(label)) {
      xml.text("redcap:FormattedTranslatedText", label);
    }
    xml.close();
  }

  private static String dataType(Field field) {
    return switch (field.kind()) {
      case INTEGER -> "integer";
      case NUMBER, CALC -> field.hasDecimalComma() ? "text" : "float";
      case DATE -> "date";
      case DATETIME -> "partialDatetime";
      case DATETIME_SECONDS -> "datetime";
      case TIME, TIME_SECONDS -> "partialTime";
      case BOOLEAN, CHECKBOX -> "boolean";
      default -> "text";
    };
  }

  private static Map<String, String> choices(Field field) {
    return switch (field.get(FieldAttribute.TYPE)) {
      case "checkbox" ->
          field.choices().isEmpty() ? Map.of() : ChoiceList.parse("1, Checked | 0, Unchecked");
      case "yesno" -> ChoiceList.parse("1, Yes | 0, No");
      case "truefalse" -> ChoiceList.parse("1, True | 0, False");
      default -> field.choices();
    };
  }

  private void writeCodeList(ExportColumn column) {
    Field field = column.field();
    if (choices(field).isEmpty()) {
      return;
    }
    xml.open(
        "CodeList",
        "OID",
        column.name() + ".choices",
        "Name",
        column.name(),
        "DataType",
        "text",
        "redcap:Variable",
        field.name(),
        "redcap:CheckboxChoices",
        field.kind() == FieldKind.CHECKBOX ? ChoiceList.format(field.choices()) : "");
    choices(field)
        .forEach(
            (code, label) -> {
              xml.open("CodeListItem", "CodedValue", code);
              writeText("Decode", label);
              xml.close();
            });
    xml.close();
  }
}
