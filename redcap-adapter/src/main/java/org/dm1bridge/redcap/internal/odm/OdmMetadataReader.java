package org.dm1bridge.redcap.internal.odm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.ProjectSetup;

/** Reads the dictionary and the setup from a project XML. It stops where the records start. */
public final class OdmMetadataReader {
  private final XmlCursor xml;
  private final ProjectSetup setup;
  private final Map<String, List<String>> groupsOfForm = new LinkedHashMap<>();
  private final Map<String, List<String>> itemsOfGroup = new HashMap<>();
  private final Map<String, Map<FieldAttribute, String>> items = new HashMap<>();
  private final Map<String, String> listOfItem = new HashMap<>();
  private final Map<String, String> lists = new HashMap<>();
  private String idField = "";

  private OdmMetadataReader(XmlCursor xml, ProjectSetup setup) {
    this.xml = xml;
    this.setup = setup;
  }

  public static boolean isProjectXml(InputFile file) throws IOException {
    return XmlCursor.isXml(file)
        && file.head().contains("ODM")
        && file.head().contains(OdmNames.REDCAP);
  }

  /** The fields, of which an export of records alone has none. The rest goes into the setup. */
  public static List<Field> read(InputFile file, ProjectSetup setup) throws IOException {
    try (XmlCursor xml = new XmlCursor(file)) {
      OdmMetadataReader metadata = new OdmMetadataReader(xml, setup);
      while (xml.nextWithin(0) && !xml.name().equals("ClinicalData")) {
        metadata.element();
      }
      return metadata.fields();
    }
  }

  private void element() {
    switch (xml.name()) {
      case "MissingDataCodes" ->
          ChoiceList.parse(xml.text()).forEach(setup.missingDataCodes::putIfAbsent);
      case "RepeatingEvent", "RepeatingInstrument" ->
          setup.addRepeat(xml.get("UniqueEventName"), xml.get("RepeatInstrument"));
      case "MetaDataVersion" -> idField = xml.get("RecordIdField");
      case "StudyEventDef" -> {
        String event = OdmNames.name(xml.get("UniqueEventName"), xml.get("OID"), OdmNames.EVENT);
        setup.events.put(event, xml.get(xml.get("EventName").isEmpty() ? "Name" : "EventName"));
        references("FormOID")
            .forEach(form -> setup.addForm(event, OdmNames.name("", form, OdmNames.FORM)));
      }
      case "FormDef" -> {
        String form = OdmNames.name(xml.get("FormName"), xml.get("OID"), OdmNames.FORM);
        setup.titles.putIfAbsent(form, xml.get("Name"));
        groupsOfForm.put(form, references("ItemGroupOID"));
      }
      case "ItemGroupDef" -> itemsOfGroup.put(xml.get("OID"), references("ItemOID"));
      case "ItemDef" -> item();
      case "CodeList" -> codeList();
      default -> {}
    }
  }

  private List<String> references(String attribute) {
    List<String> found = new ArrayList<>();
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      if (!xml.get(attribute).isEmpty()) {
        found.add(xml.get(attribute));
      }
    }
    return found;
  }

  private void item() {
    String oid = xml.get("OID");
    String type = OdmNames.fromXml(xml.get("FieldType"));
    Map<FieldAttribute, String> attributes = new EnumMap<>(FieldAttribute.class);
    attributes.put(FieldAttribute.NAME, OdmNames.name(xml.get("Variable"), oid, ""));
    attributes.put(FieldAttribute.TYPE, type);
    attributes.put(FieldAttribute.VALIDATION, OdmNames.fromXml(xml.get("TextValidationType")));
    attributes.put(FieldAttribute.CHOICES, xml.get(OdmNames.CHOICES.getOrDefault(type, "")));
    OdmNames.ATTRIBUTES.forEach((attribute, name) -> attributes.put(attribute, xml.get(name)));
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      switch (xml.name()) {
        case "Question" -> attributes.put(FieldAttribute.LABEL, translated());
        case "CodeListRef" -> listOfItem.put(oid, xml.get("CodeListOID"));
        case "RangeCheck" -> {
          FieldAttribute limit =
              xml.get("Comparator").startsWith("G") ? FieldAttribute.MIN : FieldAttribute.MAX;
          if (xml.nextWithin(xml.depth())) {
            attributes.put(limit, xml.text());
          }
        }
        default -> {}
      }
    }
    // Survey timestamps and the data access group are items too, but no fields.
    if (!type.isEmpty()
        && !oid.equals(ExportColumn.GROUP)
        && !oid.equals(ExportColumn.SURVEY_IDENTIFIER)) {
      items.put(oid, attributes);
    }
  }

  /** The text of a question or choice, with its HTML if it has any. */
  private String translated() {
    String text = "";
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      if (xml.name().equals("FormattedTranslatedText")
          || (xml.name().equals("TranslatedText") && text.isEmpty())) {
        text = xml.text();
      }
    }
    return text;
  }

  private void codeList() {
    String oid = xml.get("OID");
    String boxes = xml.get("CheckboxChoices");
    Map<String, String> choices = new LinkedHashMap<>();
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      if (xml.name().equals("CodeListItem")) {
        choices.put(xml.get("CodedValue"), translated());
      }
    }
    lists.put(oid, ChoiceList.format(boxes.isEmpty() ? choices : ChoiceList.parse(boxes)));
  }

  private List<Field> fields() {
    Map<String, Field> fields = new LinkedHashMap<>();
    groupsOfForm.forEach(
        (form, groups) -> {
          for (String oid :
              groups.stream()
                  .flatMap(group -> itemsOfGroup.getOrDefault(group, List.of()).stream())
                  .toList()) {
            Map<FieldAttribute, String> attributes = items.get(oid);
            if (attributes != null && !oid.equals(form + ExportColumn.STATUS_SUFFIX)) {
              attributes.put(FieldAttribute.FORM, form);
              if (Set.of("dropdown", "radio", "checkbox")
                  .contains(attributes.get(FieldAttribute.TYPE))) {
                attributes.put(
                    FieldAttribute.CHOICES,
                    lists.getOrDefault(listOfItem.getOrDefault(oid, ""), ""));
              }
              fields.computeIfAbsent(
                  attributes.getOrDefault(FieldAttribute.NAME, oid), name -> new Field(attributes));
            }
          }
        });
    return fields.values().stream()
        .sorted(Comparator.comparing(field -> !field.name().equals(idField)))
        .toList();
  }
}
