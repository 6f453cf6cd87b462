package org.dm1bridge.cdisc.internal.check;

import java.util.List;
import java.util.Locale;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * A row of mappings/cdisc/standard/rules.csv.
 *
 * @param test "" if a row that meets {@code when} breaks the rule; else how such rows are compared
 * @param others the variables that the test names
 */
record ConformanceRule(
    String id,
    RuleLevel level,
    List<String> datasets,
    String variable,
    String when,
    String test,
    List<String> others,
    String message) {
  static final List<ConformanceRule> ALL =
      new MappingFiles(null)
          .builtInRows("cdisc/standard/rules.csv").stream().map(ConformanceRule::of).toList();

  private static ConformanceRule of(TableRow row) {
    List<String> test = List.of(row.get("test").split(" ", -1));
    return new ConformanceRule(
        row.get("rule"),
        RuleLevel.valueOf(row.get("level").toUpperCase(Locale.ROOT)),
        List.of(row.get("datasets").split(" ", -1)),
        row.get("variable"),
        row.get("when"),
        test.get(0),
        test.subList(1, test.size()),
        row.get("message"));
  }

  boolean covers(Dataset dataset) {
    return !datasets.contains("-" + dataset.domain())
        && (datasets.contains("All")
            || datasets.contains(dataset.isSupplemental() ? "SUPP" : dataset.domain())
            || datasets.contains(dataset.observationClass().replace(" About", "")));
  }

  /** What to report where a dataset breaks the rule. */
  Finding finding(Dataset dataset, boolean converting) {
    return level
        .finding(id, message.replace("--", dataset.prefix()), converting)
        .at(dataset.file(), 0)
        .in(variable.replace("--", dataset.prefix()));
  }
}
