package org.dm1bridge.sync.internal.delivery;

import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.text.Plural;
import org.dm1bridge.sync.config.Job;

/** A run would take more away than it may unasked. Nothing has been written. */
public final class ConfirmationNeededException extends BridgeException {
  private static final long serialVersionUID = 1L;

  ConfirmationNeededException(Job job, String what) {
    super(
        "confirmation-needed",
        "%s Nothing was written. See what would go with \"bridge sync --config FILE %s --confirm --dry-run\". If that is meant, run it with --confirm."
            .formatted(what, job.name()));
  }

  /**
   * Stops a run that would retract too many of the delivered subjects, or whose source has gone
   * empty.
   */
  static void check(
      Job job, long retracted, long withdrawals, long delivered, boolean sourceIsEmpty) {
    if (sourceIsEmpty && retracted > 0) {
      String were = delivered + (delivered == 1 ? " was" : " were");
      throw new ConfirmationNeededException(
          job, "The source lists no subjects, although " + were + " delivered.");
    }
    if (retracted > Math.min(job.maxRetract(), 1)
        && retracted * 100 > job.maxRetract() * delivered) {
      throw new ConfirmationNeededException(
          job,
          "This run would retract %s of %s, which is more than %s%%. Withdrawals among them: %s."
              .formatted(
                  retracted, Plural.counted(delivered, "subject"), job.maxRetract(), withdrawals));
    }
  }
}
