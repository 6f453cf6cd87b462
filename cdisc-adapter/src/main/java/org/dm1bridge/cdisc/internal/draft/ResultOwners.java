package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.jspecify.annotations.Nullable;

/** Tells which result a unit, a "not done" or a comparator belongs to, by names and by order. */
final class ResultOwners {
  private static final int REACH = 8;
  private static final int NEAR = 3;

  private final TestRecogniser tests;

  ResultOwners(TestRecogniser tests) {
    this.tests = tests;
  }

  /**
   * Whether the names are as hb and hb_unit, or as hb_value and hb_unit, but not as lab_hb and
   * lab_date.
   */
  static boolean sharesStem(Question question, Question anchor) {
    if (extendsName(question, anchor)) {
      return true;
    }
    String stem = StringUtils.substringBeforeLast(anchor.field.name(), "_") + "_";
    List<Phrase> parts = anchor.name.phrases();
    return question.field.name().startsWith(stem)
        && parts.size() > 1
        && !parts.get(parts.size() - 1).isUnknown()
        && parts.get(parts.size() - 1).meanings().stream().allMatch(Meaning::isCue);
  }

  static boolean extendsName(Question question, Question anchor) {
    String name = question.field.name();
    return name.startsWith(anchor.field.name() + "_") || name.endsWith("_" + anchor.field.name());
  }

  /** The field below that this one is named after, unless one above has a better claim. */
  @Nullable Question namesakeBelow(Question question) {
    int above =
        question.above(REACH).stream()
            .filter(other -> extendsName(question, other))
            .mapToInt(other -> other.field.name().length())
            .max()
            .orElse(0);
    boolean free =
        !question.answer.is("when")
            && question.above(REACH).stream().noneMatch(other -> sharesStem(question, other));
    return question.below(REACH).stream()
        .filter(
            other ->
                extendsName(question, other)
                    ? other.field.name().length() > above
                    : free && sharesStem(question, other) && testOf(other) != null)
        .findFirst()
        .orElse(null);
  }

  /** The test whose result a field is, even if its turn to be recognised has not come. */
  @Nullable Topic testOf(Question question) {
    Proposal proposal = tests.recognise(question);
    return proposal != null && proposal.is("--ORRES") ? proposal.topic() : null;
  }

  /** Whether the field's name has a test, and not this one. */
  boolean namesAnother(Question question, Topic test) {
    List<Topic> named = tests.testsIn(question, question.name);
    return !named.isEmpty() && !named.contains(test);
  }

  /**
   * Whether a field plainly follows its result. Between two results it may belong to either, so the
   * names must tell, or else the first and the last field with its label.
   */
  boolean follows(Question question, Question anchor, boolean isUnit) {
    Question next = resultAmong(question.below(NEAR));
    if (next != null) {
      int lead = sharedLetters(question, anchor) - sharedLetters(question, next);
      boolean named = Stream.of(anchor, next).anyMatch(result -> isLettered(question, result));
      if (Math.abs(lead) > (named ? 0 : 1)) {
        return lead > 0;
      }
      if (isUnit && anchor.unit.isEmpty() != next.unit.isEmpty() && anchor.proposal.is("--ORRES")) {
        return anchor.unit.isEmpty();
      }
    }
    List<Question> alike =
        question.form.stream()
            .filter(
                other ->
                    other.field.section().equals(question.field.section())
                        && other.field.label().equals(question.field.label()))
            .toList();
    boolean opens =
        alike.get(0).above(NEAR).stream()
            .noneMatch(other -> other.proposal.topic() != null || other.answer.is("number"));
    return !opens && resultAmong(alike.get(alike.size() - 1).below(NEAR)) == null;
  }

  private @Nullable Question resultAmong(List<Question> questions) {
    return questions.stream().filter(other -> testOf(other) != null).findFirst().orElse(null);
  }

  /** Whether the names are as hb and hbu, but not as lab1 and lab10. */
  private static boolean isLettered(Question question, Question result) {
    String name = question.field.name();
    return name.startsWith(result.field.name())
        && StringUtils.isAlpha(name.substring(result.field.name().length()));
  }

  private static int sharedLetters(Question one, Question other) {
    return StringUtils.getCommonPrefix(one.field.name(), other.field.name()).length();
  }
}
