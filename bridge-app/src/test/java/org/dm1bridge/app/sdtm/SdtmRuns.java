package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Output;

/** Conversions to SDTM in CSV, from the command line. */
final class SdtmRuns {
  private SdtmRuns() {}

  static Datasets of(Path input, Path out, Object... options) {
    return new Datasets(
        Cli.convert(
            input,
            "sdtm",
            out,
            Stream.concat(Stream.of("--format", "csv"), Arrays.stream(options)).toArray()));
  }

  /** Converts input that may well be faulty. */
  static Datasets despiteErrors(Path input, Path out, Object... options) {
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of("convert", input, "--to", "sdtm", "--format", "csv", "--out", out),
                    Arrays.stream(options))
                .toArray());
    assertThat(run.status()).as(run.err()).isLessThan(2);
    return new Datasets(new Output(out));
  }
}
