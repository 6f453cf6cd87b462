package org.dm1bridge.sync.internal.state;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.AuditEntry;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.JobRun.Counts;
import org.dm1bridge.sync.model.JobRun.Outcome;
import org.springframework.jdbc.core.JdbcTemplate;

/** The history of runs. Each start and end is in the audit trail too. */
public final class RunHistory {
  private final StateDatabase database;

  public RunHistory(StateDatabase database) {
    this.database = database;
  }

  /** Notes the start of a run, whose caller holds the job's lock. */
  public JobRun start(Job job, String user, boolean dryRun, String detail) {
    markInterrupted(job);
    String id = UUID.randomUUID().toString();
    String name = AuditTable.storable(user);
    Instant now = Instant.now();
    JobRun run =
        new JobRun(id, job.name(), name, dryRun, now, null, Outcome.RUNNING, Counts.NONE, "");
    database.update(
        sql -> {
          sql.update(
              "INSERT INTO sync_run (id, job, user_name, dry_run, started_ms, outcome) VALUES (?, ?, ?, ?, ?, 'RUNNING')",
              id,
              job.name(),
              name,
              dryRun,
              now.toEpochMilli());
          audit(sql, job, user, action(run) + "-start", AuditEntry.SUCCESS, detail);
        });
    return run;
  }

  private static void audit(
      JdbcTemplate sql, Job job, String user, String action, String outcome, String detail) {
    AuditTable.append(sql, user, action, job.name(), job.purpose().code(), outcome, detail);
  }

  private static String action(JobRun run) {
    return run.dryRun() ? "dry-run" : "sync";
  }

  /** Notes the end of a run, and returns it as it now stands. */
  public JobRun end(Job job, JobRun run, Outcome outcome, Counts counts, String message) {
    Instant now = Instant.now();
    String audited =
        outcome == Outcome.DONE
            ? AuditEntry.SUCCESS
            : outcome == Outcome.ATTENTION ? AuditEntry.PARTIAL : AuditEntry.FAILURE;
    String detail = counts.inWords() + (message.isEmpty() ? "" : ". " + message);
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
          audit(sql, job, run.user(), action(run), audited, detail);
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
    String update =
        "UPDATE sync_run SET outcome = 'INTERRUPTED', message = ? WHERE job = ? AND outcome = 'RUNNING'";
    database.update(
        sql -> {
          if (sql.update(update, message, job.name()) > 0) {
            audit(sql, job, "", "sync", AuditEntry.FAILURE, message);
          }
        });
  }

  /** A job's latest runs, newest first. */
  public List<JobRun> latest(Job job, int limit) {
    return database.select(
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
                Outcome.valueOf(row.getString("outcome")),
                new Counts(
                    row.getLong("subjects_read"),
                    row.getLong("delivered"),
                    row.getLong("written"),
                    row.getLong("retracted"),
                    row.getLong("withheld"),
                    row.getLong("conflicts"),
                    row.getLong("failed")),
                row.getString("message")),
        job.name(),
        limit);
  }
}
