package org.dm1bridge.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.dm1bridge.app.sample.SampleRegistry;
import org.dm1bridge.core.spi.text.Plural;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bridge sample}. */
@Command(name = "sample", description = "Write a synthetic DM1 registry as a REDCap export.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SampleCommand extends BridgeCommand.Subcommand {

  @Option(
      names = "--subjects",
      paramLabel = "N",
      required = true,
      order = 1,
      description = "How many subjects, up to " + SampleRegistry.MOST_SUBJECTS + ".")
  private int subjects;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      order = 2,
      description = "The folder to write.")
  private Path out;

  @Option(
      names = "--seed",
      paramLabel = "S",
      defaultValue = "1",
      order = 3,
      description = "The same seed gives the same registry. The default is 1.")
  private long seed;

  @Override
  public Integer call() throws IOException {
    try (ProgressLine progress = new ProgressLine(stderr())) {
      SampleRegistry.write(subjects, seed, out, progress);
    }
    String written = Plural.counted(subjects, "synthetic subject");
    stdout().printf("Wrote %s to %s: records.csv, dictionary.csv and study.yaml.%n", written, out);
    return BridgeCommand.DONE;
  }
}
