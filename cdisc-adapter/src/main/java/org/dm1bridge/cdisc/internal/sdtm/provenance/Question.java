package org.dm1bridge.cdisc.internal.sdtm.provenance;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.cdisc.internal.sdtm.row.ChoiceScores;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Expression;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemType;

/** What a form says of one value. Immutable, and compared by identity, since each row has one. */
final class Question {
  static final Question UNKNOWN = new Question("", "", Map.of(), Map.of(), false);

  private static final String FIELD = Fhir.extension("redcap-field");
  private static final String CALCULATION =
      "http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-calculatedExpression";

  final String name;

  /** How it is calculated, or "". */
  final String method;

  /** The text of each choice, by its code. */
  final Map<String, String> choices;

  /** The score that the form states for a choice, by its code. */
  final Map<String, BigDecimal> ordinals;

  final boolean yesOrNo;

  private Question(
      String name,
      String method,
      Map<String, String> choices,
      Map<String, BigDecimal> ordinals,
      boolean yesOrNo) {
    this.name = name;
    this.method = method;
    this.choices = Collections.unmodifiableMap(choices);
    this.ordinals = Map.copyOf(ordinals);
    this.yesOrNo = yesOrNo;
  }

  static Question of(QuestionnaireItemComponent item, String form) {
    Map<String, String> choices = new LinkedHashMap<>();
    Map<String, BigDecimal> ordinals = new HashMap<>();
    for (var option : item.getAnswerOption()) {
      if (option.getValue() instanceof Coding choice) {
        String label = CodeableConcepts.label(new CodeableConcept(choice));
        String code = Objects.requireNonNullElse(choice.getCode(), label);
        choices.put(code, label);
        BigDecimal ordinal = ChoiceScores.ordinalOf(option, choice);
        if (ordinal != null) {
          ordinals.put(code, ordinal);
        }
      } else if (option.hasValue() && option.getValue().hasPrimitiveValue()) {
        choices.put(option.getValue().primitiveValue(), option.getValue().primitiveValue());
      }
    }
    String formula = StringUtils.normalizeSpace(formula(item));
    String method =
        formula.isEmpty()
            ? ""
            : "Calculated by the field %s of the form \"%s\": %s"
                .formatted(item.getLinkId(), form, formula);
    boolean yesOrNo = item.getType() == QuestionnaireItemType.BOOLEAN;
    return new Question(form + " " + item.getLinkId(), method, choices, ordinals, yesOrNo);
  }

  /** A score that a mapping table adds up. */
  static Question sum(List<String> fields, String form) {
    String method =
        "The sum of the fields %s of the form \"%s\". There is no score if one of them is blank."
            .formatted(String.join(", ", fields), form);
    return new Question(form + " " + fields, method, Map.of(), Map.of(), false);
  }

  /** A value of which only the way that it was derived is known. */
  static Question derived(String method) {
    return new Question(method, method, Map.of(), Map.of(), false);
  }

  /** This question with a field map's terms for its choices. An empty term is no choice. */
  Question translated(Map<String, String> terms) {
    if (terms.isEmpty()) {
      return this;
    }
    Map<String, String> texts = new LinkedHashMap<>(choices);
    texts.putAll(terms);
    texts.values().removeIf(String::isEmpty);
    return new Question(name, method, texts, ordinals, false);
  }

  private static String formula(QuestionnaireItemComponent item) {
    Extension calculation = Fhir.find(item, CALCULATION);
    if (calculation != null && calculation.getValue() instanceof Expression expression) {
      return Objects.requireNonNullElse(expression.getExpression(), "the formula is not given.");
    }
    Extension field = Fhir.find(item, FIELD);
    if (field == null) {
      return "";
    }
    if ("calc".equalsIgnoreCase(Fhir.text(field, "type"))) {
      return Objects.requireNonNullElse(Fhir.text(field, "choices"), "the formula is not given.");
    }
    return calculatingTag(Objects.requireNonNullElse(Fhir.text(field, "annotation"), ""));
  }

  /** The action tag with which REDCap calculates a text or date, up to its closing bracket. */
  private static String calculatingTag(String annotation) {
    int start =
        StringUtils.indexOfAny(annotation.toUpperCase(Locale.ROOT), "@CALCTEXT", "@CALCDATE");
    if (start < 0 || start >= annotation.length()) {
      return "";
    }
    int depth = 0;
    char quote = 0;
    for (int i = start; i < annotation.length(); i++) {
      char next = annotation.charAt(i);
      if (quote != 0) {
        quote = next == quote ? 0 : quote;
      } else if (next == '"' || next == '\'') {
        quote = next;
      } else if (next == '(') {
        depth++;
      } else if (next == ')' && --depth == 0) {
        return annotation.substring(start, i + 1);
      }
    }
    return annotation.substring(start);
  }
}
