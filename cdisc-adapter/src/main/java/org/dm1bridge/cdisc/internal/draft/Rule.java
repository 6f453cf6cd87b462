package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;

/** A row of {@code variables.csv} or {@code companions.csv}: the wording that asks for a target. */
final class Rule {
  /** Cues that any label may have. */
  static final Set<String> IDLE = Set.of("filler", "asked", "now", "child");

  private static final Set<String> DATE = Set.of("date", "year", "month", "day", "time");

  /** Cues that no rule can spare, since they make the question another one. */
  private static final Set<String> TELLING = Set.of("doubt", "not", "reason", "age", "count");

  final TableRow row;
  final List<String> domains;
  private final List<String> answers;
  private final List<String> mentioned;
  private final List<List<String>> needs = new ArrayList<>();
  private final Set<String> allowed = new HashSet<>(IDLE);
  private final int spare;
  private final int unknown;

  Rule(TableRow row) {
    this.row = row;
    domains = DraftTables.words(row, "in");
    mentioned = DraftTables.words(row, "mentions");
    answers = DraftTables.words(row, "answer");
    DraftTables.words(row, "needs").forEach(cues -> needs.add(List.of(cues.split("\\|", -1))));
    needs.forEach(allowed::addAll);
    allowed.addAll(DraftTables.words(row, "allows"));
    allowed.addAll(domains);
    if (domains.contains("CM")) {
      allowed.addAll(Set.of("concomitant", "therapy", "route-name"));
    }
    if (answers.contains("when")) {
      allowed.addAll(DATE);
    }
    spare = countOf(row, "spare");
    unknown = countOf(row, "unknown");
  }

  private static int countOf(TableRow row, String column) {
    if (!row.get(column).matches("\\d?")) {
      throw row.mistake(column, "Write a number of words from 0 to 9.");
    }
    return row.get(column).isEmpty() ? 0 : Integer.parseInt(row.get(column));
  }

  static List<Rule> of(MappingFiles files, String table) {
    return DraftTables.rows(files, table).stream().map(Rule::new).toList();
  }

  /**
   * Whether the answer fits, the label has each needed cue, and the rule explains its other words.
   */
  boolean matches(Answer answer, Reading label) {
    if (!needs.stream().allMatch(cues -> label.phrases().stream().anyMatch(one -> one.isAny(cues)))
        || !answer.isAny(answers)) {
      return false;
    }
    int unexplained = 0;
    int strange = 0;
    for (Phrase phrase : label.main().phrases()) {
      if (!phrase.isAny(allowed)
          && mentioned.stream().allMatch(domain -> phrase.topicIn(domain) == null)
          && !(phrase.meanings().isEmpty() && strange++ < unknown)) {
        unexplained += phrase.isAny(TELLING) ? spare + 1 : 1;
      }
    }
    return unexplained <= spare && !hasTellingAside(label);
  }

  /**
   * Whether the field's name asks for the target, and its short label says nothing against that.
   */
  boolean matchesName(Question question) {
    List<Phrase> words = question.label.main().phrases();
    return !needs.isEmpty()
        && question.name.phrases().stream().allMatch(phrase -> phrase.isAny(allowed))
        && matches(question.answer, question.name)
        && words.stream().allMatch(phrase -> phrase.meanings().isEmpty() || phrase.isAny(allowed))
        && words.stream().filter(phrase -> phrase.meanings().isEmpty()).count() <= 1
        && !hasTellingAside(question.label);
  }

  /** "Age (at onset)" is another question than "Age", and "Age (as on the passport)" is not. */
  private boolean hasTellingAside(Reading label) {
    List<Phrase> asides = label.phrases().stream().filter(Phrase::aside).toList();
    return asides.size() <= 2
        && asides.stream()
            .anyMatch(
                phrase ->
                    !phrase.isAny(allowed)
                        && phrase.isAny(Set.of("doubt", "start", "diagnosis", "death")));
  }

  List<FieldTarget> targets(String column) {
    return TableMistakes.inCell(row, column, () -> FieldTarget.parse(row.get(column)));
  }
}
