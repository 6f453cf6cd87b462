package org.dm1bridge.app.service.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.TableRow;

/** A cell of a result, and the source values that the ledger gives for it. */
public record CellTrace(String column, long row, String value, List<Origin> origins) {
  private static final int MOST_ORIGINS = 20;

  /** A source value, and the FHIR element through which it came. */
  public record Origin(
      String file,
      String line,
      String subject,
      String field,
      String fate,
      String reason,
      String element) {}

  /** Traces a cell by its row's number, from 1. */
  public static CellTrace of(Sheet sheet, long number, String column, Path ledger)
      throws IOException {
    AtomicLong seen = new AtomicLong();
    Map<String, String> row = sheet.first(any -> seen.incrementAndGet() == number);
    if (row == null || !row.containsKey(column)) {
      throw Refusal.notFound("The dataset has no such cell.");
    }
    if (!Files.exists(ledger)) {
      throw Refusal.notFound(
          "This conversion has no ledger, so its cells cannot be traced. Convert it again with ledger=true.");
    }
    Predicate<TableRow> wanted = sheet.origin(row, number, column);
    Set<Origin> origins = new LinkedHashSet<>();
    String subject = null;
    try (TableReader lines = TableReader.open(new InputFile("ledger.csv", ledger, UTF_8))) {
      // A subject's lines stand together, so the search ends where they do.
      for (TableRow line = lines.next();
          line != null
              && origins.size() < MOST_ORIGINS
              && (subject == null || subject.equals(line.get("subject")));
          line = lines.next()) {
        if (wanted.test(line)) {
          subject = line.get("subject");
          origins.add(
              new Origin(
                  line.get("file"),
                  line.get("line"),
                  subject,
                  line.get("field"),
                  line.get("fate"),
                  line.get("reason"),
                  StringUtils.substringBefore(line.get("resource"), '/')
                      + (line.get("path").isEmpty() ? "" : "." + line.get("path"))));
        }
      }
    }
    return new CellTrace(column, number, row.getOrDefault(column, ""), List.copyOf(origins));
  }
}
