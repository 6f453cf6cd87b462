package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.core.Report;
import org.dm1bridge.core.Severity;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.TestEnvironment;

/** Whole conversions through the Java API, with a fixed key and creation time. */
final class Conversions {
  private Conversions() {}

  /** A conversion that is yet to run. */
  static Conversion of(String target, Path out, Path... inputs) {
    return Conversion.of(inputs).to(target).out(out).environment(TestEnvironment.VARIABLES);
  }

  /** Converts, and insists that nothing was rejected. */
  static Output convert(Path input, String target, Path out) {
    return convert(input, target, out, UnaryOperator.identity());
  }

  static Output convert(Path input, String target, Path out, UnaryOperator<Conversion> options) {
    Report report = Bridge.convert(options.apply(of(target, out, input)));
    assertThat(report.hasErrors()).as("errors: %s", errors(report)).isFalse();
    return new Output(out);
  }

  /** Converts, and insists that something was rejected. */
  static Output convertWithErrors(Path input, String target, Path out) {
    assertThat(Bridge.convert(of(target, out, input)).hasErrors()).as("has errors").isTrue();
    return new Output(out);
  }

  private static List<String> errors(Report report) {
    return report.findings().stream()
        .filter(group -> group.severity() == Severity.ERROR)
        .map(group -> group.code() + " " + group.field())
        .toList();
  }

  /** The message with which an input is refused. No output may be left. */
  static String refusal(Path input, String target, Path out) {
    String message =
        assertThatExceptionOfType(BridgeException.class)
            .isThrownBy(() -> Bridge.convert(of(target, out, input)))
            .actual()
            .getMessage();
    assertThat(out).doesNotExist();
    return message;
  }
}
