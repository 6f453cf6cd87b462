package org.dm1bridge.sync.internal.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.delivery.ConfirmationNeededException;
import org.dm1bridge.sync.internal.delivery.RunSummary;
import org.dm1bridge.sync.internal.delivery.SyncPass;
import org.dm1bridge.sync.internal.state.RunHistory;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.dm1bridge.sync.model.JobBusyException;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;

/** Runs jobs under their locks, and keeps the history of their runs. Thread-safe. */
public final class JobRunner {
  private static final long WAIT_MILLIS = 100;

  private final SyncPass.Context context;
  private final StateDatabase database;
  private final RunHistory history;

  public JobRunner(SyncPass.Context context) {
    this.context = context;
    database = context.database();
    history = new RunHistory(database);
  }

  /** A job's latest runs. One that a dead process left open is marked as interrupted first. */
  public List<JobRun> history(Job job, int limit) {
    List<JobRun> runs = history.latest(job, limit);
    if (runs.stream().noneMatch(run -> run.outcome() == JobRun.Outcome.RUNNING)) {
      return runs;
    }
    try (StateDatabase.Lock nobodyRunsIt = database.tryLock(lockOf(job))) {
      if (nobodyRunsIt != null) {
        history.markInterrupted(job);
      }
    }
    return history.latest(job, limit);
  }

  private static String lockOf(Job job) {
    return "job-" + job.name();
  }

  /** Runs a job once, and records how that ended. */
  public JobResult run(Job job, RunOptions options, Progress progress) {
    try (StateDatabase.Lock lock = database.tryLock(lockOf(job))) {
      if (lock == null) {
        throw new JobBusyException(job.name());
      }
      JobRun run =
          history.start(
              job,
              options.user(),
              options.dryRun(),
              job.from().describe() + " to " + job.to().describe() + options.inWords());
      RunSummary summary = new RunSummary();
      try {
        String note = work(job, options, progress, summary, lock);
        String message = (RunMessage.of(summary) + " " + note).strip();
        JobRun.Outcome outcome = message.isEmpty() ? JobRun.Outcome.DONE : JobRun.Outcome.ATTENTION;
        return summary.result(history.end(job, run, outcome, summary.counts(), message), null);
      } catch (IOException | RuntimeException e) {
        String message = (messageOf(e) + " " + RunMessage.of(summary)).strip();
        JobRun.Outcome outcome =
            e instanceof ConfirmationNeededException
                ? JobRun.Outcome.STOPPED
                : JobRun.Outcome.FAILED;
        return summary.result(history.end(job, run, outcome, summary.counts(), message), e);
      }
    }
  }

  /** Returns what its user should know beyond the summary, or "". */
  private String work(
      Job job, RunOptions options, Progress progress, RunSummary summary, StateDatabase.Lock lock)
      throws IOException {
    Job back = context.file().opposite(job);
    StateDatabase.Lock turn = back == null ? null : awaitTurn(job, back, progress);
    try (turn) {
      try (SyncPass pass = new SyncPass(context, job, options, progress, summary, lock)) {
        pass.deliver();
      }
      summary.compared.remove(SubjectState.STUDY);
      if (back != null && !options.dryRun() && !summary.compared.isEmpty()) {
        // Or else the other job would take this one's writes for edits, and send them back over
        // newer ones.
        try (SyncPass pass =
            new SyncPass(
                context, back, RunOptions.by(options.user()), progress, new RunSummary(), lock)) {
          pass.observe(summary.compared);
        } catch (BridgeException e) {
          return "The job %s could not take note of what was delivered: %s"
              .formatted(back.name(), e.getMessage());
        }
      }
      return "";
    }
  }

  /** Two jobs in opposite directions take turns. */
  private StateDatabase.Lock awaitTurn(Job job, Job back, Progress progress) {
    while (true) {
      StateDatabase.Lock turn =
          database.tryLock("pair-" + (job.name().compareTo(back.name()) < 0 ? job : back).name());
      if (turn != null) {
        return turn;
      }
      progress.update("Waiting for " + back.name(), 0, 0);
      try {
        Thread.sleep(WAIT_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new BridgeException("interrupted", "The run was interrupted.", e);
      }
    }
  }

  /** The message of an unforeseen failure may quote patient data. */
  private static String messageOf(Exception e) {
    Exception known =
        e instanceof IOException || e instanceof UncheckedIOException ? Pipeline.failure(e) : e;
    return known instanceof BridgeException
        ? String.valueOf(known.getMessage())
        : "The run ended with "
            + e.getClass().getSimpleName()
            + ". Run \"bridge sync\" with --verbose, and report what that prints.";
  }
}
