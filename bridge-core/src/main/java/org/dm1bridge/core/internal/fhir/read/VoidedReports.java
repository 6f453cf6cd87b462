package org.dm1bridge.core.internal.fhir.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.DiagnosticReport.DiagnosticReportStatus;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;

/**
 * Marks the results of a report that was cancelled or entered in error, unless a report that stands
 * has them too. The mark is on the result, since a report in error does not enter the hub.
 */
final class VoidedReports {
  private static final String MARK = Fhir.extension("report-status");

  private final SubjectRecord record;
  private final Map<String, String> statusByResult = new HashMap<>();

  VoidedReports(SubjectRecord record) {
    this.record = record;
  }

  /** Notes a result, by its key in the record, of a report that was left out as an error. */
  void addInError(String key) {
    note(key, DiagnosticReportStatus.ENTEREDINERROR.toCode(), statusByResult);
  }

  /** Marks the results, once the record's references are resolved. */
  void apply() {
    Map<String, String> standing = new HashMap<>();
    List<DiagnosticReport> reports = record.all(DiagnosticReport.class);
    if (statusByResult.isEmpty() && reports.stream().noneMatch(VoidedReports::isCancelled)) {
      return;
    }
    for (DiagnosticReport report : reports) {
      for (Reference result : report.getResult()) {
        note(
            String.valueOf(result.getReference()),
            DiagnosticReportStatus.CANCELLED.toCode(),
            isCancelled(report) ? statusByResult : standing);
      }
    }
    statusByResult.forEach(
        (key, status) -> {
          if (!standing.containsKey(key)
              && record.resolve(key) instanceof Observation result
              && result.getStatus() != Observation.ObservationStatus.CANCELLED
              && Fhir.find(result, MARK) == null) {
            record.edit(result, edited -> result.addExtension(MARK, new CodeType(status)));
          }
        });
  }

  private static boolean isCancelled(DiagnosticReport report) {
    return report.getStatus() == DiagnosticReportStatus.CANCELLED;
  }

  /** A panel's members share its fate. */
  private void note(String key, String status, Map<String, String> into) {
    if (into.putIfAbsent(key, status) == null
        && record.resolve(key) instanceof Observation panel
        && panel.hasHasMember()) {
      panel.getHasMember().forEach(part -> note(String.valueOf(part.getReference()), status, into));
    }
  }
}
