package org.dm1bridge.cdisc.internal.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * A rule, compiled for one dataset.
 *
 * @param at the position of the rule's variable, or -1
 * @param others the positions of those variables of its test that the dataset has
 */
record DatasetRule(
    ConformanceRule rule, RowCondition when, Finding finding, int at, List<Integer> others) {

  /** The rules that rows of the dataset could break. */
  static List<DatasetRule> all(
      StudyDatasets study,
      Dataset dataset,
      boolean converting,
      Map<String, Set<String>> studyValues)
      throws IOException {
    ConditionCompiler conditions = new ConditionCompiler(study, dataset, studyValues);
    List<DatasetRule> bound = new ArrayList<>();
    for (ConformanceRule rule : ConformanceRule.ALL) {
      boolean applies =
          rule.covers(dataset)
              && !rule.test().equals("needs")
              && (rule.test().isEmpty() || dataset.has(rule.variable()));
      RowCondition when = applies ? conditions.compile(rule.when()) : null;
      if (when != null) {
        bound.add(
            new DatasetRule(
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
    return rule.id() + '\u001f' + NumberText.canonical(value(cells)) + '\u001f' + context(cells);
  }

  Finding brokenBy(String[] cells, int line) {
    return finding.at(finding.file(), line).quoting(value(cells).isEmpty() ? null : value(cells));
  }
}
