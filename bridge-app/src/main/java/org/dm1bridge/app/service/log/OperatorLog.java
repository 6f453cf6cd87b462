package org.dm1bridge.app.service.log;

import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.dm1bridge.core.BridgeException;

/** What the operator reads on the terminal. It never holds patient data. */
public final class OperatorLog {
  private final PrintWriter out;

  public OperatorLog(PrintWriter out) {
    this.out = out;
  }

  public synchronized void note(String line) {
    out.println(
        Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + line.replaceAll("\\p{Cntrl}", " "));
    out.flush();
  }

  /**
   * A failure in words for the user. An unforeseen one is logged without its message, which may
   * quote data.
   */
  public synchronized String explain(Throwable failure) {
    if (failure instanceof BridgeException) {
      return String.valueOf(failure.getMessage());
    }
    note("Unforeseen failure:");
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      out.println(cause.getClass().getName());
      Arrays.stream(cause.getStackTrace()).limit(15).forEach(frame -> out.println("\tat " + frame));
    }
    out.flush();
    return failure instanceof OutOfMemoryError
        ? "The service ran out of memory. Its operator can give it more, as with JAVA_OPTS=-Xmx4g."
        : "DM1 Bridge failed with "
            + failure.getClass().getSimpleName()
            + ", which is a fault of its own. The service's log has the details.";
  }
}
