package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a choice among diseases, drugs, procedures or substances, by the choices themselves.
 */
final class TermListRecogniser implements Recogniser {
  private static final Map<String, String> BY_ENDING =
      Map.of("MH", "some-disease", "CM", "some-drug", "PR", "some-procedure");
  private static final Set<String> OTHER_USES =
      Set.of(
          "doubt",
          "reason",
          "study",
          "death",
          "symptom",
          "findings",
          "AE",
          "not",
          "end",
          "action",
          "result",
          "collection");
  private static final int SAMPLE = 40;

  private final Lexicon lexicon;
  private final ChoiceTerms terms;

  TermListRecogniser(Lexicon lexicon, ChoiceTerms terms) {
    this.lexicon = lexicon;
    this.terms = terms;
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    if (!question.answer.isAny(List.of("choice", "boxes"))
        || question.setting.has("AE")
        || OTHER_USES.stream().anyMatch(question.label.main()::has)) {
      return null;
    }
    List<Reading> choices =
        question.field.choices().values().stream()
            .limit(SAMPLE)
            .filter(text -> terms.termOf("NO-TERM", text) == null)
            .map(lexicon::read)
            .toList();
    for (String domain : List.of("SU", "CM", "PR", "MH")) {
      long known = choices.stream().filter(choice -> isTerm(choice, domain)).count();
      boolean expected =
          question.isIn(domain)
              || (domain.equals("MH")
                  ? question.label.has("diagnosis")
                  : question.label.has("therapy") || isTerm(question.label.main(), domain));
      if (known >= 2 && known * (expected ? 3 : 2) >= choices.size()) {
        Variable target = Topic.variableOf(domain);
        boolean event =
            domain.equals("MH")
                && (question.label.has("recent")
                    || (question.setting.excludesHistory() && !expected));
        boolean subtype =
            question.answer.is("choice")
                && !expected
                && (domain.equals("MH") || known * 4 < choices.size() * 3);
        return event || subtype
            ? Proposal.doubt(
                "The choices are terms, but the label does not say in what role.", List.of(target))
            : Proposal.of(
                target,
                "The choices are terms of " + domain + ", and each one chosen gives a row.");
      }
    }
    return null;
  }

  private static boolean isTerm(Reading choice, String domain) {
    return !choice.has("not")
        && (choice.topics().stream()
                .anyMatch(topic -> topic.domain().equals(domain) && !topic.ambiguous())
            || choice.has(BY_ENDING.getOrDefault(domain, ""))
            || choice.has(domain.equals("MH") ? "disease" : domain));
  }
}
