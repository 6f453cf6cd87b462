package org.dm1bridge.redcap.internal.output;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * Writes RareLink's field annotations from the mapping tables: a field's code, choices and FHIR
 * element.
 */
public final class RareLinkAnnotations {
  private final FormTables tables;
  private final Terminology terminology;

  private RareLinkAnnotations(FormTables tables, Terminology terminology) {
    this.tables = tables;
    this.terminology = terminology;
  }

  /** The dictionary of every form that has a table, with annotations. */
  public static Project annotated(FormTables tables, Terminology terminology) {
    RareLinkAnnotations annotations = new RareLinkAnnotations(tables, terminology);
    Project project = tables.project();
    List<Field> fields = new ArrayList<>(List.of(project.idField()));
    for (Field field : project.fields().subList(1, project.fields().size())) {
      fields.add(field.with(FieldAttribute.ANNOTATION, annotations.of(field)));
    }
    return new Project(fields, project.layout());
  }

  private String of(Field field) {
    Set<String> elements = new LinkedHashSet<>();
    Set<String> concepts = new LinkedHashSet<>();
    List<CodeList> lists = new ArrayList<>();
    for (ResourceSlot slot : tables.table(field.form()).slots()) {
      for (MappingRule rule : slot.rules()) {
        if (rule.column().equals(field.name())
            && rule.path() != null
            && rule.direction() != Direction.FROM_FHIR
            && rule.direction() != Direction.IMPLIED
            && rule.direction() != Direction.DEFAULT) {
          String path = rule.row().get("path");
          elements.add(slot.type() + (path.equals("$this") ? "" : "." + path));
          concepts.addAll(path.startsWith("value.") ? constantCodes(slot) : List.of());
          if (rule.row().get("convert").equals("code")) {
            lists.add(terminology.list(rule.row().get("codes")));
          }
        }
      }
    }
    Coding named = terminology.systems().decode(field.name());
    String variable =
        named != null
            ? curie(named.getSystem(), named.getCode())
            : concepts.size() == 1 ? concepts.iterator().next() : field.name();
    StringBuilder text = new StringBuilder("Variable:\n" + variable + " | " + field.plainLabel());
    if (!field.choices().isEmpty()) {
      text.append("\nChoices:");
      field
          .choices()
          .forEach((code, label) -> text.append("\n- " + choice(code, lists) + " | " + label));
    }
    if (elements.isEmpty()) {
      elements.add("QuestionnaireResponse.item.where(linkId = '" + field.name() + "').answer");
    }
    text.append("\nVersion(s):\n- HL7 FHIR v4.0.1\nMapping:");
    elements.forEach(element -> text.append("\n- HL7 FHIR Expression v4.0.1: ").append(element));
    return text.toString();
  }

  private List<String> constantCodes(ResourceSlot slot) {
    return slot.rules().stream()
        .map(MappingRule::row)
        .filter(row -> row.get("path").equals("code") && row.get("value").contains("#"))
        .map(row -> row.get("value").split("[#|]", -1))
        .map(parts -> curie(terminology.systems().url(parts[0]), parts[1]))
        .toList();
  }

  private String choice(String value, List<CodeList> lists) {
    Coding spelt = terminology.systems().decode(value);
    if (spelt != null) {
      return curie(spelt.getSystem(), spelt.getCode());
    }
    return lists.stream()
        .map(list -> list.withValue(value))
        .filter(choice -> choice != null && !choice.system().isEmpty())
        .map(choice -> curie(choice.system(), choice.code()))
        .findFirst()
        .orElse(value);
  }

  private String curie(@Nullable String system, String code) {
    CodeSystems.Entry known = terminology.systems().withUrl(system);
    return known == null || code.contains(":")
        ? code
        : known.name().toUpperCase(Locale.ROOT) + ":" + code;
  }
}
