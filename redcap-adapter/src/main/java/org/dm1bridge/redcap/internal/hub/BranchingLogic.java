package org.dm1bridge.redcap.internal.hub;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.redcap.internal.project.Field;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Questionnaire.EnableWhenBehavior;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemEnableWhenComponent;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemOperator;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Branching logic as enableWhen, where that means the same: comparisons with constants, joined all
 * by "and" or all by "or".
 */
final class BranchingLogic {
  private static final Pattern TERM =
      Pattern.compile(
          "\\G[\\s(]*+\\[(\\w++)(?:\\(([\\w.-]++)\\))?]\\s*+(<>|!=|<=|>=|=|<|>)\\s*+(?:'([^']*+)'|\"([^\"]*+)\"|(-?[\\d.]++))[\\s)]*+(?:(and|or)\\b|$)",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,9}(\\.\\d{1,9})?");

  private BranchingLogic() {}

  /**
   * Gives the item its conditions, if all of the logic fits.
   *
   * @param answered the field of a name, if its answer is in the same response
   */
  static boolean apply(
      QuestionnaireItemComponent item, String logic, Function<String, @Nullable Field> answered) {
    List<QuestionnaireItemEnableWhenComponent> conditions = new ArrayList<>();
    Set<String> joins = new HashSet<>();
    Matcher term = TERM.matcher(logic);
    boolean complete = false;
    while (!complete && term.find()) {
      Field field = answered.apply(term.group(1).toLowerCase(Locale.ROOT));
      String value =
          term.group(4) != null
              ? term.group(4)
              : term.group(5) != null ? term.group(5) : term.group(6);
      QuestionnaireItemEnableWhenComponent condition =
          field == null
              ? null
              : condition(field, term.group(2), term.group(3).replace("<>", "!="), value);
      if (condition == null) {
        return false;
      }
      conditions.add(condition);
      complete = term.group(7) == null;
      if (!complete) {
        joins.add(term.group(7).toLowerCase(Locale.ROOT));
      }
    }
    if (!complete || joins.size() > 1) {
      return false;
    }
    item.setEnableWhen(conditions);
    if (!joins.isEmpty()) {
      item.setEnableBehavior(
          joins.contains("and") ? EnableWhenBehavior.ALL : EnableWhenBehavior.ANY);
    }
    return true;
  }

  private static @Nullable QuestionnaireItemEnableWhenComponent condition(
      Field field, @Nullable String box, String operator, String value) {
    QuestionnaireItemEnableWhenComponent condition =
        new QuestionnaireItemEnableWhenComponent().setQuestion(field.name());
    if (box == null && value.isEmpty() && (operator.equals("=") || operator.equals("!="))) {
      return condition
          .setOperator(QuestionnaireItemOperator.EXISTS)
          .setAnswer(new BooleanType(operator.equals("!=")));
    }
    // In REDCap a blank differs from any value, and FHIR's readers disagree on whether it does.
    Type answer = operator.equals("!=") ? null : answer(field, box, operator.equals("="), value);
    return answer == null
        ? null
        : condition.setOperator(QuestionnaireItemOperator.fromCode(operator)).setAnswer(answer);
  }

  private static @Nullable Type answer(
      Field field, @Nullable String box, boolean equality, String value) {
    return switch (field.kind()) {
      case CHECKBOX ->
          equality && value.equals("1") && field.choices().containsKey(box)
              ? AnswerConverter.coding(field, Objects.requireNonNull(box))
              : null;
      case CHOICE ->
          equality && field.choices().containsKey(value)
              ? AnswerConverter.coding(field, value)
              : null;
      case BOOLEAN ->
          equality && (value.equals("1") || value.equals("0"))
              ? new BooleanType(value.equals("1"))
              : null;
      case INTEGER ->
          NUMBER.matcher(value).matches() && !value.contains(".")
              ? new IntegerType(Integer.parseInt(value))
              : null;
      case NUMBER, CALC ->
          NUMBER.matcher(value).matches() ? new DecimalType(new BigDecimal(value)) : null;
      case TEXT -> equality && !value.isBlank() ? new StringType(value) : null;
      default -> null;
    };
  }
}
