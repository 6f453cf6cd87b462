package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.jspecify.annotations.Nullable;

/** Gives a field for "less than" or "greater than" the target of the result that it qualifies. */
final class ComparatorReview {
  /** The list of {@code choices.csv} that has the signs in words. */
  static final String SIGNS = "COMPARATOR";

  private static final Map<String, String> SYMBOLS =
      Map.of(
          "<", "<", "<=", "<=", "≤", "<=", "=<", "<=", ">", ">", ">=", ">=", "≥", ">=", "=", "=");
  private static final Set<String> IDLE =
      Set.of("filler", "asked", "result", "blood", "specimen", "below", "above");
  private static final String UNPLACED =
      "It seems to be a comparator. Give it the target of its result, which is otherwise taken as exact.";
  private static final int REACH = 4;

  private final ChoiceTerms terms;
  private final TestRecogniser tests;

  ComparatorReview(ChoiceTerms terms, TestRecogniser tests) {
    this.terms = terms;
    this.tests = tests;
  }

  /** The sign of a choice such as "≤", "less than" or "< (below)", or null. */
  static @Nullable String signOf(ChoiceTerms terms, String choice) {
    String text = choice.replace("&lt;", "<").replace("&gt;", ">").strip();
    String symbol = SYMBOLS.get(StringUtils.deleteWhitespace(text));
    return symbol != null || StringUtils.containsAny(text, "0123456789")
        ? symbol
        : terms.termOf(SIGNS, StringUtils.strip(text, "<>=≤≥() "));
  }

  void review(List<Question> form) {
    List<Question> results =
        form.stream()
            .filter(one -> one.proposal.is("--ORRES") && one.field.choices().isEmpty())
            .toList();
    for (Question question : results.isEmpty() ? List.<Question>of() : form) {
      String list =
          question.aboutAnother || question.proposal.basis() == Basis.DECLARED
              ? ""
              : listOf(question);
      if (!list.isEmpty()) {
        Question owner = ownerOf(question, results);
        if (owner == null) {
          question.proposal = Proposal.blank(UNPLACED);
        } else if (results.stream()
            .anyMatch(
                other ->
                    !other.equals(owner)
                        && other.proposal.targets().equals(owner.proposal.targets()))) {
          question.proposal =
              Proposal.blank(
                  "It seems to be the comparator of "
                      + owner.field.name()
                      + ", but the form has several results of that test, and the target cannot say which.");
        } else if (list.equals(SIGNS) && isTiedOnlyByLabel(question, owner)) {
          question.proposal = Proposal.doubt(UNPLACED, owner.proposal.targets());
        } else {
          question.proposal =
              Proposal.of(
                      owner.proposal.targets(),
                      "It is the comparator of " + owner.field.name() + ".")
                  .withList(list);
          question.qualifies = owner;
        }
      }
    }
  }

  private boolean isTiedOnlyByLabel(Question question, Question owner) {
    return !tests.testsIn(question, question.label).isEmpty()
        && !ResultOwners.sharesStem(question, owner)
        && !question.parents.contains(owner);
  }

  private String listOf(Question question) {
    if (question.answer.isAny(List.of("yesno", "flag"))) {
      Reading label = question.label;
      Reading rest = label.without(phrase -> phrase.topicIn("LB") != null);
      boolean plain =
          rest.phrases().stream().allMatch(phrase -> phrase.isAny(IDLE)) && !hasThreshold(label);
      boolean below = label.has("below") || label.text().contains("<");
      boolean above = label.has("above") || label.text().contains(">");
      return !plain || below == above || label.text().contains("=")
          ? ""
          : below ? "BELOW" : "ABOVE";
    }
    List<String> signs =
        question.field.choices().values().stream().map(choice -> signOf(terms, choice)).toList();
    return question.answer.is("choice")
            && signs.size() > 1
            && signs.stream().allMatch(Objects::nonNull)
        ? SIGNS
        : "";
  }

  /** "CRP below 5" is a question of its own. */
  private static boolean hasThreshold(Reading label) {
    return IntStream.range(0, label.text().length())
        .filter(at -> Character.isDigit(label.text().charAt(at)))
        .anyMatch(
            at ->
                label.phrases().stream()
                    .noneMatch(phrase -> phrase.start() <= at && at < phrase.end()));
  }

  private @Nullable Question ownerOf(Question question, List<Question> results) {
    List<Topic> named = tests.testsIn(question, question.label);
    List<Question> fitting =
        results.stream()
            .filter(result -> named.isEmpty() || named.contains(result.proposal.topic()))
            .toList();
    List<Question> near =
        Stream.concat(question.above(REACH).stream(), question.below(REACH).stream()).toList();
    List<Question> beside =
        Stream.concat(question.above(1).stream(), question.below(1).stream())
            .filter(other -> other.answer.isAny(List.of("number", "text")))
            .toList();
    boolean namedAfterOther =
        question.form.stream().anyMatch(other -> ResultOwners.extendsName(question, other));
    List<Predicate<Question>> ties =
        List.of(
            result -> ResultOwners.extendsName(question, result),
            result -> !named.isEmpty() && near.contains(result),
            result ->
                !namedAfterOther
                    && near.contains(result)
                    && ResultOwners.sharesStem(question, result),
            question.parents::contains,
            result ->
                !namedAfterOther
                    && beside.contains(result)
                    && (beside.size() == 1 || result.proposal.topic() == null));
    for (Predicate<Question> tie : ties) {
      List<Question> tied = fitting.stream().filter(tie).toList();
      if (tied.size() == 1) {
        return tied.get(0);
      }
    }
    return null;
  }
}
