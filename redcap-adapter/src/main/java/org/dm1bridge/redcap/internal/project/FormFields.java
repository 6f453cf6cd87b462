package org.dm1bridge.redcap.internal.project;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dm1bridge.core.spi.fieldmap.FormField;

/** Describes a project's fields for the field map. */
public final class FormFields {
  private FormFields() {}

  /** Every field but the record id, in the dictionary's order, each with the values given. */
  public static List<FormField> of(Project project, Function<Field, List<String>> values) {
    List<FormField> fields = new ArrayList<>();
    for (String form : project.forms()) {
      String section = "";
      for (Field field : project.fieldsOf(form)) {
        String header = Field.plain(field.get(FieldAttribute.SECTION));
        section = header.isEmpty() ? section : header;
        if (!field.equals(project.idField())) {
          fields.add(describe(field, section, values.apply(field)));
        }
      }
    }
    return fields;
  }

  private static FormField describe(Field field, String section, List<String> values) {
    return new FormField(
        field.name(),
        field.form(),
        section,
        field.get(FieldAttribute.TYPE),
        field.get(FieldAttribute.VALIDATION),
        field.plainLabel(),
        Field.plain(field.get(FieldAttribute.NOTE)),
        choicesOf(field),
        field.choices().isEmpty() ? field.get(FieldAttribute.CHOICES) : "",
        field.get(FieldAttribute.MIN),
        field.get(FieldAttribute.MAX),
        field.get(FieldAttribute.BRANCHING),
        field.get(FieldAttribute.ANNOTATION),
        values);
  }

  private static Map<String, String> choicesOf(Field field) {
    Map<String, String> choices = new LinkedHashMap<>();
    String type = field.get(FieldAttribute.TYPE);
    if (type.equals("yesno") || type.equals("truefalse")) {
      choices.put("1", type.equals("yesno") ? "Yes" : "True");
      choices.put("0", type.equals("yesno") ? "No" : "False");
    }
    field.choices().forEach((code, label) -> choices.put(code, Field.plain(label)));
    return choices;
  }
}
