package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * Finds the words that change what a term or a test means, by {@code frames.csv}. A drug under
 * "Allergies" is not taken, and a "usual weight" was not measured at the visit.
 */
final class Frames {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}++");
  private static final int SHORT_ASIDE = 3;
  private static final int LONGEST_REFERENCE = 40;

  private record Frame(List<String> cues, List<String> on, List<String> from, String note) {}

  private final List<Frame> frames = new ArrayList<>();
  private final Lexicon lexicon;
  private final Occasions occasions;

  Frames(MappingFiles files, Lexicon lexicon) {
    this.lexicon = lexicon;
    occasions = new Occasions(files);
    for (TableRow row : DraftTables.rows(files, "frames")) {
      frames.add(
          new Frame(
              DraftTables.words(row, "needs"),
              DraftTables.words(row, "on"),
              DraftTables.words(row, "from"),
              row.get("note")));
    }
  }

  /** The proposal, or a blank that says which frame speaks against it. */
  @Nullable Proposal check(Question question, @Nullable Proposal proposal) {
    if (proposal == null) {
      return null;
    }
    Topic topic = proposal.topic();
    Variable target =
        proposal.variable() == null && topic != null
            ? Topic.variableOf(topic.domain())
            : proposal.variable();
    for (Frame frame : frames) {
      if (target != null && isOn(frame, target) && isFramed(question, proposal, frame)) {
        return Proposal.blank(frame.note());
      }
    }
    return proposal;
  }

  /** Whether a choice names a term without saying that the subject has or had it. */
  boolean changesChoice(Variable target, String choice) {
    Reading said = lexicon.read(choice);
    return frames.stream()
        .anyMatch(
            frame ->
                frame.from().contains("choice")
                    && isOn(frame, target)
                    && has(withoutAdvice(said), frame));
  }

  /** "No diabetes" and "HIV negative" deny, and "Diabetes without complications" does not. */
  boolean denies(String choice) {
    Reading said = lexicon.read(choice);
    List<Phrase> phrases =
        said.phrases().stream()
            .dropWhile(phrase -> phrase.isAny(Set.of("filler", "asked")) && !phrase.is("denial"))
            .toList();
    if (phrases.isEmpty()) {
      return false;
    }
    Phrase first = phrases.get(0);
    Phrase last = phrases.get(phrases.size() - 1);
    boolean named = !said.topics().isEmpty() || said.has("MH") || said.has("CM");
    return first.is("denial")
        || (named && first.is("not") && phrases.size() == 2)
        || (named && last.isAny(Set.of("denial", "not", "absent")));
  }

  private static boolean isOn(Frame frame, Variable target) {
    return frame.on().contains(target.domain()) || frame.on().contains(target.name());
  }

  private boolean isFramed(Question question, Proposal proposal, Frame frame) {
    List<String> from = frame.from();
    if (from.contains("percent")) {
      return has(lexicon.read(afterPercent(question)), frame);
    }
    if (has(withoutAdvice(question.label), frame)) {
      return from.contains("label")
          || (from.contains("list") && proposal.namesRows())
          || (from.contains("unitless") && question.unit.isEmpty());
    }
    if (from.contains("unitless")) {
      return question.unit.isEmpty()
          && has(lexicon.read(question.field.note()), frame)
          && question.field.note().chars().noneMatch(Character::isDigit);
    }
    Topic topic = proposal.topic();
    if (!from.contains("heading") || (topic != null && has(lexicon.read(topic.name()), frame))) {
      return false;
    }
    Setting setting = question.setting;
    Reading heading = setting.heading().phrases().isEmpty() ? setting.title() : setting.heading();
    // "Medication and allergies" heads both kinds of question, and "History of ..." speaks for
    // itself.
    return !question.label.has("MH")
        && Stream.concat(Stream.of(heading), question.parents.stream().map(parent -> parent.label))
            .map(Reading::main)
            .anyMatch(text -> has(text, frame) && !isMixed(text));
  }

  /** What a percentage is of: "of baseline" in "% of baseline", and nothing in "% at baseline". */
  private String afterPercent(Question question) {
    Reading label = question.label;
    String rest =
        label.phrases().stream()
            .filter(phrase -> phrase.is("percent"))
            .map(phrase -> label.text().substring(phrase.end()))
            .findFirst()
            .orElseGet(
                () ->
                    StringUtils.substringAfter(
                        question.field.label() + ") " + question.field.note(), "%"));
    rest = StringUtils.left(rest, LONGEST_REFERENCE);
    int end = StringUtils.indexOfAny(rest, ")],;:");
    return rest.substring(0, Math.min(end < 0 ? rest.length() : end, occasions.startIn(rest, 0)));
  }

  private static boolean isMixed(Reading heading) {
    return Stream.of("MH", "CM", "PR").anyMatch(heading::has)
        && (heading.has("and") || StringUtils.containsAny(heading.text(), "&/,"));
  }

  private static Reading withoutAdvice(Reading text) {
    return text.phrases().stream().filter(Phrase::aside).count() <= SHORT_ASIDE
        ? text
        : text.main();
  }

  private boolean has(Reading text, Frame frame) {
    return frame.cues().stream()
        .allMatch(
            cues ->
                Stream.of(StringUtils.split(cues, '|'))
                    .anyMatch(cue -> text.has(cue) || isInTerm(text, cue)));
  }

  /** The name of a term hides the cues of its words, as "Drug allergy" does. */
  private boolean isInTerm(Reading text, String cue) {
    return text.phrases().stream()
        .filter(
            phrase ->
                phrase.meanings().stream()
                    .anyMatch(one -> one.domain().equals("CM") || one.domain().equals("MH")))
        .flatMap(
            phrase ->
                BETWEEN_WORDS.splitAsStream(text.text().substring(phrase.start(), phrase.end())))
        .anyMatch(
            word -> Set.of("allergy", "vaccine").contains(cue) && lexicon.read(word).has(cue));
  }
}
