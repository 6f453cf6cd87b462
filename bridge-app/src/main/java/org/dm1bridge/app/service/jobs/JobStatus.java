package org.dm1bridge.app.service.jobs;

import java.time.Instant;
import org.dm1bridge.app.service.convert.TaskQueue;
import org.dm1bridge.sync.model.JobRun;
import org.jspecify.annotations.Nullable;

/**
 * A job, and how it is doing. Dry runs count for none of this but the status.
 *
 * @param status idle, queued or running
 * @param failing whether its last run failed, was cut off, or waits for a confirmation
 * @param stale whether two scheduled times have passed without a run that got through
 */
public record JobStatus(
    String name,
    String from,
    String to,
    String purpose,
    @Nullable String schedule,
    String status,
    TaskQueue.@Nullable Step progress,
    @Nullable Instant nextRun,
    @Nullable JobRun lastRun,
    @Nullable Instant lastSuccess,
    boolean failing,
    boolean stale,
    int conflicts) {
  public boolean busy() {
    return !status.equals("idle");
  }
}
