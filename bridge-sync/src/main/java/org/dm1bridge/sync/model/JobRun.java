package org.dm1bridge.sync.model;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One run of a job, as its history keeps it.
 *
 * @param message why it did not simply end well, or ""
 */
public record JobRun(
    String id,
    String job,
    String user,
    boolean dryRun,
    Instant started,
    @Nullable Instant ended,
    Outcome outcome,
    Counts counts,
    String message) {
  /** How a run ended. The names are stored. */
  public enum Outcome {
    RUNNING,
    DONE,
    /** Done, but with conflicts, failed subjects or rejected values. */
    ATTENTION,
    FAILED,
    /** Nothing was written, and the job waits for a confirmation. */
    STOPPED,
    /** Its process died. */
    INTERRUPTED
  }

  /**
   * What a run did, or in a dry run would do.
   *
   * @param read subjects that were fetched
   * @param delivered subjects of whom anything changed at the target
   * @param written resources, REDCap cells or files
   * @param retracted resources or REDCap cells that were removed, or subjects that left a snapshot
   * @param withheld subjects among those read
   * @param conflicts values
   * @param failed subjects, who are tried again on the next run
   */
  public record Counts(
      long read,
      long delivered,
      long written,
      long retracted,
      long withheld,
      long conflicts,
      long failed) {
    public static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, 0);

    /** The counts in a line. */
    public String inWords() {
      return String.format(
          Locale.ROOT,
          "subjects: %d read, %d delivered, %d withheld, %d failed; items: %d written, %d retracted, %d in conflict",
          read,
          delivered,
          withheld,
          failed,
          written,
          retracted,
          conflicts);
    }
  }
}
