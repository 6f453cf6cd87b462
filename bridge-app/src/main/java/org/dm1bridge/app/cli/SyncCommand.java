package org.dm1bridge.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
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
    static String nameOf(RunOptions.Side side) {
      return side.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public Iterator<String> iterator() {
      return Stream.of(RunOptions.Side.values()).map(Sides::nameOf).iterator();
    }
  }

  @Override
  public Integer call() {
    if (subject != null && resolve == null) {
      throw new BridgeException("--subject goes with --resolve.");
    }
    RunOptions options =
        new RunOptions(
            System.getProperty("user.name", ""),
            dryRun,
            full,
            confirm,
            moved,
            resolve == null
                ? null
                : Names.choose(
                    "value of --resolve",
                    resolve,
                    List.of(RunOptions.Side.values()),
                    Sides::nameOf),
            subject);
    try (Sync sync = Sync.open(config, environment())) {
      if (sync.jobs().isEmpty()) {
        throw new BridgeException(config + " has no jobs.");
      }
      List<Job> jobs = name == null ? sync.jobs() : List.of(sync.job(name));
      if (jobs.size() > 1 && (confirm || moved || resolve != null)) {
        throw new BridgeException(
            "--confirm, --moved and --resolve are meant for one job. Name it.");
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
      return BridgeCommand.NOTHING_DONE;
    }
    boolean verbose = Boolean.TRUE.equals(spec().findOption("--verbose").getValue());
    JobRun run = result.run();
    out.println(job.name() + (dryRun ? " (dry run)" : "") + ": " + run.counts().inWords());
    for (Change change : result.changes()) {
      if (dryRun || change.action().equals("conflict")) {
        print(
            out,
            change.action()
                + " "
                + change.subject()
                + " "
                + change.item()
                + " "
                + String.join(", ", change.parts()));
      }
    }
    if (result.report() != null) {
      result.report().findings().stream()
          .filter(group -> group.first().severity() != Severity.INFO)
          .limit(MOST_FINDINGS)
          .forEach(
              group -> {
                Finding first = group.first();
                print(
                    out,
                    Stream.of(
                                first.severity().code(),
                                first.subject(),
                                first.field(),
                                // What a job prints ends up in mail and logs.
                                first.value() == null || !verbose
                                    ? null
                                    : "\"" + first.value() + "\"")
                            .filter(Objects::nonNull)
                            .collect(Collectors.joining(" "))
                        + ": "
                        + first.message()
                        + (group.count() > 1 ? " (and " + (group.count() - 1) + " more)" : ""));
              });
    }
    if (!run.message().isEmpty()) {
      err.println(job.name() + ": " + run.message());
    }
    if (result.failure() != null && verbose) {
      result.failure().printStackTrace(err);
    }
    return result.failure() != null
        ? BridgeCommand.NOTHING_DONE
        : run.outcome() == JobRun.Outcome.DONE
            ? BridgeCommand.DONE
            : BridgeCommand.DONE_WITH_ERRORS;
  }

  private static void print(PrintWriter out, String line) {
    out.println("  " + line.strip().replaceAll("\\p{Cntrl}", " "));
  }
}
