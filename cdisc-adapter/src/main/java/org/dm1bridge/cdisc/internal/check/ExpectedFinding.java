package org.dm1bridge.cdisc.internal.check;

import java.util.SortedMap;

/**
 * A finding that CDISC's rules engine is expected to give for a package, with the explanation for
 * the reviewer's guide. It names no subject.
 *
 * @param rule such as {@code CORE-000701}
 * @param counts by dataset, the rows that meet the rule, or 1 if it is about the dataset as a
 *     whole. A rule about the whole study has the one key {@code STUDY}.
 */
public record ExpectedFinding(
    String rule, String message, String explanation, SortedMap<String, Long> counts) {
  /** The sum over all datasets. */
  public long count() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}
