package org.dm1bridge.core.engine.fhir;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.OperationOutcome.IssueSeverity;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;

/** Collects the faults of a submission, so that its sender learns of them all at once. */
final class SubmissionFaults {
  private static final int MOST_ISSUES = 200;
  private static final int MOST_IN_SUMMARY = 5;

  private final OperationOutcome outcome = new OperationOutcome();
  private final List<String> places = new ArrayList<>();

  void add(String code, String location, String message) {
    if (outcome.getIssue().size() < MOST_ISSUES) {
      String place = location.isEmpty() ? "Bundle" : location;
      places.add(code + " at " + place);
      outcome
          .addIssue()
          .setSeverity(IssueSeverity.ERROR)
          .setCode(code.equals("consent") ? IssueType.FORBIDDEN : IssueType.INVALID)
          .setDetails(new CodeableConcept().setText(code))
          .setDiagnostics(message)
          .addExpression(place);
    }
  }

  /** The message names the first places and codes, and no diagnostics, which may quote values. */
  void refuseIfAny(int status) {
    if (outcome.hasIssue()) {
      throw new FhirRefusal(
          status, "submission-refused", Names.someOf(places, MOST_IN_SUMMARY), outcome);
    }
  }
}
