package org.dm1bridge.core.engine;

import static org.apache.commons.lang3.StringUtils.isBlank;
import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.jspecify.annotations.Nullable;

/**
 * Reads from the study's Questionnaires what they say of the REDCap forms that they were made from.
 */
final class RedcapForms {
  private static final String FORM = Fhir.extension("redcap-form");
  private static final String FIELD = Fhir.extension("redcap-field");

  private RedcapForms() {}

  /** The form's name, or "" if the Questionnaire is of no REDCap form. */
  static String nameOf(Questionnaire form) {
    return text(Fhir.find(form, FORM), "name");
  }

  /** Whether it is a REDCap form that had no mapping table. */
  static boolean lacksTable(Questionnaire form) {
    return text(Fhir.find(form, FORM), "mapped").equals("false");
  }

  /** The fields of a REDCap form, without values. */
  static List<FormField> fieldsOf(Questionnaire form) {
    List<FormField> fields = new ArrayList<>();
    String section = "";
    for (QuestionnaireItemComponent item : form.getItem()) {
      Extension about = Fhir.find(item, FIELD);
      if (about == null || isBlank(item.getLinkId())) {
        continue;
      }
      Map<String, String> choices = new LinkedHashMap<>();
      for (var option : item.getAnswerOption()) {
        if (option.getValue() instanceof Coding choice && isNotBlank(choice.getCode())) {
          choices.put(choice.getCode(), Objects.requireNonNullElse(choice.getDisplay(), ""));
        }
      }
      section = text(about, "section").isEmpty() ? section : text(about, "section");
      fields.add(
          new FormField(
              item.getLinkId(),
              nameOf(form),
              section,
              text(about, "type"),
              text(about, "validation"),
              Objects.requireNonNullElse(item.getText(), ""),
              text(about, "note"),
              choices,
              "",
              text(about, "min"),
              text(about, "max"),
              text(about, "branching"),
              text(about, "annotation"),
              List.of()));
    }
    return fields;
  }

  private static String text(@Nullable Extension about, String name) {
    return about == null ? "" : Objects.requireNonNullElse(Fhir.text(about, name), "");
  }
}
