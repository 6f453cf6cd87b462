package org.dm1bridge.cdisc.internal.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.cdisc.internal.check.ConformanceRule.Test;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * A conformance rule, compiled for one dataset.
 *
 * @param position the column of the rule's variable, or -1
 * @param others the columns of the test's further variables, as far as the dataset has them
 */
record DatasetRule(
    ConformanceRule rule, RowCondition when, Finding finding, int position, List<Integer> others) {

  /** The rules that rows of the dataset could break. */
  static List<DatasetRule> compile(
      Dataset dataset, ConditionCompiler conditions, boolean converting) throws IOException {
    List<DatasetRule> compiled = new ArrayList<>();
    for (ConformanceRule rule : ConformanceRule.covering(dataset).toList()) {
      int position = dataset.indexOf(rule.variable());
      boolean applies = rule.test() == Test.NONE || (rule.test() != Test.NEEDS && position >= 0);
      RowCondition when = applies ? conditions.compile(rule.when()) : null;
      if (when != null) {
        List<Integer> others =
            rule.others().stream().map(dataset::indexOf).filter(at -> at >= 0).toList();
        compiled.add(
            new DatasetRule(rule, when, rule.finding(dataset, converting), position, others));
      }
    }
    return compiled;
  }

  String value(String[] cells) {
    return position < 0 ? "" : cells[position];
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
