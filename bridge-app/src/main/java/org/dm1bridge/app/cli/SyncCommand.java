package org.dm1bridge.app.cli;

import com.google.common.base.Joiner;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.Change;
import org.dm1bridge.sync.model.JobBusyException;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bridge sync}. */
@Command(name = "sync", description = "Run sync jobs once.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SyncCommand extends BridgeCommand.Subcommand {
  private static final int MOST_FINDINGS = 10;

  @Option(names = "--config", required = true, paramLabel = "FILE", description = "The job file.")
  private Path config;

  @Parameters(
      arity = "0..1",
      paramLabel = "JOB",
      description = "The job to run. The default is each in turn.")
  private @Nullable String name;

  @Option(names = "--dry-run", description = "Show what would change, and change nothing.")
  private boolean dryRun;

  @Option(names = "--full", description = "Compare every subject with the target, changed or not.")
  private boolean full;

  @Option(names = "--confirm", description = "Carry out a retraction that stopped the job.")
  private boolean confirm;

  @Option(
      names = "--moved",
      description = "Accept that the job's source or target has a new address.")
  private boolean moved;

  @Option(
      names = "--resolve",
      paramLabel = "source|target",
      completionCandidates = Sides.class,
      description = "The side that wins the job's conflicts.")
  private @Nullable String resolve;

  @Option(
      names = "--subject",
      paramLabel = "PSEUDONYM",
      description = "Resolve this subject's conflicts only.")
  private @Nullable String subject;

  static final class Sides implements Iterable<String> {

    @Override
    public Iterator<String> iterator() {
      return Stream.of(RunOptions.Side.values()).map(RunOptions.Side::code).iterator();
    }
  }

  @Override
  public Integer call() {
    if (subject != null && resolve == null) {
      throw new BridgeException("usage", "--subject goes with --resolve.");
    }
    RunOptions.Side winner =
        resolve == null
            ? null
            : Names.choose(
                "value of --resolve",
                resolve,
                List.of(RunOptions.Side.values()),
                RunOptions.Side::code);
    String user = System.getProperty("user.name", "");
    RunOptions options = new RunOptions(user, dryRun, full, confirm, moved, winner, subject);
    try (Sync sync = Sync.open(config, environment())) {
      if (sync.jobs().isEmpty()) {
        throw new BridgeException("invalid-setting", config + " has no jobs.");
      }
      List<Job> jobs = name == null ? sync.jobs() : List.of(sync.job(name));
      if (jobs.size() > 1 && (confirm || moved || resolve != null)) {
        throw new BridgeException(
            "usage", "--confirm, --moved and --resolve are meant for one job. Name it.");
      }
      int status = BridgeCommand.DONE;
      for (Job job : jobs) {
        status = Math.max(status, run(sync, job, options));
      }
      return status;
    }
  }

  private int run(Sync sync, Job job, RunOptions options) {
    PrintWriter out = stdout();
    PrintWriter err = stderr();
    JobResult result;
    try (ProgressLine progress = new ProgressLine(err)) {
      result = sync.run(job, options, progress);
    } catch (JobBusyException e) {
      err.println(e.getMessage());
      return refuse(e);
    }
    boolean verbose = Boolean.TRUE.equals(spec().findOption("--verbose").getValue());
    JobRun run = result.run();
    out.println(job.name() + (dryRun ? " (dry run)" : "") + ": " + run.counts().inWords());
    for (Change change : result.changes()) {
      if (dryRun || change.action().equals("conflict")) {
        String parts = String.join(", ", change.parts());
        print(out, String.join(" ", change.action(), change.subject(), change.item(), parts));
      }
    }
    if (result.report() != null) {
      result.report().findings().stream()
          .filter(group -> group.first().severity() != Severity.INFO)
          .limit(MOST_FINDINGS)
          .forEach(group -> print(out, describe(group, verbose)));
    }
    if (!run.message().isEmpty()) {
      err.println(job.name() + ": " + run.message());
    }
    if (result.failure() != null && verbose) {
      result.failure().printStackTrace(err);
    }
    return result.failure() != null
        ? refuse(result.failure())
        : run.outcome() == JobRun.Outcome.DONE
            ? BridgeCommand.DONE
            : BridgeCommand.DONE_WITH_ERRORS;
  }

  private static String describe(Totals.Group group, boolean verbose) {
    Finding first = group.first();
    // What a job prints ends up in mail and logs.
    String value = first.value() == null || !verbose ? null : "\"" + first.value() + "\"";
    return Joiner.on(' ')
            .skipNulls()
            .join(first.severity().code(), first.subject(), first.field(), value)
        + ": "
        + Remedy.adviceOf(first)
        + (group.count() > 1 ? " (and " + (group.count() - 1) + " more)" : "");
  }

  private static void print(PrintWriter out, String line) {
    out.println("  " + line.strip().replaceAll("\\p{Cntrl}", " "));
  }
}
