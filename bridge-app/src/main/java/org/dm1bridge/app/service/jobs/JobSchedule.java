package org.dm1bridge.app.service.jobs;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.model.JobRun;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.CronExpression;

/** When a job is to run. */
record JobSchedule(CronExpression cron, ZoneId zone) {
  /**
   * Reads a cron expression that the job file has accepted.
   *
   * @throws BridgeException if its time never comes
   */
  static JobSchedule of(String job, String schedule, ZoneId zone) {
    CronExpression cron = CronExpression.parse(schedule);
    if (cron.next(ZonedDateTime.now(zone)) == null) {
      throw new BridgeException(
          "invalid-setting",
          "The schedule \"%s\" of the job %s never comes. Write second, minute, hour, day, month and weekday, as in \"0 0 2 * * *\" for 02:00 each day."
              .formatted(schedule, job));
    }
    return new JobSchedule(cron, zone);
  }

  Instant next(Instant after) {
    return Objects.requireNonNull(cron.next(after.atZone(zone))).toInstant();
  }

  /**
   * When to run first after the service has started: at once if a time was missed meanwhile, or the
   * last run did not get through.
   */
  Instant first(@Nullable JobRun last, Instant now) {
    boolean owed = last != null && (hasFailed(last) || !next(last.started()).isAfter(now));
    return owed ? now : next(now);
  }

  private static boolean hasFailed(JobRun run) {
    return run.outcome() == JobRun.Outcome.FAILED || run.outcome() == JobRun.Outcome.INTERRUPTED;
  }

  /** Whether two of its times have passed since the job last got through. */
  boolean isStale(Instant lastSuccess, Instant now) {
    return next(next(lastSuccess)).isBefore(now);
  }
}
