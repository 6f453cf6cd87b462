package org.dm1bridge.app.service.web;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.dm1bridge.core.BridgeException;
import org.springframework.http.HttpStatus;

/** A request that is not served, with its code and the reason in words for its sender. */
public final class Refusal extends BridgeException {
  private static final long serialVersionUID = 1L;

  private final HttpStatus status;

  public Refusal(HttpStatus status, String code, String message) {
    super(code, message);
    this.status = status;
  }

  public static Refusal notFound(String message) {
    return new Refusal(HttpStatus.NOT_FOUND, "not-found", message);
  }

  public static Refusal busy() {
    return new Refusal(
        HttpStatus.TOO_MANY_REQUESTS,
        "service-busy",
        "The service is busy with other uploads, and did not take this one. Try again in a minute.");
  }

  /** The status that answers a refusal, which is 400 unless it has its own. */
  public static HttpStatus statusOf(BridgeException refusal) {
    return refusal instanceof Refusal own ? own.status : HttpStatus.BAD_REQUEST;
  }

  /** Ends the request, and leaves the form of the answer to {@link ErrorResponder}. */
  public void send(HttpServletResponse response) throws IOException {
    response.sendError(status.value(), getMessage());
  }
}
