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
          "denial",
          "end",
          "action",
          "result",
          "collection");
  private static final Set<String> EVENT_WORDS =
      Set.of(
          "filler",
          "asked",
          "now",
          "child",
          "AE",
          "CE",
          "symptom",
          "findings",
          "event",
          "specify",
          "main",
          "and",
          "with",
          "other",
          "timepoint",
          "recent",
          "start",
          "suffer",
          "hospital",
          "admitted",
          "HO",
          "PR",
          "therapy",
          "span",
          "diagnosis");
  private static final int SAMPLE = 40;

  private final Lexicon lexicon;
  private final ChoiceTerms terms;

  TermListRecogniser(Lexicon lexicon, ChoiceTerms terms) {
    this.lexicon = lexicon;
    this.terms = terms;
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    if (!question.answer.isAny(List.of("choice", "boxes"))) {
      return null;
    }
    String events = eventsAskedFor(question);
    if (events == null
        && (question.setting.has("AE")
            || OTHER_USES.stream().anyMatch(question.label.main()::has))) {
      return null;
    }
    List<Reading> choices =
        question.field.choices().values().stream()
            .limit(SAMPLE)
            .filter(text -> terms.termOf("NO-TERM", text) == null)
            .map(lexicon::read)
            .toList();
    if (events != null) {
      long known =
          choices.stream().filter(choice -> isTerm(choice, "CE") || isTerm(choice, "MH")).count();
      return known >= 2 && known * 3 >= choices.size() ? termsOf(events) : null;
    }
    for (String domain : List.of("SU", "CM", "PR", "MH")) {
      long known = choices.stream().filter(choice -> isTerm(choice, domain)).count();
      boolean expected =
          question.isIn(domain)
              || (domain.equals("MH")
                  ? question.label.has("diagnosis")
                  : question.label.has("therapy") || isTerm(question.label.main(), domain));
      // Under a class of drugs, one known drug vouches for the others.
      boolean drugClass = domain.equals("CM") && isTerm(question.label.main(), domain);
      if (known >= (drugClass && !question.answer.is("graded") ? 1 : 2)
          && known * (expected ? 3 : 2) >= choices.size()) {
        Variable target = Topic.variableOf(domain);
        boolean event =
            domain.equals("MH")
                && (question.label.has("recent")
                    || (question.setting.excludesHistory() && !expected));
        boolean subtype =
            question.answer.is("choice")
                && !expected
                && (domain.equals("MH") || known * 4 < choices.size() * 3L);
        return event || subtype
            ? Proposal.doubt(
                "The choices are terms, but the label does not say in what role.", List.of(target))
            : termsOf(domain);
      }
    }
    return null;
  }

  private static Proposal termsOf(String domain) {
    return Proposal.of(
        Topic.variableOf(domain),
        "The choices are terms of " + domain + ", and each one chosen gives a row.");
  }

  /** AE or CE, if the label asks which adverse events, symptoms or complications there were. */
  private static @Nullable String eventsAskedFor(Question question) {
    Reading label = question.label.main();
    boolean plain =
        label.phrases().stream().filter(phrase -> !phrase.isAny(EVENT_WORDS)).count() <= 1
            && label.phrases().stream()
                .allMatch(phrase -> phrase.isAny(EVENT_WORDS) || phrase.meanings().isEmpty());
    if (!plain || question.setting.has("instrument") || label.has("doubt")) {
      return null;
    }
    if (label.has("AE")) {
      return "AE";
    }
    return (label.has("CE") || label.has("symptom")) && !question.setting.has("AE") ? "CE" : null;
  }

  private static boolean isTerm(Reading choice, String domain) {
    return !choice.has("not")
        && (choice.topics().stream()
                .anyMatch(topic -> topic.domain().equals(domain) && !topic.ambiguous())
            || choice.has(BY_ENDING.getOrDefault(domain, ""))
            || choice.has(domain.equals("MH") ? "disease" : domain));
  }
}
