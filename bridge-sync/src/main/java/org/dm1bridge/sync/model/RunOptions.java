package org.dm1bridge.sync.model;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to run a job once.
 *
 * @param user who asked, for the audit trail
 * @param full whether to read and compare every subject, changed or not
 * @param confirmed whether a retraction that would stop the run is meant
 * @param moved whether a source or target at a new address is the one that the job knew
 * @param winner the side that wins conflicts, or null to leave them open
 * @param subject the pseudonym to whose conflicts the winner applies, or null for all
 */
public record RunOptions(
    String user,
    boolean dryRun,
    boolean full,
    boolean confirmed,
    boolean moved,
    @Nullable Side winner,
    @Nullable String subject) {
  /** An end of a job. */
  public enum Side {
    SOURCE,
    TARGET;

    /** The word on the command line and in the audit trail. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** An ordinary run. */
  public static RunOptions by(String user) {
    return new RunOptions(user, false, false, false, false, null, null);
  }

  public RunOptions dryRun(boolean value) {
    return new RunOptions(user, value, full, confirmed, moved, winner, subject);
  }

  /** What is unusual about the run, for the audit trail. */
  public String inWords() {
    String whose = Objects.requireNonNullElse(subject, "everyone");
    return (full ? "; full" : "")
        + (confirmed ? "; retraction confirmed" : "")
        + (moved ? "; move confirmed" : "")
        + (winner == null ? "" : "; the " + winner.code() + " wins the conflicts of " + whose);
  }
}
