package org.dm1bridge.sync;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.engine.fhir.FhirServer;
import org.dm1bridge.core.spi.study.YamlNode;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.delivery.SyncPass;
import org.dm1bridge.sync.internal.job.JobRunner;
import org.dm1bridge.sync.internal.jobfile.EndpointParser;
import org.dm1bridge.sync.internal.jobfile.JobFile;
import org.dm1bridge.sync.internal.state.JobStore;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;

/** The jobs of one jobs.yaml, with their state and the audit trail. Thread-safe. */
public final class Sync implements AutoCloseable {

  private final SyncPass.Context context;
  private final StateDatabase database;
  private final JobRunner runner;

  private Sync(JobFile file, Map<String, String> environment) {
    database = new StateDatabase(file.database(), environment);
    context = new SyncPass.Context(file, database, Map.copyOf(environment));
    runner = new JobRunner(context);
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

  /**
   * Opens a server that the file names as <code>{fhir: URL, ...}</code>, for the caller to close.
   */
  public FhirServer fhir(YamlNode endpoint) {
    return ServerClients.fhir(
        EndpointParser.server(endpoint, false, context.file().folder()), context.environment());
  }

  public AuditTrail audit() {
    return new AuditTrail(database);
  }

  /** A job's latest runs, newest first. */
  public List<JobRun> history(Job job, int limit) {
    return runner.history(job, limit);
  }

  /** A job's open conflicts. */
  public List<Conflict> conflicts(Job job) {
    return new JobStore(database, job).conflicts();
  }

  /**
   * Runs a job once. A failure, or an exception from the listener, ends the run as failed; what was
   * delivered by then is remembered.
   *
   * @throws JobBusyException if any thread or process is running the job
   */
  public JobResult run(Job job, RunOptions options, Progress progress) {
    return runner.run(job, options, progress);
  }

  @Override
  public void close() {
    database.close();
  }
}
