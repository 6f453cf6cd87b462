package org.dm1bridge.sync.internal.delivery;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.sync.model.Change;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.jspecify.annotations.Nullable;

/** The counts and changes of a run so far. One thread writes to it at a time. */
public final class RunSummary {
  private static final int MOST_CHANGES = 1000;

  public final List<Change> changes = new ArrayList<>();

  /** The target's keys of the subjects who were compared with it. */
  public final Set<String> compared = new HashSet<>();

  /**
   * The pseudonyms, by key, of delivered subjects whose end of consent the target has yet to get.
   */
  public final Map<String, String> withdrawals = new ConcurrentHashMap<>();

  /** The pseudonyms that the job's state holds. */
  public final Set<String> known = new HashSet<>();

  long read;
  long delivered;
  long written;
  long retracted;
  long withheld;
  long conflicts;
  public long failed;
  public @Nullable Totals report;

  void add(Change change) {
    if (changes.size() < MOST_CHANGES) {
      changes.add(change);
    }
  }

  public JobResult result(JobRun run, @Nullable Exception failure) {
    return new JobResult(run, report, List.copyOf(changes), failure);
  }

  public JobRun.Counts counts() {
    return new JobRun.Counts(read, delivered, written, retracted, withheld, conflicts, failed);
  }
}
