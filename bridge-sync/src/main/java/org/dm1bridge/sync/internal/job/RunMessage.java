package org.dm1bridge.sync.internal.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.sync.internal.delivery.RunSummary;

/** Puts a run into words. They are stored, so they name subjects and fields, and quote no value. */
final class RunMessage {
  private static final int MOST_PLACES = 3;
  private static final int MOST_WITHDRAWALS = 20;
  private static final Set<String> WARNINGS =
      Set.of(
          "conflict",
          "column-hidden",
          "consent-hidden",
          "not-erased",
          "left-snapshot",
          "cleared-unread");

  /**
   * What follows a field's name may tell its value, as a checkbox's code or a path's filter does.
   */
  private static final Pattern AFTER_NAME =
      Pattern.compile("(___|\\.\\w+\\(|[^\\w.]).*", Pattern.DOTALL);

  private RunMessage() {}

  /** What needs attention, or "". */
  static String of(RunSummary summary) {
    return (withdrawals(summary) + " " + findings(summary)).strip();
  }

  private static String withdrawals(RunSummary summary) {
    return summary.withdrawals.isEmpty()
        ? ""
        : "Error: a withdrawal or end of consent has not reached the target, for "
            + some(new TreeSet<>(summary.withdrawals.values()), MOST_WITHDRAWALS)
            + ".";
  }

  private static String findings(RunSummary summary) {
    Map<String, Set<String>> places = new LinkedHashMap<>();
    for (Totals.Group group :
        summary.report == null ? List.<Totals.Group>of() : summary.report.findings()) {
      if (group.first().severity() == Severity.ERROR || WARNINGS.contains(group.first().code())) {
        Set<String> named = places.computeIfAbsent(group.first().code(), code -> new TreeSet<>());
        group.places().forEach(finding -> named.add(placeOf(finding, summary)));
        named.remove("");
      }
    }
    if (places.isEmpty()) {
      return summary.failed > 0 ? "Some subjects could not be read." : "";
    }
    StringJoiner kinds = new StringJoiner("; ", "Needs attention: ", ".");
    places.forEach(
        (code, named) ->
            kinds.add(named.isEmpty() ? code : code + " (" + some(named, MOST_PLACES) + ")"));
    return kinds.toString();
  }

  /** A subject who was never delivered is not named, since the state does not know them. */
  private static String placeOf(Finding finding, RunSummary summary) {
    String subject =
        finding.subject() != null && summary.known.contains(finding.subject())
            ? finding.subject()
            : "";
    String field =
        finding.field() == null ? "" : AFTER_NAME.matcher(finding.field()).replaceFirst("");
    return (subject + " " + field).strip();
  }

  private static String some(Set<String> names, int most) {
    return names.stream().limit(most).collect(Collectors.joining(", "))
        + (names.size() > most ? " and others" : "");
  }
}
