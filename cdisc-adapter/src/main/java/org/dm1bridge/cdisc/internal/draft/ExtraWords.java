package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;

/** Judges whether the words around a test's name leave it the same test. */
final class ExtraWords {
  /** What a measurement may be timed by: "Weight at the start of treatment". */
  private static final Set<String> OCCASIONS =
      Set.of(
          "start",
          "end",
          "therapy",
          "PR",
          "HO",
          "time",
          "day",
          "month",
          "year",
          "past",
          "symptom",
          "some-procedure");

  private static final Set<String> IDLE =
      Set.of("main", "specify", "findings", "status", "completion", "clinician", "analyte");
  private static final int MOST_UNKNOWN = 3;

  /** A word this short is part of a name, as in "Haemoglobin F". */
  private static final int SUFFIX = 2;

  private ExtraWords() {}

  /**
   * An unknown word right beside the name often makes another test, while one that a preposition or
   * a sign sets apart mostly says when or where.
   *
   * @param rest the label's phrases that are neither the name nor a known circumstance
   * @param expected whether a heading, a unit or the neighbours speak for the test
   */
  static boolean areHarmless(
      Question question,
      Topic test,
      List<Phrase> rest,
      Predicate<Phrase> isName,
      boolean expected) {
    Reading label = question.label.main();
    boolean timed = label.has("timepoint") || label.has("start") || label.has("recent");
    List<Phrase> others =
        rest.stream()
            .filter(
                phrase ->
                    !phrase.isAny(IDLE)
                        && phrase.topicIn("HO") == null
                        && !(timed && isOccasion(phrase)))
            .toList();
    if (others.isEmpty()) {
      return question.answer.is("number") || !question.answer.is("when");
    }
    if (!expected
        || question.answer.is("when")
        || others.size() > MOST_UNKNOWN
        || !others.stream().allMatch(Phrase::isUnknown)) {
      return false;
    }
    List<Phrase> names = label.phrases().stream().filter(isName).toList();
    return others.stream()
        .noneMatch(
            word ->
                word.end() - word.start() <= SUFFIX
                    || (!test.domain().equals("VS")
                        && names.size() == 1
                        && touches(label, word, names.get(0))));
  }

  /** Whether the words all follow the name and a preposition of time: "Pulse at induction". */
  static boolean areAnOccasion(
      Reading label, List<Phrase> rest, Predicate<Phrase> isName, Occasions occasions) {
    int named = label.phrases().stream().filter(isName).mapToInt(Phrase::end).max().orElse(0);
    int start = occasions.startIn(label.text(), named);
    return rest.stream().filter(Phrase::isUnknown).count() <= MOST_UNKNOWN
        && rest.stream()
            .allMatch(
                phrase ->
                    phrase.start() > start
                        && (phrase.isUnknown() || isOccasion(phrase) || phrase.is("event")));
  }

  private static boolean isOccasion(Phrase phrase) {
    return phrase.isAny(OCCASIONS) || phrase.topicIn("PR") != null;
  }

  private static boolean touches(Reading label, Phrase one, Phrase other) {
    int from = Math.min(one.end(), other.end());
    int to = Math.max(one.start(), other.start());
    return to <= from || List.of(" ", "-").contains(label.text().substring(from, to));
  }
}
