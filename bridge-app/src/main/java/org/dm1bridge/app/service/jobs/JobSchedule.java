package org.dm1bridge.app.service.jobs;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.model.JobRun;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.CronExpression;

/** When a job is to run. */
record JobSchedule(CronExpression cron, ZoneId zone) {
  /**
   * Reads a cron expression of six fields, or of crontab's five.
   *
   * @throws BridgeException if it is neither, or never comes
   */
  static JobSchedule of(String job, String schedule, ZoneId zone) {
    String hint =
        " Write second, minute, hour, day, month and weekday, as in \"0 0 2 * * *\" for 02:00 each day.";
    try {
      JobSchedule timetable =
          new JobSchedule(
              CronExpression.parse(
                  StringUtils.split(schedule).length == 5 ? "0 " + schedule : schedule),
              zone);
      if (timetable.cron.next(ZonedDateTime.now(zone)) == null) {
        throw new BridgeException(
            "The schedule \"" + schedule + "\" of the job " + job + " never comes." + hint);
      }
      return timetable;
    } catch (IllegalArgumentException e) {
      throw new BridgeException(
          "The schedule \""
              + schedule
              + "\" of the job "
              + job
              + " is not a cron expression."
              + hint,
          e);
    }
  }

  Instant next(Instant after) {
    return Objects.requireNonNull(cron.next(after.atZone(zone))).toInstant();
  }

  /**
   * When to run first after the service has started: at once if a time was missed meanwhile, or the
   * last run did not get through.
   */
  Instant first(@Nullable JobRun last, Instant now) {
    boolean owed =
        last != null && (JobScheduler.hasFailed(last) || !next(last.started()).isAfter(now));
    return owed ? now : next(now);
  }

  /** Whether two of its times have passed since the job last got through. */
  boolean isStale(Instant lastSuccess, Instant now) {
    return next(next(lastSuccess)).isBefore(now);
  }
}
