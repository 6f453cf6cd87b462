package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a yes/no about one disease, symptom, drug, procedure, substance or stay in hospital.
 */
final class OccurrenceRecogniser implements Recogniser {
  /** Cues that frame the question, and are no part of its term. */
  private static final Set<String> FRAME =
      Set.of(
          "filler",
          "child",
          "asked",
          "now",
          "past",
          "MH",
          "diagnosis",
          "suffer",
          "status",
          "taking",
          "done",
          "recent",
          "timepoint",
          "clinician",
          "with",
          "and",
          "span",
          "occasion",
          "start",
          "enrolment",
          "visit");

  private static final Set<String> GENERAL =
      Set.of(
          "disease",
          "CM",
          "PR",
          "SU",
          "HO",
          "therapy",
          "vaccine",
          "other",
          "main",
          "concomitant",
          "hospital",
          "admitted",
          "event",
          "specify");
  private static final Set<String> TELLING =
      Set.of(
          "doubt",
          "threshold",
          "not",
          "reason",
          "date",
          "count",
          "age",
          "consent",
          "dose",
          "end",
          "result",
          "related",
          "death",
          "eligibility",
          "frequency",
          "duration",
          "AE",
          "collection",
          "ongoing",
          "not-done",
          "symptom",
          "discharged");
  private static final Set<String> HISTORY = Set.of("MH", "diagnosis", "suffer");
  private static final int MOST_UNKNOWN = 4;
  private static final int FEW_UNKNOWN = 2;

  private final CdashNames names;
  private final ItemLists lists;

  OccurrenceRecogniser(CdashNames names) {
    this.names = names;
    lists = new ItemLists(names);
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    boolean habit = question.answer.isAny(List.of("EVER", "graded"));
    if (!habit && !question.answer.isAny(List.of("yesno", "flag"))) {
      return null;
    }
    Reading label = beforeExamples(question.label.main());
    Reading core = label.without(phrase -> isOnly(phrase, FRAME));
    if (label.has("study")
        || isAnotherQuestion(core)
        || core.phrases().stream()
            .allMatch(phrase -> isOnly(phrase, GENERAL) || isOnly(phrase, Set.of("degree")))) {
      return null;
    }
    String domain = domainOf(question, label, core);
    if (domain == null
        || (habit && !domain.equals("SU") && !isGradedTerm(question, core, domain))) {
      return null;
    }
    if (domain.equals("MH") && isClinicalEvent(question, label)) {
      domain = "CE";
    }
    return occurrenceOf(question, label, core, domain);
  }

  /** Choices such as "None, mild, severe" are also those of scales, so the term must be known. */
  private static boolean isGradedTerm(Question question, Reading core, String domain) {
    return !question.setting.has("instrument")
        && !question.answer.is("OFTEN")
        && !domain.equals("CE")
        && !question.setting.excludesHistory()
        && (ItemLists.names(question, core, domain)
            || (question.isIn(domain) && core.has("disease")));
  }

  /** Under "Symptoms" or "Complications", a disease is an event and no history. */
  private static boolean isClinicalEvent(Question question, Reading label) {
    return question.setting.has("CE")
        && question.setting.excludesHistory()
        && !question.setting.has("AE")
        && !question.setting.has("instrument")
        && !label.has("MH");
  }

  private Proposal occurrenceOf(Question question, Reading label, Reading core, String domain) {
    Variable target = new Topic(domain, termOf(question, domain, core)).variable("--OCCUR");
    long unknown =
        core.phrases().stream()
            .filter(
                phrase ->
                    termIn(phrase, domain) == null
                        && !phrase.isAny(GENERAL)
                        && !phrase.isAny(Set.of("route-name", "degree", "side")))
            .count();
    if (domain.equals("MH")
        && (label.has("recent") || (question.setting.excludesHistory() && !label.has("MH")))) {
      return Proposal.doubt(
          "It may ask about an event during the study, and not about history.", List.of(target));
    }
    boolean narrowed =
        unknown <= FEW_UNKNOWN
            && isBare(label)
            && !domain.equals("HO")
            && ItemLists.names(question, core, domain);
    if (unknown > 0
        && !narrowed
        && (unknown > MOST_UNKNOWN || !isFramed(question, label, domain))) {
      return Proposal.doubt("The label says more than the name of a term.", List.of(target));
    }
    return Proposal.of(target, "It asks whether the subject has or had " + target.topic() + ".");
  }

  /** A disease or a symptom may be history or an event. */
  private static @Nullable Meaning termIn(Phrase phrase, String domain) {
    Meaning own = phrase.topicIn(domain);
    return own != null
        ? own
        : domain.equals("CE")
            ? phrase.topicIn("MH")
            : domain.equals("MH") ? phrase.topicIn("CE") : null;
  }

  /** A denial turns a question round, but in "Diabetes without complications" it narrows a term. */
  private static boolean isAnotherQuestion(Reading core) {
    List<Phrase> phrases = core.phrases();
    boolean narrowed =
        phrases.size() > 2 && phrases.get(0).topicIn("MH") != null && phrases.get(1).is("not");
    return phrases.stream().skip(narrowed ? 2 : 0).anyMatch(phrase -> isOnly(phrase, TELLING));
  }

  private static boolean isOnly(Phrase phrase, Set<String> cues) {
    return phrase.isAny(cues)
        && phrase.meanings().stream().allMatch(meaning -> meaning.isCue() || meaning.ambiguous());
  }

