package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.app.cli.BridgeCommand;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.TestEnvironment;

/** A finished run of the command line, made in this process. */
public record Cli(int status, String out, String err) {
  /** Runs with a fixed key and creation time. Each argument stands for its {@code toString()}. */
  public static Cli run(Object... arguments) {
    return runWith(Map.of(), arguments);
  }

  /** Runs with further environment variables. */
  public static Cli runWith(Map<String, String> variables, Object... arguments) {
    Map<String, String> environment = new HashMap<>(TestEnvironment.VARIABLES);
    environment.put("BRIDGE_HOME", Needs.project("bridge-app/target/bridge-home").toString());
    environment.putAll(variables);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        BridgeCommand.run(
            environment,
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Converts, and insists that nothing was rejected. */
  public static Output convert(Path input, String target, Path out, Object... options) {
    Cli run =
        run(
            Stream.concat(
                    Stream.of("convert", input, "--to", target, "--out", out, "--verbose"),
                    Arrays.stream(options))
                .toArray());
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    return new Output(out);
  }
}
