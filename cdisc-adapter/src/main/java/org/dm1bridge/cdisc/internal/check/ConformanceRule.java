package org.dm1bridge.cdisc.internal.check;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.StandardFiles;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * A row of mappings/cdisc/standard/rules.csv.
 *
 * @param when the condition that selects the rows to which the test applies
 * @param others the further variables that the test names
 */
record ConformanceRule(
    String id,
    RuleLevel level,
    List<String> datasets,
    String variable,
    String when,
    Test test,
    List<String> others,
    String message) {

  /** What the rule asks of the selected rows. */
  enum Test {
    /** There are none. The table leaves the test blank for this. */
    NONE,
    /** No two rows of a subject have the same values in the rule's variables. */
    UNIQUE,
    /** No two rows of the study do. */
    UNIQUE_IN_STUDY,
    /** Each value is in at least two rows of a subject. */
    REPEATED,
    /** The other variables determine the value. */
    FOLLOWS,
    /** The value and the other variables determine each other. */
    ONE_TO_ONE,
    /** A dataset with the variable has the other one too. */
    NEEDS
  }

  static final List<ConformanceRule> ALL =
      StandardFiles.rows("rules.csv").stream().map(ConformanceRule::parse).toList();

  private static ConformanceRule parse(TableRow row) {
    List<String> words = List.of(row.get("test").split(" ", -1));
    String test = words.get(0).replace('-', '_').toUpperCase(Locale.ROOT);
    return new ConformanceRule(
        row.get("rule"),
        RuleLevel.valueOf(row.get("level").toUpperCase(Locale.ROOT)),
        List.of(row.get("datasets").split(" ", -1)),
        row.get("variable"),
        row.get("when"),
        test.isEmpty() ? Test.NONE : Test.valueOf(test),
        words.subList(1, words.size()),
        row.get("message"));
  }

  /** The rules that name the dataset's domain or observation class, and do not exclude it. */
  static Stream<ConformanceRule> covering(Dataset dataset) {
    String domain = dataset.isSupplemental() ? "SUPP" : dataset.domain();
    List<String> names = List.of("All", domain, dataset.observationClass().replace(" About", ""));
    return ALL.stream()
        .filter(rule -> !rule.datasets.contains("-" + dataset.domain()))
        .filter(rule -> !Collections.disjoint(rule.datasets, names));
  }

  /** What to report where a dataset breaks the rule. */
  Finding finding(Dataset dataset, boolean converting) {
    return level
        .finding(id, message.replace("--", dataset.prefix()), converting)
        .at(dataset.file(), 0)
        .in(variable.replace("--", dataset.prefix()));
  }
}
