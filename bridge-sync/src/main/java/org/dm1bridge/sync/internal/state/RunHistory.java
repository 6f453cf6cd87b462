package org.dm1bridge.sync.internal.state;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.AuditEntry;
import org.dm1bridge.sync.model.JobRun;

/** The history of runs. Each start and end is in the audit trail too. */
public final class RunHistory {
  private final StateDatabase database;

  public RunHistory(StateDatabase database) {
    this.database = database;
  }

  /** Notes the start of a run, whose caller holds the job's lock. */
  public JobRun start(Job job, String user, boolean dryRun, String detail) {
    markInterrupted(job);
    JobRun run =
        new JobRun(
            UUID.randomUUID().toString(),
            job.name(),
            AuditTable.storable(user),
            dryRun,
            Instant.now(),
            null,
            JobRun.Outcome.RUNNING,
            JobRun.Counts.NONE,
            "");
    database.update(
        sql -> {
          sql.update(
              "INSERT INTO sync_run (id, job, user_name, dry_run, started_ms, outcome) VALUES (?, ?, ?, ?, ?, ?)",
              run.id(),
              run.job(),
              run.user(),
              dryRun,
              run.started().toEpochMilli(),
              run.outcome().name());
          AuditTable.append(
              sql,
              user,
              action(run) + "-start",
              job.name(),
              job.purpose().code(),
              AuditEntry.SUCCESS,
              detail);
        });
    return run;
  }

  private static String action(JobRun run) {
    return run.dryRun() ? "dry-run" : "sync";
  }

  /** Notes the end of a run, and returns it as it now stands. */
  public JobRun end(
      Job job, JobRun run, JobRun.Outcome outcome, JobRun.Counts counts, String message) {
    Instant now = Instant.now();
    database.update(
        sql -> {
          sql.update(
              "UPDATE sync_run SET ended_ms = ?, outcome = ?, subjects_read = ?, delivered = ?, written = ?, retracted = ?, withheld = ?, conflicts = ?, failed = ?, message = ? WHERE id = ?",
              now.toEpochMilli(),
              outcome.name(),
              counts.read(),
              counts.delivered(),
              counts.written(),
              counts.retracted(),
              counts.withheld(),
              counts.conflicts(),
              counts.failed(),
              AuditTable.storable(message),
              run.id());
          AuditTable.append(
              sql,
              run.user(),
              action(run),
              job.name(),
              job.purpose().code(),
              outcome == JobRun.Outcome.DONE
                  ? AuditEntry.SUCCESS
                  : outcome == JobRun.Outcome.ATTENTION ? AuditEntry.PARTIAL : AuditEntry.FAILURE,
              counts.inWords() + (message.isEmpty() ? "" : ". " + message));
        });
    return new JobRun(
        run.id(),
        run.job(),
        run.user(),
        run.dryRun(),
        run.started(),
        now,
        outcome,
        counts,
        message);
  }

  /** Closes the runs that a dead process left open. The caller holds the job's lock. */
  public void markInterrupted(Job job) {
    String message = "The process ended in mid-run. The next run carries on.";
    database.update(
        sql -> {
          if (sql.update(
                  "UPDATE sync_run SET outcome = 'INTERRUPTED', message = ? WHERE job = ? AND outcome = 'RUNNING'",
                  message,
                  job.name())
              > 0) {
            AuditTable.append(
                sql, "", "sync", job.name(), job.purpose().code(), AuditEntry.FAILURE, message);
          }
        });
  }

  /** A job's latest runs, newest first. */
  public List<JobRun> latest(Job job, int limit) {
    return database.query(
        sql ->
            sql.query(
                "SELECT * FROM sync_run WHERE job = ? ORDER BY seq DESC LIMIT ?",
                (row, number) ->
                    new JobRun(
                        row.getString("id"),
                        row.getString("job"),
                        row.getString("user_name"),
                        row.getBoolean("dry_run"),
                        Instant.ofEpochMilli(row.getLong("started_ms")),
                        row.getObject("ended_ms") == null
                            ? null
                            : Instant.ofEpochMilli(row.getLong("ended_ms")),
                        JobRun.Outcome.valueOf(row.getString("outcome")),
                        new JobRun.Counts(
                            row.getLong("subjects_read"),
                            row.getLong("delivered"),
                            row.getLong("written"),
                            row.getLong("retracted"),
                            row.getLong("withheld"),
                            row.getLong("conflicts"),
                            row.getLong("failed")),
                        row.getString("message")),
                job.name(),
                limit));
  }
}
