package org.dm1bridge.core.internal.fhir.client;

import java.util.Set;
import org.dm1bridge.core.BridgeException;

/** An HTTP error status. The body is never shown, since it may quote patient data. */
public final class HttpStatusException extends BridgeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpStatusException(String server, int status) {
    super(
        "server-failed",
        server + ": the server answered HTTP " + status + ". " + adviceFor(status));
    this.status = status;
  }

  private static String adviceFor(int status) {
    return switch (status) {
      case 401 ->
          "It needs a valid token. For a conversion, put it in " + FhirClient.TOKEN_VARIABLE + ".";
      case 403 -> "The token does not permit this.";
      case 404 -> "Check that the address is that of the FHIR base.";
      case 301, 302, 303, 307, 308 ->
          "Redirects are not followed. Name the server's final address.";
      default -> status == 429 || status >= 500 ? "Try again later." : "Its log tells why.";
    };
  }

  public int status() {
    return status;
  }

  /** Whether the server does not offer or permit what was asked, so that another way may work. */
  boolean isUnsupported() {
    return Set.of(400, 403, 404, 405, 414, 422, 501).contains(status);
  }
}
