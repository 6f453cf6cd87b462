package org.dm1bridge.cdisc.internal.trialdesign;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.Overlay;

/** Warns of the TS parameters that the FDA expects and a study lacks. */
public final class ExpectedParameters {
  private static final String FILE = "cdisc/lookup/ts-parameters.csv";
  private static final int MOST_NAMED = 5;

  private ExpectedParameters() {}

  /** Gives at most one finding. A parameter with a null flavor counts as given. */
  public static void check(Dataset summary, Run run) throws IOException {
    int code = summary.indexOf("TSPARMCD");
    int value = summary.indexOf("TSVAL");
    int nullFlavor = summary.indexOf("TSVALNF");
    // Each parameter is in here by its code, and as CODE=VALUE.
    Set<String> given = new HashSet<>();
    summary
        .rows()
        .forEach(
            (cells, line) -> {
              String text = value < 0 ? "" : cells[value];
              if (code >= 0
                  && (!text.isEmpty() || (nullFlavor >= 0 && !cells[nullFlavor].isEmpty()))) {
                given.add(cells[code]);
                given.add(cells[code] + "=" + text.toUpperCase(Locale.ROOT));
              }
            });
    List<String> missing = new ArrayList<>();
    for (TableRow row : Overlay.of(run.mappings(), FILE).rows(row -> row.get("parameter"))) {
      TableMistakes.requireKnown(row, "expected", "an answer", List.of("yes", "no"));
      if (row.get("expected").equals("yes")
          && (row.get("when").isEmpty() || given.contains(row.get("when")))
          && !given.contains(row.get("parameter"))) {
        missing.add(row.get("parameter"));
      }
    }
    if (!missing.isEmpty()) {
      missing.sort(null);
      Codelist codes = Codelists.get("TSPARMCD");
      List<String> names =
          missing.stream().map(one -> Objects.requireNonNullElse(codes.nameOf(one), one)).toList();
      run.report(
          Finding.warning(
                  "ts-parameters-missing",
                  "The trial summary (TS) lacks parameters that the FDA expects in a submission: %s. If you will submit the data, give those that apply in the study's settings or its protocol."
                      .formatted(Names.someOf(names, MOST_NAMED)))
              .in("TSPARMCD")
              .quoting(String.join(" ", missing)));
    }
  }
}
