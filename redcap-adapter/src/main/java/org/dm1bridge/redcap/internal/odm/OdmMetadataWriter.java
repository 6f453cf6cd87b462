package org.dm1bridge.redcap.internal.odm;

import static org.dm1bridge.core.spi.xml.XmlElement.element;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.xml.Odm;
import org.dm1bridge.core.spi.xml.XmlElement;
import org.dm1bridge.core.spi.xml.XmlWriter;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;

/** Writes the part of a project XML that comes before its records. */
public final class OdmMetadataWriter {
  /** The hidden event of a project that has none. */
  private static final String ONLY_EVENT = "event_1_arm_1";

  private final Project project;
  private final ProjectSetup setup;
  private final Map<String, List<ExportColumn>> itemsByForm = new LinkedHashMap<>();

  /** A writer for this project, whose records have these columns of each form. */
  public OdmMetadataWriter(
      Project project, ProjectSetup setup, Map<String, List<ExportColumn>> imported) {
    this.project = project;
    this.setup = setup;
    imported.forEach((form, columns) -> itemsByForm.put(form, items(form, columns)));
  }

  /** Every field is an item, also one without a column to import, and so is the form's status. */
  private List<ExportColumn> items(String form, List<ExportColumn> imported) {
    Map<String, List<ExportColumn>> byField =
        imported.stream().collect(Collectors.groupingBy(column -> column.field().name()));
    List<ExportColumn> items = new ArrayList<>();
    for (Field field : project.fieldsOf(form)) {
      ExportColumn plain = new ExportColumn(field.name(), ExportColumn.Role.VALUE, field, "");
      items.addAll(byField.getOrDefault(field.name(), List.of(plain)));
    }
    imported.stream()
        .filter(column -> column.role() == ExportColumn.Role.STATUS)
        .forEach(items::add);
    return items;
  }

  /** Starts the file, and leaves its ClinicalData open. */
  public XmlWriter write(Study study, Instant createdAt, Writer out) throws IOException {
    String id = Objects.requireNonNullElse(study.id(), "Registry");
    String title = Objects.requireNonNullElse(study.title(), id);
    String missingDataCodes = ChoiceList.format(project.layout().missingDataCodes());
    XmlElement globals =
        Odm.globalVariables(title, title, id)
            .add(element("redcap:MissingDataCodes", missingDataCodes))
            .addIf(!setup.repeating.isEmpty(), repeats());
    return XmlWriter.document(out, OdmNames.STAND_IN)
        .open(
            Odm.root("1.3.1", id, createdAt)
                .with("xmlns:redcap", OdmNames.REDCAP)
                .with("Description", title))
        .write(element("Study").with("OID", "Project." + id).add(globals).add(metadata(id, title)))
        .open(Odm.clinicalData("Project." + id, "Metadata." + id));
  }

  private XmlElement metadata(String id, String title) {
    XmlElement metadata =
        Odm.definition("MetaDataVersion", "Metadata." + id, title)
            .with("redcap:RecordIdField", project.idField().name());
    XmlElement protocol = element("Protocol");
    metadata.addIf(!setup.events.isEmpty(), protocol);
    int number = 0;
    for (Map.Entry<String, String> event : setup.events.entrySet()) {
      String order = Integer.toString(++number);
      protocol.add(
          Odm.ref("StudyEvent", OdmNames.EVENT + event.getKey(), false).with("OrderNumber", order));
      metadata.add(event(event.getKey(), event.getValue(), order));
    }
    metadata.addEach(itemsByForm.keySet(), this::form);
    itemsByForm.forEach((form, items) -> metadata.add(itemGroup(form, items)));
    List<ExportColumn> items = itemsByForm.values().stream().flatMap(List::stream).toList();
    return metadata
        .addEach(items, OdmMetadataWriter::item)
        .addIf(project.layout().groups(), itemDef(ExportColumn.GROUP, "text", ExportColumn.GROUP))
        .addEach(
            items.stream().filter(item -> !choices(item.field()).isEmpty()).toList(),
            OdmMetadataWriter::codeList);
  }

  private XmlElement repeats() {
    XmlElement repeats = element("redcap:RepeatingInstrumentsAndEvents");
    setup.repeating.forEach(
        (form, events) -> repeats.addEach(events, event -> repeat(event, form)));
    return repeats;
  }

