package org.dm1bridge.app.service.fhir;

import org.dm1bridge.core.internal.report.ReportPage;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.springframework.http.HttpStatus;

/** What is wrong with a submission, gathered so that its sender hears of it all at once. */
final class SubmissionFaults {
  private static final int MOST_ISSUES = 200;

  /** Ends a submission, of which nothing is then delivered. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final HttpStatus status;
    final OperationOutcome outcome;

    private Refused(HttpStatus status, OperationOutcome outcome) {
      this.status = status;
      this.outcome = outcome;
    }

    /** The first places and kinds of fault, without the words that might quote a value. */
    String summary() {
      return ReportPage.someOf(
          outcome.getIssue().stream()
              .map(
                  issue ->
                      issue.getDetails().getText()
                          + " at "
                          + issue.getExpression().get(0).getValue())
              .toList(),
          5);
    }
  }

  private final OperationOutcome outcome = new OperationOutcome();

  void add(String code, String location, String message) {
    if (outcome.getIssue().size() < MOST_ISSUES) {
      outcome
          .addIssue()
          .setSeverity(OperationOutcome.IssueSeverity.ERROR)
          .setCode(
              code.equals("consent")
                  ? OperationOutcome.IssueType.FORBIDDEN
                  : OperationOutcome.IssueType.INVALID)
          .setDetails(new CodeableConcept().setText(code))
          .setDiagnostics(message)
          .addExpression(location.isEmpty() ? "Bundle" : location);
    }
  }

  void refuseIfAny(HttpStatus status) {
    if (outcome.hasIssue()) {
      throw new Refused(status, outcome);
    }
  }
}
