package org.dm1bridge.sync;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.spi.study.YamlNode;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.delivery.ConfirmationNeededException;
import org.dm1bridge.sync.internal.delivery.RunSummary;
import org.dm1bridge.sync.internal.delivery.SyncPass;
import org.dm1bridge.sync.internal.job.RunMessage;
import org.dm1bridge.sync.internal.jobfile.EndpointParser;
import org.dm1bridge.sync.internal.jobfile.JobFile;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.JobStore;
import org.dm1bridge.sync.internal.state.RunHistory;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;

/** The jobs of one jobs.yaml, with their state and the audit trail. Thread-safe. */
public final class Sync implements AutoCloseable {
  private static final long WAIT_MILLIS = 100;

  private final SyncPass.Context context;
  private final StateDatabase database;
  private final RunHistory log;

  private Sync(JobFile file, Map<String, String> environment) {
    database = new StateDatabase(file.database(), environment);
    context = new SyncPass.Context(file, database, Map.copyOf(environment));
    log = new RunHistory(database);
  }

  /**
   * Reads the job file. No server is asked yet.
   *
   * @param config null for no jobs, and the embedded database
   * @throws BridgeException if the file has a mistake
   */
  public static Sync open(@Nullable Path config, Map<String, String> environment) {
    return new Sync(JobFile.read(config), environment);
  }

  /** The jobs, in the file's order. */
  public List<Job> jobs() {
    return context.file().jobs();
  }

  /**
   * The job with this name.
   *
   * @throws BridgeException if there is none
   */
  public Job job(String name) {
    return Names.choose("job", name, jobs(), Job::name);
  }

  /** The file's {@code service} key, which may be absent. */
  public YamlNode service() {
    return context.file().service();
  }

  /** What the file's relative paths start from. */
  Path folder() {
    return context.file().folder();
  }

  /**
   * Opens a server that the file names as <code>{fhir: URL, ...}</code>, for the caller to close.
   */
  public FhirClient fhir(YamlNode endpoint) {
    return ServerClients.fhir(
        EndpointParser.server(endpoint, false, folder()), context.environment());
  }

  public AuditTrail audit() {
    return new AuditTrail(database);
  }

  /** A job's latest runs, newest first. */
  public List<JobRun> history(Job job, int limit) {
    List<JobRun> runs = log.latest(job, limit);
    if (runs.stream().noneMatch(run -> run.outcome() == JobRun.Outcome.RUNNING)) {
      return runs;
    }
    try (StateDatabase.Lock nobodyRunsIt = database.tryLock(lockOf(job))) {
      if (nobodyRunsIt != null) {
        log.markInterrupted(job);
      }
    }
    return log.latest(job, limit);
  }

  /** A job's open conflicts. */
  public List<Conflict> conflicts(Job job) {
    return new JobStore(database, job).conflicts();
  }

  private static String lockOf(Job job) {
    return "job-" + job.name();
  }

  /**
   * Runs a job once. A failure, or an exception from the listener, ends the run as failed; what was
   * delivered by then is remembered.
   *
   * @throws JobBusyException if any thread or process is running the job
   */
  public JobResult run(Job job, RunOptions options, Progress progress) {
    try (StateDatabase.Lock lock = database.tryLock(lockOf(job))) {
      if (lock == null) {
        throw new JobBusyException(job.name());
      }
      JobRun run =
          log.start(
              job,
              options.user(),
              options.dryRun(),
              job.from().describe() + " to " + job.to().describe() + options.inWords());
      RunSummary score = new RunSummary();
      try {
        String note = work(job, options, progress, score, lock);
        String message = (RunMessage.of(score) + " " + note).strip();
        return new JobResult(
            log.end(
                job,
                run,
                message.isEmpty() ? JobRun.Outcome.DONE : JobRun.Outcome.ATTENTION,
                score.counts(),
                message),
            score.report,
            List.copyOf(score.changes),
            null);
      } catch (IOException | RuntimeException e) {
        JobRun.Outcome outcome =
            e instanceof ConfirmationNeededException
                ? JobRun.Outcome.STOPPED
                : JobRun.Outcome.FAILED;
        return new JobResult(
            log.end(
                job,
                run,
                outcome,
                score.counts(),
                (messageOf(e) + " " + RunMessage.of(score)).strip()),
            score.report,
            List.copyOf(score.changes),
            e);
      }
    }
  }

  /** Returns what its user should know beyond the score, or "". */
  private String work(
      Job job, RunOptions options, Progress progress, RunSummary score, StateDatabase.Lock lock)
      throws IOException {
    Job back = context.file().opposite(job);
    StateDatabase.Lock turn = back == null ? null : awaitTurn(job, back, progress);
    try (turn) {
      try (SyncPass pass = new SyncPass(context, job, options, progress, score, lock)) {
        pass.deliver();
      }
      score.compared.remove(Payload.STUDY);
      if (back != null && !options.dryRun() && !score.compared.isEmpty()) {
        // Or else the other job would take this one's writes for edits, and send them back over
        // newer ones.
        try (SyncPass pass =
            new SyncPass(
                context, back, RunOptions.by(options.user()), progress, new RunSummary(), lock)) {
          pass.observe(score.compared);
        } catch (BridgeException e) {
          return "The job "
              + back.name()
              + " could not take note of what was delivered: "
              + e.getMessage();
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
        throw new BridgeException("The run was interrupted.", e);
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

  @Override
  public void close() {
    database.close();
  }
}
