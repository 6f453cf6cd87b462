package org.dm1bridge.cdisc.internal.guide;

import static org.dm1bridge.cdisc.internal.guide.WordDocument.number;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.guide.WordDocument.Table;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.study.Study;

/**
 * The guide's sections on what became of the source's values. The guide leaves with the data, so
 * they give counts and the ledger's fixed reasons, and no subject, value or input file's name.
 */
final class DataFlowSections {
  private final WordDocument guide;
  private final StudyDatasets datasets;
  private final Run run;
  private final Totals totals;
  private final Tally.Details details;

  DataFlowSections(WordDocument guide, StudyDatasets datasets, Run run) {
    this.datasets = datasets;
    this.guide = guide;
    this.run = run;
    totals = run.tally().report();
    details = run.tally().details();
  }

  void writeFlow() {
    guide.heading(2, "Traceability and Data Flow");
    guide.paragraph(
        "DM1 Bridge read the source, mapped each subject to FHIR R4 resources, removed direct identifiers, applied the subject's consent, and tabulated the rest. It counted every value on the way: a value is a cell that is not empty, or a whole resource of FHIR input.");
    guide.paragraph(
        datasets.provenance().carried().datasets().isEmpty()
            ? "define.xml names the FHIR element behind a collected variable."
            : "In define.xml, a variable that came as SDTM has the origin that the source states. Where the source states none, the origin is Predecessor, which names the source's variable and no page of the CRF.");
    guide.request("say how the data was collected and cleaned, and when it was exported");
    guide.paragraph(
        "The counts cover only the conversion that wrote this package. If its input was itself converted, as a FHIR folder or an SDTM package may be, the subjects and values that were withheld, rejected or generalised then are not counted here. That conversion's report has them.");
    Totals.Subjects subjects = totals.subjects();
    guide
        .table(List.of("Subjects", "Count"), 8, 2)
        .row("Read", subjects.read())
        .row("In the datasets", subjects.written())
        .row("Withheld", subjects.withheld())
        .row("Rejected", subjects.rejected());
    Table fates = guide.table(List.of("Values", "Meaning", "Count"), 2, 6, 2);
    totals.values().forEach((fate, count) -> fates.row(name(fate), meaning(fate), count));
    fates.row("Read", "All of the above", totals.valuesRead());
    writeSources();
    reasons(
        "Apart from what was withheld, these values are in no dataset:",
        Fate.UNMAPPED,
        Fate.REJECTED);
  }

  /** The forms, datasets or resource types that each dataset's values came in. */
  private void writeSources() {
    SortedMap<String, SortedSet<String>> sources = new TreeMap<>();
    Map<String, Long> counts = new TreeMap<>();
    details
        .flows()
        .forEach(
            (flow, count) -> {
              if (!flow.to().isEmpty()) {
                sources.computeIfAbsent(flow.to(), first -> new TreeSet<>()).add(flow.from());
                counts.merge(flow.to(), count, Long::sum);
              }
            });
    guide.paragraph("A value is counted here for the first dataset that it went to:");
    Table table = guide.table(List.of("Dataset", "From the source's", "Values"), 2, 6, 2);
    sources.forEach(
        (dataset, from) ->
            table.row(partsOf(dataset), String.join(", ", from), counts.getOrDefault(dataset, 0L)));
  }

  /** The ledger counts a split domain as one, and the package has its parts. */
  private String partsOf(String counted) {
    List<String> parts =
        datasets.datasets().stream()
            .filter(dataset -> dataset.name().equals(counted) || unsplit(dataset).equals(counted))
            .map(Dataset::name)
            .sorted()
            .toList();
    return parts.isEmpty() ? counted : String.join(", ", parts);
  }

  private static String unsplit(Dataset dataset) {
    return dataset.isSupplemental()
        ? dataset.name().substring(0, dataset.name().length() - dataset.parent().length())
            + Dataset.domainOf(dataset.parent())
        : dataset.domain();
  }

  void writePrivacy() {
    Study study = run.study();
    guide.heading(2, "Privacy and Consent");
    guide.paragraph(
        "These rules and counts are those of the conversion that wrote this package. An earlier one may have withheld more.");
    guide.bullet(
        "Direct identifiers of subjects and their relatives, such as names, addresses, and contact and hospital numbers, are withheld, and so is what would give one back. A subject is known by a pseudonym or a record number.");
    guide.bullet(
        "A date of birth is cut to its month, and so is any other date that equals it; such a date has no study day. An AGE that the source does not give is worked out from that month, so it can be one year too high in the month of a birthday. No other date is shifted or cut.");
    guide.bullet(
        study.withholdFreeText()
            ? "Free text is withheld, but for reported terms and the fields that the study exempts."
            : "Free text is kept, unless it was seen to hold an identifier. That search is automatic, and can miss one.");
    guide.bullet(
        "Consent was checked for the purpose \"%s\". If the source records consent for no subject, all pass for the purpose \"core\".%s"
            .formatted(
                run.options().purpose().code(),
                study.consentAssumed() ? " A blank consent is taken as given." : ""));
    guide.bullet(
        study.keepEarlier()
            ? "Of a subject who withdrew consent, only what was recorded before the withdrawal is kept."
            : "A subject who withdrew consent is in no dataset, not even in DM or DS.");
    if (!details.leftOut().isEmpty()) {
      long absent = totals.subjects().read() - totals.subjects().written();
      guide.paragraph(
          "The datasets leave out %s of the source's subjects, which bears on any count of enrolment:"
              .formatted(number(absent)));
      Table table = guide.table(List.of("Reason", "Subjects"), 8, 2);
      new TreeMap<>(details.leftOut())
          .forEach((reason, count) -> table.row(StringUtils.capitalize(reason), count));
    }
    reasons("These values were withheld or made less precise:", Fate.WITHHELD, Fate.GENERALISED);
  }

  private void reasons(String introduction, Fate first, Fate second) {
    SortedMap<Fate, SortedMap<String, Long>> counts = new TreeMap<>();
    details
        .flows()
        .forEach(
            (flow, count) -> {
              if (flow.fate() == first || flow.fate() == second) {
                counts
                    .computeIfAbsent(flow.fate(), fate -> new TreeMap<>())
                    .merge(StringUtils.capitalize(flow.reason()), count, Long::sum);
              }
            });
    if (!counts.isEmpty()) {
      guide.paragraph(introduction);
      Table table = guide.table(List.of("Values", "Reason", "Count"), 2, 6, 2);
      counts.forEach(
          (fate, reasons) -> reasons.forEach((why, count) -> table.row(name(fate), why, count)));
    }
  }

  private static String name(Fate fate) {
    return StringUtils.capitalize(fate.code());
  }

  private static String meaning(Fate fate) {
    return switch (fate) {
      case MAPPED -> "In the variable that a mapping names";
      case KEPT -> "In the datasets without a mapping, as an answer in QS is";
      case GENERALISED -> "In the datasets, but less precise";
      case WITHHELD -> "Held back for privacy, consent or the cohort's criteria";
      case REJECTED -> "Invalid";
      case UNMAPPED -> "Without a place in SDTM";
    };
  }
}
