package org.dm1bridge.redcap.internal.scaffold;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.hl7.fhir.r4.model.Coding;

/** The starter table of one form. A field without hints gets a row that only describes it. */
public final class DraftTable {
  private static final String OBSERVATION = "Observation";
  private static final List<String> HEADER =
      Stream.of(
              List.of("column", "resource", "path", "convert", "codes", "value", "direction"),
              FormMappings.FIELD_HEADERS,
              List.of("note"))
          .flatMap(List::stream)
          .toList();
  private static final Pattern CHOICE_ELEMENT =
      Pattern.compile("(?:\\[x]|DateTime|Date|String|CodeableConcept|Boolean|Integer)$");

  private final Terminology terminology;
  private final List<Map<String, String>> rows = new ArrayList<>();
  private final List<Map<String, String>> constants = new ArrayList<>();
  private final Map<String, String> codeLists = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final boolean sharesObservation;

  public DraftTable(List<Field> fields, Terminology terminology) throws IOException {
    this.terminology = terminology;
    List<MappingHints> hints =
        fields.stream().map(field -> MappingHints.of(field, terminology.systems())).toList();
    sharesObservation =
        hints.stream().map(MappingHints::element).anyMatch("Observation.code"::equals);
    for (int i = 0; i < fields.size(); i++) {
      rows.add(row(fields.get(i), hints.get(i)));
    }
    if (constants.isEmpty()) {
      rows.stream()
          .filter(row -> "Observation:*".equals(row.get("resource")))
          .forEach(row -> row.keySet().removeAll(Set.of("resource", "path", "convert", "codes")));
    }
  }

  private Map<String, String> row(Field field, MappingHints hints) throws IOException {
    Map<String, String> row = new HashMap<>();
    row.put("column", field.name());
    row.put("label", field.plainLabel());
    row.put("type", tableType(field));
    row.put(
        "choices",
        field.choices().isEmpty()
            ? field.get(FieldAttribute.CHOICES)
            : ChoiceList.format(field.choices()));
    row.put("required", field.get(FieldAttribute.REQUIRED));
    row.put("branching", field.get(FieldAttribute.BRANCHING));
    row.put("min", field.get(FieldAttribute.MIN));
    row.put("max", field.get(FieldAttribute.MAX));
    row.put("identifier", field.get(FieldAttribute.IDENTIFIER));
    String type = elementType(field, hints);
    if (hints.element().equals("Patient.birthDate")
        && field.kind() == FieldKind.DATE
        && taken.add(hints.element())) {
      row.putAll(Map.of("resource", "Patient", "path", "birthDate", "convert", "year-month"));
    } else if (field.is(FieldAttribute.IDENTIFIER) || field.kind() == FieldKind.FILE) {
      row.put("note", "Withheld, as an identifier or a file.");
    } else if (!type.isEmpty()
        && (placeAsObservation(field, hints, type, row) || placeAsAnnotated(hints, type, row))) {
      convert(field, hints, row);
    } else if (!hints.element().isEmpty()) {
      row.put("note", "Its annotation names " + hints.element() + ".");
    }
    return row;
  }

  /** The table's {@code type}: a text field's validation, or else the field's type. */
  private static String tableType(Field field) {
    String type = field.get(FieldAttribute.TYPE);
    String validation = field.get(FieldAttribute.VALIDATION);
    if (type.equals("text") && FormTables.isType(validation)) {
      return validation;
    }
    boolean isText =
        field.kind() == FieldKind.TEXT
            ? !type.equals("notes")
            : field.kind() == FieldKind.CHECKBOX && field.choices().isEmpty();
    return isText || !FormTables.isType(type) ? "text" : type;
  }

  /**
   * The FHIR type that holds the field's value as it is, or "" if a data manager must choose one.
   */
  private static String elementType(Field field, MappingHints hints) {
    return switch (field.kind()) {
      case INTEGER -> "integer";
      case NUMBER, CALC -> "Quantity";
      case DATE, DATETIME, DATETIME_SECONDS -> "dateTime";
      case BOOLEAN -> "boolean";
      case CHOICE -> "CodeableConcept";
      case TEXT -> hints.ontology().isEmpty() ? "string" : "CodeableConcept";
      default -> "";
    };
  }

