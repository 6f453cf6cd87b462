package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/** Recognises "Other, specify" and "If yes, which?", by the question that they follow. */
final class SpecifyRecogniser implements Recogniser {
  private static final Set<String> ASKING =
      Set.of("specify", "other", "name", "describe", "explain");
  private static final Set<String> ALLOWED =
      Set.of(
          "filler",
          "asked",
          "now",
          "specify",
          "other",
          "name",
          "disease",
          "diagnosis",
          "taking",
          "therapy",
          "describe",
          "race",
          "ethnicity",
          "and",
          "main",
          "MH",
          "CM",
          "PR",
          "AE",
          "event",
          "explain",
          "reply",
          "brief");
  private static final Set<String> LISTS = Set.of("MH", "CM", "PR", "SU");

  private static final Set<String> NARROWING =
      Set.of(
          "past",
          "concomitant",
          "degree",
          "timepoint",
          "symptom",
          "CE",
          "SU",
          "status",
          "done",
          "not");
  private static final int MOST_UNKNOWN = 3;
  private final ChoiceTerms terms;

  SpecifyRecogniser(ChoiceTerms terms) {
    this.terms = terms;
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    Reading label = question.label.main();
    if (!question.answer.isAny(List.of("text", "notes", "search")) || question.answer.is("when")) {
      return null;
    }
    boolean asks = label.phrases().stream().anyMatch(phrase -> phrase.isAny(ASKING));
    for (Question parent : question.parents.isEmpty() ? question.above(1) : question.parents) {
      Variable target = parent.proposal.variable();
      if (!addsNothing(label, parent) && !asksForOtherTerm(question, label, parent)) {
        continue;
      }
      if (target == null) {
        String domain =
            asks && !label.has("explain") && parent.answer.is("yesno")
                ? listAskedFor(parent)
                : null;
        if (domain != null) {
          return namesTermOf(domain, parent);
        }
        continue;
      }
      String name = parent.field.name();
      if (isOpenedByOther(question, parent, asks)) {
        boolean free =
            parent.proposal.namesRows()
                || parent.proposal.is("--ORRES")
                || parent.proposal.is("--ORRESU")
                || parent.proposal.is("--INDC");
        return free
            ? Proposal.of(target, "It specifies the choice \"other\" of " + name + ".")
            : Proposal.doubt(
                "It specifies the choice \"other\" of "
                    + name
                    + " in free text, and the variable takes controlled terms.",
                List.of(target));
      }
      if (asks
          && (!(label.has("describe") || label.has("explain")) || label.has("specify"))
          && parent.proposal.is("--OCCUR")
          && LISTS.contains(target.domain())) {
        boolean treatment = target.domain().equals("MH") && asksForTreatment(label);
        return namesTermOf(treatment ? "CM" : target.domain(), parent);
      }
    }
    return asks ? kindOfTerm(question, label) : null;
  }

  /** "Type of cancer" and "Name of the antibiotic" ask for a term, wherever they stand. */
  private static @Nullable Proposal kindOfTerm(Question question, Reading label) {
    List<Meaning> named = label.topics().stream().filter(topic -> !topic.ambiguous()).toList();
    if (named.size() != 1 || question.setting.has("AE") || !LISTS.contains(named.get(0).domain())) {
      return null;
    }
    String domain = named.get(0).domain();
    boolean plain =
        label.phrases().stream()
            .allMatch(phrase -> phrase.isAny(ALLOWED) || phrase.topicIn(domain) != null);
    boolean asksKind = label.has("specify") || label.has("name") || label.has("other");
    if (domain.equals("MH") && asksForTreatment(label)) {
      return null;
    }
    return plain && asksKind && !(domain.equals("MH") && question.setting.excludesHistory())
        ? Proposal.of(
            Topic.variableOf(domain), "It asks which kind of " + named.get(0).name() + ".")
        : null;
  }

  /** "Which treatment for asthma?" asks for no disease. */
  private static boolean asksForTreatment(Reading label) {
    return label.has("therapy") || label.has("CM");
  }

  private static Proposal namesTermOf(String domain, Question parent) {
    return Proposal.of(
        Topic.variableOf(domain), "It names what " + parent.field.name() + " asks about.");
  }

  /** The domain of a question such as "Any other medication?", which has no target of its own. */
  private static @Nullable String listAskedFor(Question parent) {
    Reading label = parent.label.main();
    if (!label.phrases().stream()
        .allMatch(
            phrase ->
                phrase.isAny(ALLOWED)
                    || phrase.isAny(
                        Set.of(
                            "past",
                            "concomitant",
                            "suffer",
                            "status",
                            "clinician",
                            "done",
                            "degree")))) {
      return null;
    }
    boolean history =
        parent.isIn("MH")
            ? label.has("disease") || label.has("other")
            : label.has("disease") && label.has("asked") && !parent.setting.excludesHistory();
    return Stream.of("AE", "CM", "PR", "MH")
        .filter(label::has)
        .findFirst()
        .orElse(history ? "MH" : null);
  }

  /**
   * After a list of terms that ends in "Other", the word "other" vouches for a few unknown ones.
   */
  private boolean asksForOtherTerm(Question question, Reading label, Question parent) {
    return parent.proposal.namesRows()
        && label.has("other")
        && (label.has("specify") || label.has("name") || !question.parents.isEmpty())
        && isOpenedByOther(question, parent, true)
        && label.phrases().stream().filter(Phrase::isUnknown).count() <= MOST_UNKNOWN
        && label.phrases().stream()
            .allMatch(
                phrase -> phrase.isUnknown() || phrase.isAny(ALLOWED) || phrase.isAny(NARROWING));
  }

  private static boolean addsNothing(Reading label, Question parent) {
    String said = parent.label.text().toLowerCase(Locale.ROOT);
    return label.phrases().stream()
        .allMatch(
            phrase ->
                phrase.isAny(ALLOWED)
                    || said.contains(
                        label
                            .text()
                            .substring(phrase.start(), phrase.end())
                            .toLowerCase(Locale.ROOT)));
  }

  private boolean isOpenedByOther(Question question, Question parent, boolean asks) {
    String logic = question.field.branching().replaceAll("[\\s'\"]", "");
    String name = parent.field.name();
    return parent.field.choices().entrySet().stream()
        .filter(choice -> terms.termOf("OTHER", choice.getValue()) != null)
        .anyMatch(
            choice ->
                logic.isEmpty()
                    ? asks
                    : logic.contains("[" + name + "]=" + choice.getKey())
                        || logic.contains("[" + name + "(" + choice.getKey() + ")]"));
  }
}
