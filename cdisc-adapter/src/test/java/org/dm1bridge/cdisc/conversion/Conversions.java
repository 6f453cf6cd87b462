package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.core.Report;
import org.dm1bridge.core.Severity;
import org.dm1bridge.testing.Datasets;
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

  private static List<String> errors(Report report) {
    return report.findings().stream()
        .filter(group -> group.severity() == Severity.ERROR)
        .map(group -> group.code() + " " + group.field())
        .toList();
  }

  /** Converts to SDTM in CSV, and insists that nothing was rejected. */
  static Datasets sdtm(Path input, Path out, UnaryOperator<Conversion> options) {
    return new Datasets(convert(input, "sdtm", out, csv -> options.apply(csv.format("csv"))));
  }

  /** Converts input that may well be faulty to SDTM in CSV. */
  static Datasets sdtmDespiteErrors(Path input, Path out) {
    Bridge.convert(of("sdtm", out, input).format("csv"));
    return new Datasets(new Output(out));
  }
}
