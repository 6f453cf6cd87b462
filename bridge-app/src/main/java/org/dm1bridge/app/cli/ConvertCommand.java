package org.dm1bridge.app.cli;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bridge convert}. */
@Command(
    name = "convert",
    description = "Convert REDCap, FHIR, CDISC or protocol files, with a report on every value.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ConvertCommand extends BridgeCommand.Subcommand {
  @Mixin private InputOptions input;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TARGET",
      completionCandidates = Targets.class,
      order = 1,
      description = "fhir, redcap, cdash, sdtm, usdm or udp.")
  private String target;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      order = 2,
      description = "The folder for the data and its report.")
  private Path out;

  @Option(
      names = "--format",
      paramLabel = "F",
      completionCandidates = Formats.class,
      order = 3,
      description = {
        "fhir: ndjson, bundle, xml",
        "redcap: csv, json, odm, linkml",
        "sdtm: xpt, json, ndjson, csv",
        "The first is the default."
      })
  private @Nullable String format;

  @Option(
      names = "--purpose",
      paramLabel = "P",
      completionCandidates = Purposes.class,
      order = 20,
      description =
          "What subjects must have agreed to: core (the default), optional, secondary-research, ehds or external-registries.")
  private String purpose = Purpose.CORE.code();

  @Option(
      names = "--partial-dates",
      paramLabel = "omit|first-day",
      completionCandidates = PartialDates.class,
      order = 21,
      description = "What a REDCap date field gets for a date without a day. The default is omit.")
  private String partialDates = "omit";

  @Option(
      names = "--ledger",
      order = 22,
      description = "Write report/ledger.csv, with where each value went.")
  private boolean ledger;

  @Option(names = "--audit", order = 23, description = "Write the run's AuditEvent under report/.")
  private boolean audit;

  @Option(
      names = "--strict",
      order = 24,
      description = "If anything is rejected, write the report only.")
  private boolean strict;

  static final class Targets implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Pipeline.targets().stream().map(OutputFormat::target).iterator();
    }
  }

  static final class Formats implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Pipeline.targets().stream()
          .flatMap(target -> target.formats().stream())
          .distinct()
          .iterator();
    }
  }

  static final class PartialDates implements Iterable<String> {
    static final List<String> ALL = List.of("omit", "first-day");

    @Override
    public Iterator<String> iterator() {
      return ALL.iterator();
    }
  }

  static final class Purposes implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(Purpose.values()).map(Purpose::code).iterator();
    }
  }

  @Override
  public Integer call() {
    Options conversion =
        input
            .conversion(environment())
            .to(target)
            .out(out)
            .format(format)
            .purpose(Purpose.of(purpose))
            .partialDatesAsFirstDay(
                Names.choose(
                        "value of --partial-dates", partialDates, PartialDates.ALL, name -> name)
                    .equals("first-day"))
            .ledger(ledger)
            .audit(audit)
            .strict(strict);
    Totals report;
    try (ProgressLine progress = new ProgressLine(stderr())) {
      report = Pipeline.convert(conversion.progress(progress));
    }
    new SummaryPrinter(stdout()).converted(report, out, strict);
    return report.hasErrors() ? BridgeCommand.DONE_WITH_ERRORS : BridgeCommand.DONE;
  }
}
