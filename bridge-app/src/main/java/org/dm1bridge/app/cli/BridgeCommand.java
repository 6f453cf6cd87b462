package org.dm1bridge.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top of the command line, and what its commands share. */
@Command(
    name = "bridge",
    description =
        "Moves registry data between REDCap, FHIR and CDISC, and accounts for every value.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = BridgeCommand.Version.class,
    sortOptions = false)
public final class BridgeCommand {
  /** Done, perhaps with warnings. */
  public static final int DONE = 0;

  /** Done, but values were rejected or found invalid. */
  static final int DONE_WITH_ERRORS = 1;

  /** Nothing was done. */
  static final int NOTHING_DONE = 2;

  private static final String USAGE = "usage";

  /**
   * A command under {@code bridge}, with picocli's annotations. Found with {@link ServiceLoader}.
   */
  @SuppressWarnings("NullAway.Init") // picocli fills the fields.
  public abstract static class Subcommand implements Callable<Integer> {
    @ParentCommand private BridgeCommand bridge;
    @Spec private CommandSpec spec;

    /** The variables to read in place of the process's own. */
    protected final Map<String, String> environment() {
      return bridge.environment;
    }

    protected final PrintWriter stdout() {
      return spec.commandLine().getOut();
    }

    protected final PrintWriter stderr() {
      return spec.commandLine().getErr();
    }

    /** Ends a command that did nothing and has said why, with the failure's code. */
    final int refuse(Throwable failure) {
      return BridgeCommand.refuse(explained(failure).code(), stderr());
    }

    final CommandSpec spec() {
      return spec;
    }
  }

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      order = 99,
      description = "Show the stack trace of a failure.")
  private boolean verbose;

  private final Map<String, String> environment;

  private BridgeCommand(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Runs a command line, and returns its exit status. */
  public static int run(
      Map<String, String> environment, PrintWriter out, PrintWriter err, String... arguments) {
    BridgeCommand bridge = new BridgeCommand(environment);
    CommandLine line = commandLine(bridge).setOut(out).setErr(err);
    line.setParameterExceptionHandler((mistake, typed) -> misused(mistake, err));
    line.setExecutionExceptionHandler((failure, command, parsed) -> bridge.failed(failure, err));
    try {
      if (arguments.length == 0) {
        line.usage(err);
        return refuse(USAGE, err);
      }
      return line.execute(arguments);
    } catch (OutOfMemoryError | StackOverflowError | LinkageError e) {
      return bridge.failed(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static CommandLine commandLine(BridgeCommand bridge) {
    CommandLine line = new CommandLine(bridge);
    ServiceLoader.load(Subcommand.class).forEach(line::addSubcommand);
    // A file's name may start with @, which picocli would take for a file of arguments.
    return line.setExpandAtFiles(false);
  }

  private static int misused(ParameterException mistake, PrintWriter err) {
    err.println(mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println(
        "See \"" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help\".");
    return refuse(USAGE, err);
  }

  private int failed(Throwable failure, PrintWriter err) {
    BridgeException refusal = explained(failure);
    err.println(refusal.getMessage());
    if (verbose) {
      failure.printStackTrace(err);
    }
    return refuse(refusal.code(), err);
  }

  /** A failure with its code, in words for the user. */
  private static BridgeException explained(Throwable failure) {
    if (failure instanceof BridgeException known) {
      return known;
    }
    if (failure instanceof IOException || failure instanceof UncheckedIOException) {
      return Pipeline.failure((Exception) failure);
    }
    if (failure instanceof OutOfMemoryError) {
      return new BridgeException(
          "out-of-memory", "Java ran out of memory. Give it more, as with JAVA_OPTS=-Xmx4g.");
    }
    // The message of an unforeseen failure may quote patient data, so only --verbose shows it.
    return new BridgeException(
        "internal-fault",
        "DM1 Bridge failed with "
            + failure.getClass().getSimpleName()
            + ", which is a fault of its own. Run it again with --verbose, and report what that prints.");
  }

  private static int refuse(String code, PrintWriter err) {
    err.println("Code: " + code);
    return NOTHING_DONE;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "DM1 Bridge "
            + Objects.requireNonNullElse(
                BridgeCommand.class.getPackage().getImplementationVersion(), "(development build)")
      };
    }
  }
}
