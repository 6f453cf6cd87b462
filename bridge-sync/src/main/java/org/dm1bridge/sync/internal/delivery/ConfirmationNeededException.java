package org.dm1bridge.sync.internal.delivery;

import org.dm1bridge.app.text.Plural;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.config.Job;

/** A run would take more away than it may unasked. Nothing has been written. */
public final class ConfirmationNeededException extends BridgeException {
  private static final long serialVersionUID = 1L;

  ConfirmationNeededException(Job job, String what) {
    super(
        what
            + " Nothing was written. See what would go with \"bridge sync --config FILE "
            + job.name()
            + " --confirm --dry-run\". If that is meant, run it with --confirm.");
  }

  /**
   * Stops a run that would retract too many of the delivered subjects, or whose source has gone
   * empty.
   */
  static void check(
      Job job, long retracted, long withdrawals, long delivered, boolean sourceIsEmpty) {
    if (sourceIsEmpty && retracted > 0) {
      throw new ConfirmationNeededException(
          job,
          "The source lists no subjects, although "
              + delivered
              + (delivered == 1 ? " was" : " were")
              + " delivered.");
    }
    if (retracted > Math.min(job.maxRetract(), 1)
        && retracted * 100 > job.maxRetract() * delivered) {
      throw new ConfirmationNeededException(
          job,
          "This run would retract "
              + retracted
              + " of "
              + Plural.counted(delivered, "subject")
              + ", which is more than "
              + job.maxRetract()
              + "%. Withdrawals among them: "
              + withdrawals
              + ".");
    }
  }
}
