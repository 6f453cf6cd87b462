package org.dm1bridge.cdisc.internal.sdtm.row;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.jspecify.annotations.Nullable;

/**
 * Finds the score of a choice where the source gives one. A code that happens to be a number is
 * none: the third choice may well be stage II.
 */
public final class ChoiceScores {
  private static final String ORDINAL = "http://hl7.org/fhir/StructureDefinition/ordinalValue";
  private static final String SCORING = Fhir.extension("scoring-algorithm");
  private static final String FIELD = Fhir.extension("redcap-field");

  /** A number that opens a label, as in "2 - Often", unless it opens a range or a quantity. */
  private static final Pattern LEADING =
      Pattern.compile(
          "[(\\[]?([+-]?\\d++(?:\\.\\d++)?+)(?![\\p{L}+%])(?!\\s*+(?:[-–/,:]|\\p{L}{1,3}\\s)?\\s*+\\d)");

  /** A number in brackets that ends a label, as in "Often (2)" and "Often (2 points)". */
  private static final Pattern TRAILING =
      Pattern.compile("[(\\[]([+-]?\\d++(?:\\.\\d++)?+)(?: \\p{L}++)?[)\\]]$");

  /** A field in a REDCap calculation, with any comparison on either side of it. */
  private static final Pattern OPERAND =
      Pattern.compile("([=<>]\\s*+)?(?:\\[[\\w-]++\\](?=\\[))?+\\[(\\w++)\\](\\s*+[=<>!])?");

  private ChoiceScores() {}

  /** The items whose codes a form's scoring or a calculated field computes with. */
  static Set<String> scoredBy(Questionnaire form) {
    Set<String> items = new HashSet<>();
    for (Extension scoring : Elements.extensions(form)) {
      if (SCORING.equals(scoring.getUrl())) {
        scoring.getExtension().stream()
            .filter(part -> "parameter".equals(part.getUrl()) && part.hasValue())
            .forEach(part -> items.add(part.getValue().primitiveValue()));
      }
    }
    Elements.walk(
        form,
        QuestionnaireItemComponent.class,
        item -> {
          Extension field =
              item.hasReadOnly() && Fhir.isTrue(item.getReadOnlyElement())
                  ? Fhir.find(item, FIELD)
                  : null;
          String formula = field == null ? null : Fhir.text(field, "choices");
          Matcher operand = OPERAND.matcher(Objects.requireNonNullElse(formula, ""));
          while (operand.find()) {
            if (operand.group(1) == null && operand.group(3) == null) {
              items.add(operand.group(2));
            }
          }
        });
    return items;
  }

  /** The ordinal value that an answer, an option or its coding states, or null. */
  public static @Nullable BigDecimal ordinalOf(Element holder, Coding choice) {
    Extension ordinal = Fhir.find(choice, ORDINAL);
    ordinal = ordinal != null ? ordinal : Fhir.find(holder, ORDINAL);
    return ordinal == null || !ordinal.hasValue()
        ? null
        : SdtmDecimals.parse(Objects.requireNonNullElse(ordinal.getValue().primitiveValue(), ""));
  }

  /** Whether a label shows this number as its score. */
  public static boolean shows(String label, BigDecimal code) {
    Matcher leading = LEADING.matcher(label);
    if (leading.lookingAt() && new BigDecimal(leading.group(1)).compareTo(code) == 0) {
      return true;
    }
    Matcher trailing = TRAILING.matcher(label);
    return (label.endsWith(")") || label.endsWith("]"))
        && trailing.find()
        && new BigDecimal(trailing.group(1)).compareTo(code) == 0;
  }
}
