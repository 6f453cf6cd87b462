package org.dm1bridge.core.spi.account;

import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.hub.FreeTextField;

/**
 * What a run did: the content of {@code report/report.json}.
 *
 * @param values how many source values met each fate
 * @param findings groups of like findings, errors first
 * @param outputs the rows or resources written, by dataset or resource type
 * @param freeText how many texts left from each free-text field
 * @param labels the words for the forms and fields that the findings name
 */
public record Totals(
    Subjects subjects,
    Map<Fate, Long> values,
    List<Group> findings,
    Map<String, Long> outputs,
    Map<FreeTextField, Long> freeText,
    Unmapped unmapped,
    SourceLabels labels) {

  /** The code of the warning that goes before all others: most values were kept as answers. */
  public static final String MOSTLY_ANSWERS = "mostly-qs";

  /** How many subjects were read, and what became of them. */
  public record Subjects(long read, long written, long withheld, long rejected) {}

  /**
   * Findings that differ only in where they apply.
   *
   * @param places the first of them; {@code report/findings.csv} has them all
   */
  public record Group(long count, List<Finding> places) {
    public Finding first() {
      return places.get(0);
    }
  }

  /** The message of the first finding with this code, or "". */
  public String messageOf(String code) {
    return findings.stream()
        .map(Group::first)
        .filter(first -> first.code().equals(code))
        .map(Finding::message)
        .findFirst()
        .orElse("");
  }

  /** The number of source values, which is the sum of the fates. */
  public long valuesRead() {
    return values.values().stream().mapToLong(Long::longValue).sum();
  }

  /** How many findings have this severity. */
  public long count(Severity severity) {
    return findings.stream()
        .filter(group -> group.first().severity() == severity)
        .mapToLong(Group::count)
        .sum();
  }

  /** Whether something was rejected or found invalid. */
  public boolean hasErrors() {
    return count(Severity.ERROR) > 0;
  }
}
