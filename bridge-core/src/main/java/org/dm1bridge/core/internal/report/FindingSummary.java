package org.dm1bridge.core.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.Remedies;
import org.dm1bridge.core.spi.finding.Remedy;

/**
 * The findings as the page shows them: one line for each kind, errors first. Its size is bounded,
 * whatever the data.
 *
 * @param kinds how many kinds each severity has, shown or not
 * @param omitted how many findings are of kinds that are not shown
 */
record FindingSummary(List<FindingLine> lines, Map<Severity, Long> kinds, long omitted) {
  private static final int MOST_LINES = 100;
  private static final int MOST_FIELDS = 1_000;
  private static final int MOST_CASES = 1_200;

  /** The most fields of one line, and the most cases of one line of errors. */
  private static final int MOST_EACH = 300;

  private static final int CASES_OF_A_WARNING = 100;
  private static final int LEAST_EACH = 5;
  private static final int OPEN_LINES = 3;

  /**
   * A code is one kind, unless remedies.csv words some of its findings in a way of their own. The
   * notes of what only FHIR would want are one kind together.
   */
  private record Kind(Severity severity, String code, String wording) {
    static Kind of(Finding finding) {
      Remedy remedy = Remedies.of(finding);
      if (FindingLine.isUnasked(finding)) {
        return new Kind(finding.severity(), "", "");
      }
      String own = remedy.wording().equals(finding.message()) ? remedy.wording() : "";
      // Findings that are told in the same words are one line, whichever check made them.
      return new Kind(finding.severity(), own.isEmpty() ? finding.code() : "", own);
    }
  }

  private record Members(List<Totals.Group> byField, List<Totals.Group> ungrouped) {
    Members() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    long count() {
      return byField.stream().mapToLong(Totals.Group::count).sum()
          + ungrouped.stream().mapToLong(Totals.Group::count).sum();
    }
  }

  static FindingSummary of(Tally.Details details) {
    Map<Kind, Members> byKind = new LinkedHashMap<>();
    for (Totals.Group group : details.byField()) {
      byKind.computeIfAbsent(Kind.of(group.first()), kind -> new Members()).byField().add(group);
    }
    for (Totals.Group group : details.ungrouped()) {
      Kind kind = new Kind(group.first().severity(), group.first().code(), "");
      byKind.computeIfAbsent(kind, first -> new Members()).ungrouped().add(group);
    }
    List<Map.Entry<Kind, Members>> sorted = new ArrayList<>(byKind.entrySet());
    sorted.sort(
        Map.Entry.comparingByKey(
            Comparator.comparing(Kind::severity)
                .thenComparing(kind -> !kind.code().equals(Totals.MOSTLY_ANSWERS))));

    List<FindingLine> lines = new ArrayList<>();
    Map<Severity, Long> kinds = new LinkedHashMap<>();
    int fields = MOST_FIELDS;
    int cases = MOST_CASES;
    long omitted = 0;
    for (Map.Entry<Kind, Members> kind : sorted) {
      Members members = kind.getValue();
      boolean error = kind.getKey().severity() == Severity.ERROR;
      kinds.merge(kind.getKey().severity(), 1L, Long::sum);
      if (lines.size() == MOST_LINES) {
        omitted += members.count();
        continue;
      }
      int later = Math.min(MOST_LINES, sorted.size()) - lines.size() - 1;
      FindingLine line =
          FindingLine.of(
              members.byField(),
              members.ungrouped(),
              details.labels(),
              share(fields, later, MOST_EACH),
              share(cases, later, error ? MOST_EACH : CASES_OF_A_WARNING),
              error && lines.size() < OPEN_LINES);
      lines.add(line);
      fields -= line.sections().size();
      cases -= line.sections().stream().mapToInt(section -> section.cases().size()).sum();
    }
    return new FindingSummary(lines, kinds, omitted);
  }

  /** How much of what is left a line may take, so that the later lines get some too. */
  private static int share(int left, int laterLines, int most) {
    int spare = left - LEAST_EACH * laterLines;
    return Math.max(LEAST_EACH, Math.min(most, laterLines == 0 ? spare : spare / 2));
  }
}
