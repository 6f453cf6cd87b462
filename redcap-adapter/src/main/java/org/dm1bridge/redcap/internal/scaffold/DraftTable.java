package org.dm1bridge.redcap.internal.scaffold;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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

/** The starter table of one form. A field without clues gets a row that only describes it. */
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
    sharesObservation =
        fields.stream()
            .anyMatch(
                field ->
                    MappingHints.of(field, terminology.systems())
                        .element()
                        .equals("Observation.code"));
    for (Field field : fields) {
      rows.add(row(field, MappingHints.of(field, terminology.systems())));
    }
    if (constants.isEmpty()) {
      rows.stream()
          .filter(row -> "Observation:*".equals(row.get("resource")))
          .forEach(row -> row.keySet().removeAll(Set.of("resource", "path", "convert", "codes")));
    }
  }

  private Map<String, String> row(Field field, MappingHints clues) throws IOException {
    String validation = field.get(FieldAttribute.VALIDATION);
    Map<String, String> row = new HashMap<>();
    row.put("column", field.name());
    row.put("label", field.plainLabel());
    row.put(
        "type",
        Stream.of(
                field.get(FieldAttribute.TYPE).equals("text") ? validation : "",
                field.kind() == FieldKind.TEXT && !field.get(FieldAttribute.TYPE).equals("notes")
                    ? "text"
                    : field.get(FieldAttribute.TYPE))
            .filter(FormTables::isType)
            .findFirst()
            .orElse("text"));
    row.put(
        "choices",
        field.choices().isEmpty()
            ? field.get(FieldAttribute.CHOICES)
            : ChoiceList.format(field.choices()));
    Stream.of(
            FieldAttribute.REQUIRED,
            FieldAttribute.BRANCHING,
            FieldAttribute.MIN,
            FieldAttribute.MAX,
            FieldAttribute.IDENTIFIER)
        .forEach(part -> row.put(part.name().toLowerCase(Locale.ROOT), field.get(part)));
    if (field.kind() == FieldKind.CHECKBOX && field.choices().isEmpty()) {
      row.put("type", "text");
    }
    String type = elementType(field, clues);
    if (clues.element().equals("Patient.birthDate")
        && field.kind() == FieldKind.DATE
        && taken.add(clues.element())) {
      row.putAll(Map.of("resource", "Patient", "path", "birthDate", "convert", "year-month"));
    } else if (field.is(FieldAttribute.IDENTIFIER) || field.kind() == FieldKind.FILE) {
      row.put("note", "Withheld, as an identifier or a file.");
    } else if (!type.isEmpty()
        && (placeAsObservation(field, clues, type, row) || placeAsAnnotated(clues, type, row))) {
      convert(field, clues, row);
    } else if (!clues.element().isEmpty()) {
      row.put("note", "Its annotation names " + clues.element() + ".");
    }
    return row;
  }

  /**
   * The FHIR type that holds the field's value as it is, or "" if a data manager must choose one.
   */
  private static String elementType(Field field, MappingHints clues) {
    return switch (field.kind()) {
      case INTEGER -> "integer";
      case NUMBER, CALC -> "Quantity";
      case DATE, DATETIME, DATETIME_SECONDS -> "dateTime";
      case BOOLEAN -> "boolean";
      case CHOICE -> "CodeableConcept";
      case TEXT -> clues.ontology().isEmpty() ? "string" : "CodeableConcept";
      default -> "";
    };
  }

  private boolean placeAsObservation(
      Field field, MappingHints clues, String type, Map<String, String> row) {
    Coding concept = clues.concept();
    boolean isValue = clues.element().startsWith("Observation.value") && !sharesObservation;
    if (!isValue
        && (!clues.element().isEmpty() || (concept == null && clues.ontology().isEmpty()))) {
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
  private boolean placeAsAnnotated(MappingHints clues, String type, Map<String, String> row) {
    if (clues.element().isEmpty() || clues.resource().equals("Consent")) {
      return false;
    }
    String stem = CHOICE_ELEMENT.matcher(clues.path()).replaceFirst("");
    String suffix = type.equals("Quantity") ? ".value" : "";
    for (String path : List.of(clues.path(), stem + ".ofType(" + type + ")")) {
      if (holds(clues.resource(), path + suffix, suffix.isEmpty() ? type : "decimal")
          && taken.add(clues.resource() + "." + path)) {
        boolean everyObservation = clues.resource().equals(OBSERVATION) && !sharesObservation;
        row.put("resource", everyObservation ? "Observation:*" : clues.resource());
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

  private void convert(Field field, MappingHints clues, Map<String, String> row)
      throws IOException {
    if (!clues.ontology().isEmpty()) {
      row.putAll(Map.of("convert", "term", "codes", clues.ontology()));
    } else if (field.kind() == FieldKind.CHOICE || field.kind() == FieldKind.BOOLEAN) {
      List<List<String>> list =
          new ArrayList<>(List.of(List.of("value", "label", "system", "code")));
      field
          .choices()
          .forEach(
              (code, label) -> {
                boolean decodes = terminology.systems().decode(code) != null;
                list.add(
                    List.of(
                        code,
                        Field.plain(label),
                        decodes ? "" : field.choiceSystem(),
                        decodes ? "" : code));
              });
      if (field.kind() == FieldKind.BOOLEAN) {
        list.addAll(List.of(List.of("1", "Yes", "", "true"), List.of("0", "No", "", "false")));
      }
      String name = field.name() + "-choices";
      codeLists.put(name, csv(list));
      row.putAll(Map.of("convert", "code", "codes", name, "choices", ""));
    }
  }

  public void addStatus(String form, String title, boolean repeats) {
    rows.add(
        Map.of(
            "column",
            form + ExportColumn.STATUS_SUFFIX,
            "label",
            title,
            "type",
            repeats ? "repeating" : "single"));
  }

  public int mapped() {
    return (int) rows.stream().filter(row -> row.containsKey("path")).count();
  }

  /** The text of each code list that the table names. */
  public Map<String, String> codeLists() {
    return codeLists;
  }

  public String text() throws IOException {
    return csv(
        Stream.concat(
                Stream.of(HEADER),
                Stream.concat(rows.stream(), constants.stream())
                    .map(row -> HEADER.stream().map(name -> row.getOrDefault(name, "")).toList()))
            .toList());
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
