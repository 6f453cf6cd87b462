package org.dm1bridge.core.internal.report;

import static com.google.common.base.Strings.nullToEmpty;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.Remedies;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.finding.SourceLabels;

/**
 * Why subjects were left out, for the top of a page on which most of them were.
 *
 * @param title how many and for which reason, or the field that is the cause
 * @param remedy HTML that says where it is mended, or ""
 */
record AttritionCause(String title, String message, String remedy) {
  private static final int MOST_EACH = 3;

  /** The causes in the run's setup, then the commonest reasons. None unless most were left out. */
  static List<AttritionCause> of(Totals totals, Tally.Details details) {
    Totals.Subjects subjects = totals.subjects();
    List<AttritionCause> causes = new ArrayList<>();
    if (2 * (subjects.withheld() + subjects.rejected()) <= subjects.read()) {
      return causes;
    }
    SourceLabels labels = details.labels();
    details.byField().stream()
        .map(Totals.Group::first)
        .filter(finding -> Remedies.of(finding).scope() == Remedy.Scope.CAUSE)
        .limit(MOST_EACH)
        .forEach(
            finding -> {
              FieldName field = FieldName.of(nullToEmpty(finding.field()), labels);
              causes.add(of(field.words(), finding, field, labels));
            });
    details.leftOut().entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MOST_EACH)
        .forEach(
            reason -> {
              String title =
                  ReportPage.counted(reason.getValue(), "subject")
                      + " left out: "
                      + reason.getKey();
              List<Finding> who = details.whoLeftOut().getOrDefault(reason.getKey(), List.of());
              causes.add(
                  who.isEmpty()
                      ? new AttritionCause(title, "", "")
                      : of(title, who.get(0), FieldName.of("", labels), labels));
            });
    return causes;
  }

  private static AttritionCause of(
      String title, Finding finding, FieldName field, SourceLabels labels) {
    return new AttritionCause(
        title, finding.message(), RemedyMark.of(finding, field, labels).advice());
  }
}
