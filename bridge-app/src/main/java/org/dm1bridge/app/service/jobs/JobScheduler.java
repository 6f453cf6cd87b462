package org.dm1bridge.app.service.jobs;

import com.google.common.collect.Iterables;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.dm1bridge.app.service.convert.TaskQueue;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Progress;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.Change;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Runs the sync jobs at their times and on request, never one twice at once. */
@Component
final class JobScheduler implements SmartLifecycle {
  private static final String USER = "service:scheduler";
  private static final int RUNS_CONSIDERED = 200;
  private static final int MOST_CHANGES = 200;
  private static final TaskQueue.Step WAITING = new TaskQueue.Step("Waiting for its turn", 0, 0);

  /** What a job's latest dry run would change, up to a limit. It is kept in memory only. */
  public record Preview(JobRun run, List<Change> changes) {}

  private final Sync sync;
  private final OperatorLog log;
  private final Instant startedAt = Instant.now();
  private final Map<String, JobSchedule> schedules = new HashMap<>();
  private final Map<String, Instant> due = new ConcurrentHashMap<>();
  private final Map<String, TaskQueue.Step> active = new ConcurrentHashMap<>();
  private final Map<String, Preview> previews = new ConcurrentHashMap<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final ExecutorService workers;
  private volatile boolean running;

  JobScheduler(Sync sync, ServiceSettings settings, OperatorLog log) {
    this.sync = sync;
    this.log = log;
    workers = Executors.newFixedThreadPool(settings.capacity().workers());
    for (Job job : sync.jobs()) {
      String cron = job.schedule();
      if (cron != null) {
        JobSchedule schedule = JobSchedule.of(job.name(), cron, ZoneId.systemDefault());
        schedules.put(job.name(), schedule);
        due.put(job.name(), schedule.first(Iterables.getFirst(realRuns(job), null), startedAt));
      }
    }
  }

  private static boolean gotThrough(JobRun run) {
    return run.outcome() == JobRun.Outcome.DONE || run.outcome() == JobRun.Outcome.ATTENTION;
  }

  @Override
  public void start() {
    running = true;
    // Looking at the clock, rather than sleeping until a time, survives a machine's suspension.
    var unused = clock.scheduleWithFixedDelay(this::startDueJobs, 0, 1, TimeUnit.SECONDS);
  }

  private void startDueJobs() {
    Instant now = Instant.now();
    schedules.forEach(
        (name, schedule) -> {
          if (!due.getOrDefault(name, now).isAfter(now) && submit(sync.job(name), USER, false)) {
            due.put(name, schedule.next(now));
          }
        });
  }

  /** Starts a run, unless the job has one under way. */
  synchronized boolean submit(Job job, String user, boolean dryRun) {
    if (!running || active.putIfAbsent(job.name(), WAITING) != null) {
      return false;
    }
    workers.execute(() -> run(job, user, dryRun));
    return true;
  }

  private void run(Job job, String user, boolean dryRun) {
    Progress progress =
        (step, done, total) -> {
          if (!running) {
            throw new BridgeException(
                "interrupted", "The service was stopped. The next run carries on from here.");
          }
          active.put(job.name(), new TaskQueue.Step(step, done, total));
        };
    try {
      progress.update("Starting", 0, 0);
      JobResult result = sync.run(job, RunOptions.by(user).dryRun(dryRun), progress);
      if (dryRun) {
        previews.put(
            job.name(),
            new Preview(result.run(), result.changes().stream().limit(MOST_CHANGES).toList()));
      } else {
        previews.remove(job.name());
        String outcome = result.run().outcome().name().toLowerCase(Locale.ROOT);
        log.note("Job " + job.name() + ": " + outcome + ". " + result.run().message());
      }
    } catch (RuntimeException | VirtualMachineError e) {
      log.note("Job " + job.name() + " did not run. " + log.explain(e));
    } finally {
      active.remove(job.name());
    }
  }

  Job job(String name) {
    return sync.jobs().stream()
        .filter(job -> job.name().equals(name))
        .findFirst()
        .orElseThrow(() -> Refusal.notFound("There is no such job."));
  }

  @Nullable Preview preview(Job job) {
    return previews.get(job.name());
  }

  List<JobStatus> states() {
    return sync.jobs().stream().map(this::state).toList();
  }

  JobStatus state(Job job) {
    TaskQueue.Step step = active.get(job.name());
    List<JobRun> runs = realRuns(job);
    JobRun last = Iterables.find(runs, run -> run.outcome() != JobRun.Outcome.RUNNING, null);
    JobRun lastGood = Iterables.find(runs, JobScheduler::gotThrough, null);
    Instant success = lastGood == null ? null : lastGood.ended();
    Instant since =
        success != null
            ? success
            : runs.isEmpty() ? startedAt : runs.get(runs.size() - 1).started();
    JobSchedule schedule = schedules.get(job.name());
    boolean elsewhere = !runs.isEmpty() && runs.get(0).outcome() == JobRun.Outcome.RUNNING;
    return new JobStatus(
        job.name(),
        job.from().describe(),
        job.to().describe(),
        job.purpose().code(),
        job.schedule(),
        WAITING.equals(step) ? "queued" : step != null || elsewhere ? "running" : "idle",
        step,
        due.get(job.name()),
        last,
        success,
        last != null && !gotThrough(last),
        schedule != null && schedule.isStale(since, Instant.now()),
        sync.conflicts(job).size());
  }

  private List<JobRun> realRuns(Job job) {
    return sync.history(job, RUNS_CONSIDERED).stream().filter(run -> !run.dryRun()).toList();
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /** Lets each run finish the subject that it is delivering, and starts no more. */
  @Override
  public void stop() {
    synchronized (this) {
      running = false;
    }
    clock.shutdown();
    workers.shutdown();
    TaskQueue.awaitEnd(workers);
  }
}
