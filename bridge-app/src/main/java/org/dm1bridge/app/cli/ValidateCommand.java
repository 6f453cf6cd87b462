package org.dm1bridge.app.cli;

import java.nio.file.Path;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.account.Totals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bridge validate}. */
@Command(
    name = "validate",
    description =
        "Check REDCap against its dictionary, FHIR against the profiles, or an SDTM package.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ValidateCommand extends BridgeCommand.Subcommand {
  @Mixin private InputOptions input;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 1,
      description = "A folder for the full report.")
  private @Nullable Path out;

  @Override
  public Integer call() {
    Totals report;
    try (ProgressLine progress = new ProgressLine(stderr())) {
      report = Pipeline.validate(input.conversion(environment()).out(out).progress(progress));
    }
    new SummaryPrinter(stdout()).validated(report, out);
    return report.hasErrors() ? BridgeCommand.DONE_WITH_ERRORS : BridgeCommand.DONE;
  }
}