  private static Reading beforeExamples(Reading label) {
    boolean begun = false;
    for (int i = 0; i < label.phrases().size(); i++) {
      Phrase phrase = label.phrases().get(i);
      if (begun && phrase.is("example")) {
        return new Reading(label.text(), label.phrases().subList(0, i));
      }
      begun |= !phrase.isAny(FRAME);
    }
    return label;
  }

  private @Nullable String domainOf(Question question, Reading label, Reading core) {
    CdashNames.Name name = names.parse(question.field.name());
    if (name != null && name.spelling().equals("CEOCCUR")) {
      return name.domain();
    }
    boolean disease = ItemLists.names(question, core, "MH") || core.has("some-disease");
    boolean drug =
        ItemLists.names(question, core, "CM") || core.has("some-drug") || core.has("vaccine");
    if (ItemLists.names(question, core, "HO")) {
      return question.setting.has("AE") ? null : "HO";
    }
    if (ItemLists.names(question, core, "SU") && !disease && !(drug && question.isIn("CM"))) {
      return "SU";
    }
    if (core.has("vaccine") || core.has("CM") || (drug && (!disease || label.has("taking")))) {
      return question.setting.has("LB") && !label.has("taking") ? null : "CM";
    }
    if (ItemLists.names(question, core, "PR") || core.has("some-procedure") || core.has("PR")) {
      return "PR";
    }
    if (disease && label.has("diagnosis") && label.has("and") && label.has("taking")) {
      return "MH";
    }
    if (core.has("therapy") && question.isIn("MH") && core.phrases().get(0).topicIn("MH") != null) {
      return "MH";
    }
    if (label.has("taking") || core.has("therapy")) {
      return !disease && isBare(label) && "CM".equals(lists.domainOf(question)) ? "CM" : null;
    }
    if (!disease
        && ItemLists.names(question, core, "CE")
        && !label.has("MH")
        && !question.setting.has("MH")) {
      return question.setting.has("instrument") || question.setting.has("AE") ? null : "CE";
    }
    disease |= ItemLists.names(question, core, "CE");
    if (disease || core.has("disease") || HISTORY.stream().anyMatch(label::has)) {
      return "MH";
    }
    boolean sentence =
        label.has("asked") || (label.text().contains("?") && core.phrases().size() > 2);
    if (sentence && name == null) {
      return null;
    }
    return isClinicalEvent(question, label)
            && question.parents.stream().noneMatch(parent -> parent.proposal.topic() != null)
        ? "CE"
        : lists.domainOf(question);
  }

  /** Whether the label is an item of a list, and no sentence. */
  private static boolean isBare(Reading label) {
    return !label.has("asked")
        && (!label.text().contains("?")
            || label.without(phrase -> phrase.is("filler")).phrases().size() <= 3
            || (label.phrases().size() <= 4 && !label.has("filler")));
  }

  /** Whether the question's frame or place vouches for words that the tables lack. */
  private boolean isFramed(Question question, Reading label, String domain) {
    boolean bare = isBare(label);
    boolean listed = bare && (question.isIn(domain) || domain.equals(lists.domainOf(question)));
    return switch (domain) {
      case "MH" ->
          listed
              || HISTORY.stream().anyMatch(label::has)
              || (question.isIn("MH")
                  && (ItemLists.names(question, label, "MH")
                      || label.has("disease")
                      || label.has("some-disease")
                      || !label.has("asked")))
              || (label.has("past")
                  && (ItemLists.names(question, label, "MH") || label.has("some-disease")))
              || (bare && label.has("some-disease"));
      case "CM" ->
          listed
              || label.has("taking")
              || label.has("status")
              || (bare && (label.has("some-drug") || label.has("vaccine")))
              || (label.has("CM") && ItemLists.names(question, label, "MH"));
      case "PR" ->
          listed
              || question.isIn("MH")
              || Stream.of("past", "done", "recent", "MH").anyMatch(label::has)
              || (bare && label.has("some-procedure"));
      case "CE" -> bare || names.parse(question.field.name()) != null;
      default -> false;
    };
  }

  /** The table's term if the label names only that, else the label's own words. */
  private static String termOf(Question question, String domain, Reading core) {
    List<Phrase> phrases = core.phrases();
    List<String> terms =
        phrases.stream()
            .filter(
                phrase ->
                    termIn(phrase, domain) != null
                        || (domain.equals("MH") && phrase.is("therapy"))
                        || !phrase.isAny(
                            Set.of("therapy", "CM", "disease", "HO", "hospital", "admitted", "SU")))
            .map(phrase -> termIn(phrase, domain))
            .map(topic -> topic == null ? "" : topic.name())
            .distinct()
            .toList();
    boolean named = terms.size() == 1 || (domain.equals("SU") && !question.keepsOwnWords);
    if (!terms.isEmpty() && !terms.get(0).isEmpty() && named) {
      return terms.get(0);
    }
    // "Fictizumab treatment" is the drug alone.
    if (domain.equals("CM")
        && phrases.size() == 2
        && phrases.get(0).is("some-drug")
        && phrases.get(1).is("therapy")) {
      phrases = phrases.subList(0, 1);
    }
    String words =
        question
            .label
            .text()
            .substring(phrases.get(0).start(), phrases.get(phrases.size() - 1).end());
    return StringUtils.capitalize(
        StringUtils.normalizeSpace(words.replaceAll("\\([^)]*+\\)|[\\[\\]();#_]", " ")));
  }
}
