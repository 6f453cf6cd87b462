package org.dm1bridge.core.engine.fhir;

import org.dm1bridge.core.BridgeException;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;

/** A submission or export that is not served. Its message quotes no value. */
public final class FhirRefusal extends BridgeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final @Nullable OperationOutcome outcome;

  FhirRefusal(int status, String code, String message) {
    this(status, code, message, null);
  }

  FhirRefusal(int status, String code, String message, @Nullable OperationOutcome outcome) {
    super(code, message);
    this.status = status;
    this.outcome = outcome;
  }

  /** The HTTP status that FHIR's REST API gives such a request. */
  public int status() {
    return status;
  }

  /** The faults of a submission, for its sender alone, or null if the message says all. */
  public @Nullable OperationOutcome outcome() {
    return outcome;
  }
}
