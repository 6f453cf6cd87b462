package org.dm1bridge.cdisc.internal.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Numbers;
import org.dm1bridge.cdisc.internal.dataset.StudyData;
import org.dm1bridge.core.internal.finding.Finding;

/**
 * A rule, compiled for one dataset.
 *
 * @param at the position of the rule's variable, or -1
 * @param others the positions of those variables of its test that the dataset has
 */
record BoundRule(Rule rule, Condition when, Finding finding, int at, List<Integer> others) {

  /** The rules that rows of the dataset could break. */
  static List<BoundRule> all(
      StudyData study, Dataset dataset, boolean converting, Map<String, Set<String>> studyValues)
      throws IOException {
    Conditions conditions = new Conditions(study, dataset, studyValues);
    List<BoundRule> bound = new ArrayList<>();
    for (Rule rule : Rule.ALL) {
      boolean applies =
          rule.covers(dataset)
              && !rule.test().equals("needs")
              && (rule.test().isEmpty() || dataset.has(rule.variable()));
      Condition when = applies ? conditions.compile(rule.when()) : null;
      if (when != null) {
        bound.add(
            new BoundRule(
                rule,
                when,
                rule.finding(dataset, converting),
                dataset.indexOf(rule.variable()),
                rule.others().stream().map(dataset::indexOf).filter(at -> at >= 0).toList()));
      }
    }
    return bound;
  }

  String value(String[] cells) {
    return at < 0 ? "" : cells[at];
  }

  /** The values of the test's other variables, as one text. */
  String context(String[] cells) {
    if (others.size() == 1) {
      return cells[others.get(0)];
    }
    StringBuilder context = new StringBuilder();
    for (int i = 0; i < others.size(); i++) {
      context.append(cells[others.get(i)]).append('\u001f');
    }
    return context.toString();
  }

  /** The values of all the rule's variables, as one text. */
  String key(String[] cells) {
    return rule.id() + '\u001f' + Numbers.canonical(value(cells)) + '\u001f' + context(cells);
  }

  Finding brokenBy(String[] cells, int line) {
    return finding.at(finding.file(), line).quoting(value(cells).isEmpty() ? null : value(cells));
  }
}
