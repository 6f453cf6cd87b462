package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Leaves blank what is not a fact about the subject: other people, copies and eligibility criteria.
 */
final class ScopeRecogniser implements Recogniser {
  private static final Pattern COPY = Pattern.compile("\\s*+(?:\\[[\\w-]++\\]){1,3}\\s*+");
  private static final Pattern TEXT_COPY = Pattern.compile("@CALCTEXT\\(" + COPY + "\\)");

  private final boolean childIsSubject;

  ScopeRecogniser(boolean childIsSubject) {
    this.childIsSubject = childIsSubject;
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    question.aboutAnother =
        mentions(question, "relative")
            || (!childIsSubject && mentions(question, "child"))
            || question.parents.stream().anyMatch(ScopeRecogniser::opensAnother);
    if (question.aboutAnother) {
      return Proposal.blank("It seems to be about another person than the subject.");
    }
    if (COPY.matcher(question.field.formula()).matches()
        || TEXT_COPY.matcher(question.field.annotation()).find()) {
      return Proposal.blank("It only repeats another field.");
    }
    boolean criterion = question.setting.has("eligibility") || question.name.has("eligibility");
    return criterion && question.answer.isAny(List.of("yesno", "flag", "boxes"))
        ? Proposal.blank("It seems to be a criterion of eligibility.")
        : null;
  }

  /** "Who fills this in?" may name a proxy, and still open questions about the subject. */
  private static boolean opensAnother(Question parent) {
    return parent.aboutAnother && !parent.label.has("doubt");
  }

  private static boolean mentions(Question question, String person) {
    Reading label = question.label;
    if (label.topics().stream().anyMatch(topic -> topic.domain().equals("LB"))) {
      label = label.without(phrase -> phrase.is("percent"));
    }
    boolean shortAside = label.phrases().stream().filter(Phrase::aside).count() <= 2;
    return question.setting.has(person)
        || question.name.has(person)
        || (shortAside ? label : label.main()).has(person);
  }
}
