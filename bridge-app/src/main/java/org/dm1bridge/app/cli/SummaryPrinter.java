package org.dm1bridge.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingLabels;
import org.dm1bridge.core.spi.finding.Remedy;
import org.jspecify.annotations.Nullable;

/** Prints the few lines with which convert and validate end. */
final class SummaryPrinter {
  private static final Set<String> CONSENT_WARNINGS =
      Set.of("no-consent-recorded", "consent-fields", "possible-consent-field");
  private static final int MOST_CONSENT_WARNINGS = 6;
  private static final int OUTPUTS_BY_NAME = 8;
  private static final int ERRORS_AFTER_CONVERT = 5;
  private static final int FINDINGS_AFTER_VALIDATE = 20;

  private final PrintWriter out;

  SummaryPrinter(PrintWriter out) {
    this.out = out;
  }

  void converted(Totals report, Path folder, boolean strict) {
    warning(report, Totals.MOSTLY_ANSWERS, "Warning:  ");
    Totals.Subjects subjects = report.subjects();
    out.println(
        "Subjects: "
            + number(subjects.read())
            + " read, "
            + number(subjects.written())
            + " written"
            + unlessZero(subjects.withheld(), "withheld")
            + unlessZero(subjects.rejected(), "rejected"));
    out.println(
        "Values:   "
            + number(report.valuesRead())
            + " read"
            + report.values().entrySet().stream()
                .map(fate -> unlessZero(fate.getValue(), fate.getKey().code()))
                .collect(Collectors.joining()));
    Unmapped unmapped = report.unmapped();
    if (unmapped.clinical() + unmapped.statuses() + unmapped.other() > 0) {
      out.println(
          "Unmapped: "
              + number(unmapped.clinical())
              + " clinical"
              + unlessZero(unmapped.statuses(), "form statuses and selectors")
              + unlessZero(unmapped.other(), "other"));
    }
    out.println(
        "Written:  "
            + (strict && report.hasErrors()
                ? "the report only, because of --strict"
                : written(report.outputs())));
    int fields = report.freeText().size();
    if (fields > 0) {
      out.println(
          "Text:     free text left in "
              + counted(fields, "field")
              + "; see the report's list before you hand the data on");
    }
    counts(report);
    // A run that wrote nobody must say why, even where that is no error.
    boolean nobody = subjects.read() > 0 && subjects.written() == 0;
    list(report, nobody ? Severity.INFO : Severity.ERROR, ERRORS_AFTER_CONVERT);
    // Whether anyone consented is too important to leave to the report.
    report.findings().stream()
        .map(Totals.Group::first)
        .filter(first -> !nobody && CONSENT_WARNINGS.contains(first.code()))
        .limit(MOST_CONSENT_WARNINGS)
        .forEach(
            first ->
                out.println(
                    "  warning: " + printable(named(first, report) + Remedy.adviceOf(first))));
    warning(report, Unmapped.WARNING, "  warning: ");
    lostElements(report);
    warning(report, "field-map-unconfirmed", "  warning: ");
    warning(report, "field-map-not-drafted", "  warning: ");
    out.println("Report:   " + folder.resolve("report").resolve("index.html"));
  }

  private void lostElements(Totals report) {
    List<String> elements =
        report.findings().stream()
            .map(Totals.Group::first)
            .filter(first -> first.code().equals("element-unmapped"))
            .map(Finding::field)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (!elements.isEmpty()) {
      out.println(
          "  warning: The output lacks values of "
              + counted(elements.size(), "FHIR element")
              + ", such as "
              + printable(elements.get(0))
              + ". The report lists each under element-unmapped.");
    }
  }

  private void warning(Totals report, String code, String heading) {
    report.findings().stream()
        .map(Totals.Group::first)
        .filter(first -> first.code().equals(code))
        .findFirst()
        .ifPresent(first -> out.println(heading + printable(Remedy.adviceOf(first))));
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cntrl}", " ");
  }

  private static String named(Finding finding, Totals report) {
    return finding.field() == null ? "" : fieldOf(finding, report) + ": ";
  }

  /** A finding's field by name, and the label of the field that it goes back to. */
  private static @Nullable String fieldOf(Finding finding, Totals report) {
    String label = FindingLabels.of(finding, report.labels()).label();
    return finding.field() == null || label.isEmpty() || label.equals(finding.field())
        ? finding.field()
        : finding.field() + " (" + label + ")";
  }

  private static String written(Map<String, Long> outputs) {
    if (outputs.size() > OUTPUTS_BY_NAME) {
      return number(outputs.values().stream().mapToLong(Long::longValue).sum())
          + " records in "
          + outputs.size()
          + " files";
    }
    return outputs.isEmpty()
        ? "no data"
        : outputs.entrySet().stream()
            .map(output -> output.getKey() + " " + number(output.getValue()))
            .collect(Collectors.joining(", "));
  }

  void validated(Totals report, @Nullable Path folder) {
    list(report, Severity.WARNING, FINDINGS_AFTER_VALIDATE);
    counts(report);
    out.println(
        folder != null
            ? "Report:   " + folder.resolve("report").resolve("index.html")
            : report.findings().isEmpty()
                ? "All is valid."
                : "Add --out DIR for a report with every finding.");
  }

  private void counts(Totals report) {
    out.println(
        "Findings: "
            + kinds(report, Severity.ERROR, "error")
            + ", "
            + kinds(report, Severity.WARNING, "warning"));
  }

  private static String kinds(Totals report, Severity severity, String noun) {
    long places = report.count(severity);
    long groups =
        report.findings().stream().filter(group -> group.first().severity() == severity).count();
    return counted(groups, noun) + (places > groups ? " (in " + number(places) + " places)" : "");
  }

  private void list(Totals report, Severity least, int most) {
    report.findings().stream()
        .filter(group -> group.first().severity().compareTo(least) <= 0)
        .limit(most)
        .forEach(group -> out.println("  " + printable(describe(group, report))));
  }

  private static String describe(Totals.Group group, Totals report) {
    Finding first = group.first();
    String file =
        first.file() == null || first.line() == 0
            ? first.file()
            : first.file() + ":" + first.line();
    String value = first.value() == null ? null : "\"" + first.value() + "\"";
    String place =
        Stream.of(file, first.subject(), fieldOf(first, report), value)
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" "));
    return first.severity().code()
        + (place.isEmpty() ? "" : " " + place)
        + ": "
        + Remedy.adviceOf(first)
        + (group.count() > 1 ? " (and " + number(group.count() - 1) + " more)" : "");
  }

  private static String unlessZero(long count, String what) {
    return count == 0 ? "" : ", " + number(count) + " " + what;
  }

  private static String counted(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  private static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
