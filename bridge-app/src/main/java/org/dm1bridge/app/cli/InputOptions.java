package org.dm1bridge.app.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what to read and how, which convert and validate share. */
final class InputOptions {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description =
          "A file, folder, zip or FHIR server's URL. Its kind is recognised from its content.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--fields",
      paramLabel = "FILE|auto",
      order = 12,
      description = "The field map, in place of a fields.csv among the inputs; auto drafts one.")
  private @Nullable String fields;

  @Mixin private ReadingOptions reading = new ReadingOptions();

  Options conversion(Map<String, String> environment) {
    return reading.applyTo(Options.of(inputs)).fields(fields).environment(environment);
  }
}