  private boolean placeAsObservation(
      Field field, MappingHints hints, String type, Map<String, String> row) {
    Coding concept = hints.concept();
    boolean isValue = hints.element().startsWith("Observation.value") && !sharesObservation;
    if (!isValue
        && (!hints.element().isEmpty() || (concept == null && hints.ontology().isEmpty()))) {
      return false;
    }
    String slot = OBSERVATION + ":" + field.name().replace('_', '-');
    CodeSystems.Entry system =
        concept == null ? null : terminology.systems().withUrl(concept.getSystem());
    String code =
        concept == null || system == null
            ? Field.SYSTEM + "#" + field.name()
            : system.name() + "#" + concept.getCode();
    row.put("resource", slot);
    row.put("path", "value.ofType(" + type + ")" + (type.equals("Quantity") ? ".value" : ""));
    row.put(
        "note",
        type.equals("Quantity")
            ? "Add its unit: the path value.ofType(Quantity).code, with a UCUM code as the value."
            : "");
    constants.add(
        Map.of("resource", slot, "path", "code", "value", code + "|" + field.plainLabel()));
    constants.add(
        Map.of("resource", slot, "path", "status", "value", "final", "direction", "to-fhir"));
    return true;
  }

  /** Consent is never drafted: a guess at what its answers mean would decide who is withheld. */
  private boolean placeAsAnnotated(MappingHints hints, String type, Map<String, String> row) {
    if (hints.element().isEmpty() || hints.resource().equals("Consent")) {
      return false;
    }
    String stem = CHOICE_ELEMENT.matcher(hints.path()).replaceFirst("");
    String suffix = type.equals("Quantity") ? ".value" : "";
    for (String path : List.of(hints.path(), stem + ".ofType(" + type + ")")) {
      if (holds(hints.resource(), path + suffix, suffix.isEmpty() ? type : "decimal")
          && taken.add(hints.resource() + "." + path)) {
        boolean everyObservation = hints.resource().equals(OBSERVATION) && !sharesObservation;
        row.put("resource", everyObservation ? "Observation:*" : hints.resource());
        row.put("path", path + suffix);
        return true;
      }
    }
    return false;
  }

  private boolean holds(String resource, String path, String type) {
    try {
      TableRow row =
          new TableRow(
              "",
              1,
              Map.of("column", 0, "resource", 1, "path", 2, "convert", 3, "codes", 4),
              List.of("field", resource, path, type.equals("CodeableConcept") ? "label" : "", ""));
      MappingTable table =
          MappingTable.compile(
              "draft",
              List.of(row),
              terminology,
              new MappingTable.Dialect(ConverterRegistry.standard(), List.of(), name -> name));
      return table.slots().stream()
          .flatMap(slot -> slot.rules().stream())
          .map(MappingRule::path)
          .anyMatch(
              element ->
                  element != null && element.isWritable() && element.type().name().equals(type));
    } catch (BridgeException noSuchElement) {
      return false;
    }
  }

  private void convert(Field field, MappingHints hints, Map<String, String> row)
      throws IOException {
    if (!hints.ontology().isEmpty()) {
      row.putAll(Map.of("convert", "term", "codes", hints.ontology()));
    } else if (field.kind() == FieldKind.CHOICE || field.kind() == FieldKind.BOOLEAN) {
      List<List<String>> list =
          new ArrayList<>(List.of(List.of("value", "label", "system", "code")));
      for (Map.Entry<String, String> choice : field.choices().entrySet()) {
        String code = choice.getKey();
        boolean decodes = terminology.systems().decode(code) != null;
        String system = decodes ? "" : field.choiceSystem();
        list.add(List.of(code, Field.plain(choice.getValue()), system, decodes ? "" : code));
      }
      if (field.kind() == FieldKind.BOOLEAN) {
        list.addAll(List.of(List.of("1", "Yes", "", "true"), List.of("0", "No", "", "false")));
      }
      String name = field.name() + "-choices";
      codeLists.put(name, csv(list));
      row.putAll(Map.of("convert", "code", "codes", name, "choices", ""));
    }
  }

  public void addStatus(String form, String title, boolean repeats) {
    String type = repeats ? "repeating" : "single";
    rows.add(Map.of("column", form + ExportColumn.STATUS_SUFFIX, "label", title, "type", type));
  }

  public int mapped() {
    return (int) rows.stream().filter(row -> row.containsKey("path")).count();
  }

  /** The text of each code list that the table names. */
  public Map<String, String> codeLists() {
    return codeLists;
  }

  public String text() throws IOException {
    List<List<String>> lines = new ArrayList<>(List.of(HEADER));
    Stream.concat(rows.stream(), constants.stream())
        .forEach(
            row -> lines.add(HEADER.stream().map(name -> row.getOrDefault(name, "")).toList()));
    return csv(lines);
  }

  private static String csv(List<List<String>> lines) throws IOException {
    StringBuilder text = new StringBuilder();
    try (CsvWriter csv = new CsvWriter(text)) {
      for (List<String> line : lines) {
        csv.row(line);
      }
    }
    return text.toString();
  }
}
