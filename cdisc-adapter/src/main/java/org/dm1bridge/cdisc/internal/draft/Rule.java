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
  private final List<List<String>> needs = new ArrayList<>();
  private final Set<String> allowed = new HashSet<>(IDLE);
  private final int spare;

  Rule(TableRow row) {
    this.row = row;
    domains = DraftTables.words(row, "in");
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
    if (!row.get("spare").matches("\\d?")) {
      throw row.mistake("spare", "Write a number of words from 0 to 9.");
    }
    spare = row.get("spare").isEmpty() ? 0 : Integer.parseInt(row.get("spare"));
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
    for (Phrase phrase : label.main().phrases()) {
      if (!phrase.isAny(allowed)) {
        unexplained += phrase.isAny(TELLING) ? spare + 1 : 1;
      }
    }
    return unexplained <= spare && !hasTellingAside(label);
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
