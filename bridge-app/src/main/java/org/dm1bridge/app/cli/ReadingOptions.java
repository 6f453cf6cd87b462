package org.dm1bridge.app.cli;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.dm1bridge.core.spi.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read the inputs, which convert, validate and map share. */
final class ReadingOptions {
  @Option(
      names = "--study",
      paramLabel = "FILE",
      order = 10,
      description = "The study's settings, in place of a study.yaml among the inputs.")
  private @Nullable Path study;

  @Option(
      names = "--dictionary",
      paramLabel = "FILE",
      order = 11,
      description = "The REDCap data dictionary, in place of one among the inputs.")
  private @Nullable Path dictionary;

  @Option(
      names = "--mappings",
      paramLabel = "DIR",
      order = 12,
      description = "Your own mapping tables, laid over the built-in ones.")
  private @Nullable Path mappings;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      completionCandidates = DateOrders.class,
      order = 13,
      description = "How to read 01/02/2024, where the file does not settle it.")
  private @Nullable String dateOrder;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 14,
      description = "The character set of files that do not mark their own.")
  private @Nullable String encoding;

  static final class DateOrders implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("dmy", "mdy").iterator();
    }
  }

  Options applyTo(Options options) {
    return options
        .study(study)
        .dictionary(dictionary)
        .mappings(mappings)
        .dateOrder(dateOrder)
        .encoding(encoding);
  }
}
