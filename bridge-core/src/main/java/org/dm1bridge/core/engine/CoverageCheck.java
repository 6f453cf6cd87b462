package org.dm1bridge.core.engine;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.hub.UnmappedElement;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;
import org.hl7.fhir.r4.model.Questionnaire;

/**
 * Warns, once every subject is tallied, of values that did not reach a proper place in the target.
 */
final class CoverageCheck {
  /** The dataset that takes the answers which nothing maps. */
  private static final String ANSWERS = "QS";

  private static final int GROUPS_NAMED = 5;

  private CoverageCheck() {}

  static void report(Run run, List<Questionnaire> forms) {
    Tally.Details details = run.tally().details();
    if (run.fieldMap().isEmpty()) {
      reportAnswers(details.flows(), forms, run);
    }
    reportLost(details.lost(), run);
    details.elements().forEach((element, count) -> run.report(findingOf(element, count)));
  }

  private static Finding findingOf(UnmappedElement element, long count) {
    String lacks = "The output lacks " + Plural.counted(count, "value") + " of this element, ";
    return (element.clinical()
            ? Finding.warning(
                "element-unmapped",
                lacks
                    + "though the resources have rows. The ledger names them, and a mapping table can give the element a column.")
            : Finding.info(
                "record-keeping-unmapped", lacks + "which tells how the record was kept."))
        .in(element.path());
  }

  private static void reportAnswers(
      Map<Account.Flow, Long> flows, List<Questionnaire> forms, Run run) {
    // In FHIR input a value is a whole response, and only its form tells whether anything mapped
    // it.
    boolean ownForms = 2 * forms.stream().filter(RedcapForms::lacksTable).count() > forms.size();
    long carried = 0;
    long answers = 0;
    for (Map.Entry<Account.Flow, Long> entry : flows.entrySet()) {
      Account.Flow flow = entry.getKey();
      boolean kept =
          flow.from().equals("QuestionnaireResponse")
              ? ownForms
              : flow.fate() != Fate.MAPPED && !flow.from().endsWith(ANSWERS);
      // Everyone has a Patient, even if nothing was mapped to it.
      carried += flow.to().isEmpty() || flow.from().equals("Patient") ? 0 : entry.getValue();
      answers += kept && flow.to().equals(ANSWERS) ? entry.getValue() : 0;
    }
    if (2 * answers > carried
        && forms.stream().anyMatch(form -> !RedcapForms.nameOf(form).isEmpty())) {
      run.report(
          Finding.warning(
              "mostly-qs",
              "Most of the converted values went to QS as plain answers, because nothing says what their fields mean."
                  + " To take them to DM, VS, LB and the other domains, map the fields of the REDCap export."));
    }
  }

  private static void reportLost(Map<Account.Flow, Long> lost, Run run) {
    Map<String, Long> byGroup = new TreeMap<>();
    lost.forEach((flow, count) -> byGroup.merge(flow.from(), count, Long::sum));
    long total = byGroup.values().stream().mapToLong(Long::longValue).sum();
    SourceLabels labels = run.tally().details().labels();
    List<String> groups =
        byGroup.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(group -> labels.form(group.getKey()) + " (" + group.getValue() + ")")
            .toList();
    if (total > 0) {
      run.report(
          Finding.warning(
              "clinical-values-unmapped",
              "The output lacks "
                  + Plural.counted(total, "clinical value")
                  + " that found no place in it, from "
                  + Names.someOf(groups, GROUPS_NAMED)
                  + ". The report gives each reason."));
    }
  }
}
