package org.dm1bridge.app.service.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobSchedulerTest {
  private static final JobSchedule NIGHTLY =
      JobSchedule.of("nightly", "0 0 2 * * *", ZoneId.of("Europe/Berlin"));

  @TempDir private Path folder;

  private static JobRun run(String started, JobRun.Outcome outcome) {
    return new JobRun(
        "1",
        "nightly",
        "",
        false,
        Instant.parse(started),
        Instant.parse(started),
        outcome,
        new JobRun.Counts(0, 0, 0, 0, 0, 0, 0),
        "");
  }

  @Test
  void catchesUpOnlyOnWhatWasMissedOrCutOff() {
    Instant now = Instant.parse("2025-01-10T12:00:00Z");
    Instant tonight = Instant.parse("2025-01-11T01:00:00Z");

    assertThat(NIGHTLY.first(null, now)).isEqualTo(tonight);
    assertThat(NIGHTLY.first(run("2025-01-10T01:00:01Z", JobRun.Outcome.DONE), now))
        .isEqualTo(tonight);
    assertThat(NIGHTLY.first(run("2025-01-07T01:00:01Z", JobRun.Outcome.DONE), now)).isEqualTo(now);
    assertThat(NIGHTLY.first(run("2025-01-10T01:00:01Z", JobRun.Outcome.INTERRUPTED), now))
        .isEqualTo(now);
  }

  @Test
  void isStaleAfterTwoMissedTimes() {
    Instant success = Instant.parse("2025-01-10T01:05:00Z");

    assertThat(NIGHTLY.isStale(success, Instant.parse("2025-01-11T23:00:00Z"))).isFalse();
    assertThat(NIGHTLY.isStale(success, Instant.parse("2025-01-12T02:00:00Z"))).isTrue();
  }

  @Test
  void refusesAScheduleThatNeverComes() {
    assertThatThrownBy(() -> JobSchedule.of("a", "0 0 2 30 2 *", ZoneOffset.UTC))
        .hasMessageContaining("never comes");
  }

  @Test
  void runsJobsAtTheirTimesWithoutOverlapAndShowsAFailingOne() throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("jobs.yaml"),
            """
        jobs:
          - {name: good, schedule: "* * * * * *", from: {folder: "%s"}, to: {folder: good}}
          - {name: bad, schedule: "* * * * * *", from: {folder: empty}, to: {folder: bad}}
        service: {workers: 4}
        """
                .formatted(Needs.project("samples/registry")));
    Files.createDirectory(folder.resolve("empty"));
    Map<String, String> environment = Map.of("BRIDGE_HOME", folder.resolve("home").toString());
    try (Sync sync = Sync.open(config, environment)) {
      JobScheduler scheduler =
          new JobScheduler(
              sync,
              ServiceSettings.read(sync.service(), config, null, environment),
              new OperatorLog(new PrintWriter(Writer.nullWriter())));
      MeterRegistry meters = new io.micrometer.core.instrument.simple.SimpleMeterRegistry();
      JobHealth health = new JobHealth(scheduler, sync, meters);
      Job good = sync.job("good");
      assertThat(meters.get("bridge.job.failing").tag("name", "bad").gauge().value()).isZero();

      scheduler.start();
      assertThat(
              List.of(
                  scheduler.submit(good, "someone", false),
                  scheduler.submit(good, "someone", false)))
          .contains(false);
      for (int i = 0;
          i < 1200
              && (sync.history(good, 3).size() < 3 || !scheduler.state(sync.job("bad")).failing());
          i++) {
        Thread.sleep(100);
      }
      assertThat(meters.get("bridge.job.failing").tag("name", "good").gauge().value()).isZero();
      assertThat(meters.get("bridge.job.failing").tag("name", "bad").gauge().value()).isOne();
      assertThat(health.health().getStatus().getCode()).isEqualTo("DEGRADED");
      scheduler.stop();

      List<JobRun> runs = sync.history(good, 1000);
      assertThat(runs)
          .hasSizeGreaterThanOrEqualTo(3)
          .allMatch(run -> run.ended() != null)
          .anyMatch(run -> run.user().equals("service:scheduler"));
      for (int i = 1; i < runs.size(); i++) {
        assertThat(runs.get(i).ended()).isBeforeOrEqualTo(runs.get(i - 1).started());
      }
      assertThat(scheduler.submit(good, "someone", false)).isFalse();
    }
  }
}
