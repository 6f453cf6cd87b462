package org.dm1bridge.app.service;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.dm1bridge.app.cli.BridgeCommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bridge serve}. Every command loads this class, so it must not touch Spring's. */
@Command(name = "serve", description = "Start the web pages, the REST API and the scheduled jobs.")
public final class ServeCommand extends BridgeCommand.Subcommand {

  @Option(
      names = "--config",
      paramLabel = "FILE",
      order = 1,
      description = "The job file, with the service's settings under \"service\".")
  private @Nullable Path config;

  @Option(
      names = "--port",
      paramLabel = "N",
      order = 2,
      description = "The port: 8080 by default, or any free one for 0.")
  private @Nullable Integer port;

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = stdout();
    PrintWriter err = stderr();
    RunningService service = RunningService.start(config, port, environment(), err);
    out.println("DM1 Bridge is running at " + service.address());
    if (service.signInLink() != null) {
      out.println("Sign in with this link, and keep it to yourself:");
      out.println("  " + service.signInLink());
    }
    out.println("Stop it with Ctrl-C.");
    out.flush();
    err.flush();
    service.awaitStop();
    return BridgeCommand.DONE;
  }
}
