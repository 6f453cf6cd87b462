package org.dm1bridge.app.service.jobs;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.config.Job;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/** Shows a failing or stale job in the service's health and metrics. */
@Component("jobs")
final class JobHealth implements HealthIndicator {
  private final Supplier<List<JobStatus>> states;

  JobHealth(JobScheduler scheduler, Sync sync, MeterRegistry meters) {
    states = scheduler::states;
    Map<String, ToDoubleFunction<JobStatus>> gauges =
        Map.of(
            "bridge.job.failing", state -> state.failing() ? 1 : 0,
            "bridge.job.stale", state -> state.stale() ? 1 : 0,
            "bridge.job.conflicts", JobStatus::conflicts,
            "bridge.job.last.success.seconds",
                state ->
                    state.lastSuccess() == null
                        ? 0
                        : (double) state.lastSuccess().getEpochSecond());
    for (Job job : sync.jobs()) {
      gauges.forEach(
          (name, value) ->
              Gauge.builder(name, () -> value.applyAsDouble(scheduler.state(job)))
                  .tag("name", job.name())
                  .register(meters));
    }
  }

  @Override
  public Health health() {
    List<JobStatus> jobs = states.get();
    List<String> failing = jobs.stream().filter(JobStatus::failing).map(JobStatus::name).toList();
    List<String> stale = jobs.stream().filter(JobStatus::stale).map(JobStatus::name).toList();
    return Health.status(failing.isEmpty() && stale.isEmpty() ? "UP" : "DEGRADED")
        .withDetail("failing", failing)
        .withDetail("stale", stale)
        .build();
  }
}