  private static XmlElement repeat(String event, String form) {
    if (form.isEmpty()) {
      return element("redcap:RepeatingEvent").with("redcap:UniqueEventName", event);
    }
    return element("redcap:RepeatingInstruments")
        .add(
            element("redcap:RepeatingInstrument")
                .with("redcap:UniqueEventName", event.isEmpty() ? ONLY_EVENT : event)
                .with("redcap:RepeatInstrument", form));
  }

  private XmlElement event(String name, String givenLabel, String dayOffset) {
    // REDCap makes an event's unique name from its label, so a label that is one drops its arm.
    String label = givenLabel.equals(name) ? name.replaceFirst("_arm_\\d+$", "") : givenLabel;
    Set<String> forms = setup.eventForms.getOrDefault(name, Set.of());
    return Odm.definition("StudyEventDef", OdmNames.EVENT + name, label)
        .with("Type", "Common")
        .with("Repeating", Odm.yesNo(setup.repeats(name, "")))
        .with("redcap:EventName", label)
        .with("redcap:UniqueEventName", name)
        .with("redcap:ArmNum", ProjectSetup.armOf(name))
        .with("redcap:ArmName", "Arm " + ProjectSetup.armOf(name))
        .with("redcap:DayOffset", dayOffset)
        .with("redcap:OffsetMin", "0")
        .with("redcap:OffsetMax", "0")
        .addEach(
            itemsByForm.keySet().stream().filter(forms::contains).toList(),
            form -> Odm.ref("Form", OdmNames.FORM + form, false).with("redcap:FormName", form));
  }

  private XmlElement form(String form) {
    return Odm.definition("FormDef", OdmNames.FORM + form, setup.titles.getOrDefault(form, form))
        .with("Repeating", Odm.yesNo(setup.repeating.containsKey(form)))
        .with("redcap:FormName", form)
        .add(Odm.ref("ItemGroup", OdmNames.groupOf(form), false));
  }

  private XmlElement itemGroup(String form, List<ExportColumn> items) {
    return Odm.definition(
            "ItemGroupDef", OdmNames.groupOf(form), setup.titles.getOrDefault(form, form))
        .with("Repeating", "No")
        .addEach(
            items,
            item ->
                Odm.ref("Item", item.name(), item.field().is(FieldAttribute.REQUIRED))
                    .with("redcap:Variable", item.field().name()));
  }

  private static XmlElement itemDef(String name, String dataType, String variable) {
    return Odm.definition("ItemDef", name, name)
        .with("DataType", dataType)
        .with("Length", "999")
        .with("redcap:Variable", variable);
  }

  private static XmlElement item(ExportColumn column) {
    Field field = column.field();
    String type = field.get(FieldAttribute.TYPE);
    String validation = field.get(FieldAttribute.VALIDATION);
    XmlElement item =
        itemDef(column.name(), dataType(field), field.name())
            .with("redcap:FieldType", OdmNames.toXml(type))
            .with(
                "redcap:TextValidationType",
                type.equals("text") ? OdmNames.toXml(validation) : validation);
    if (OdmNames.CHOICES.containsKey(type)) {
      item.with("redcap:" + OdmNames.CHOICES.get(type), field.get(FieldAttribute.CHOICES));
    }
    OdmNames.ATTRIBUTES.forEach(
        (attribute, name) -> item.with("redcap:" + name, field.get(attribute)));
    String min = field.get(FieldAttribute.MIN);
    String max = field.get(FieldAttribute.MAX);
    return item.add(label("Question", field.get(FieldAttribute.LABEL)))
        .addIf(!min.isEmpty(), Odm.rangeCheck("GE", min))
        .addIf(!max.isEmpty(), Odm.rangeCheck("LE", max))
        .addIf(!choices(field).isEmpty(), Odm.codeListRef(column.name() + ".choices"));
  }

  /** A label as plain text, and also with its HTML if it has any. */
  private static XmlElement label(String element, String label) {
    String plain = Field.plain(label);
    return element(element)
        .add(element("TranslatedText", plain))
        .addIf(!plain.equals(label), element("redcap:FormattedTranslatedText", label));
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

  private static XmlElement codeList(ExportColumn column) {
    Field field = column.field();
    String boxes = field.kind() == FieldKind.CHECKBOX ? ChoiceList.format(field.choices()) : "";
    XmlElement list =
        Odm.codeList(column.name() + ".choices", column.name())
            .with("redcap:Variable", field.name())
            .with("redcap:CheckboxChoices", boxes);
    choices(field)
        .forEach(
            (code, label) ->
                list.add(
                    element("CodeListItem").with("CodedValue", code).add(label("Decode", label))));
    return list;
  }
}
