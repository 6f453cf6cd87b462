package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Dataset;

/** Finds the rows that SUPP-- and RELREC point at. */
final class RowFinder {
  private final Map<String, List<SourceRow>> byDomain;
  private final Map<List<String>, Map<String, List<SourceRow>>> indexes = new HashMap<>();

  RowFinder(Map<String, List<SourceRow>> byDomain) {
    this.byDomain = byDomain;
  }

  /** Those of its RDOMAIN whose IDVAR has its IDVARVAL; with no IDVAR, all of them. */
  List<SourceRow> find(SourceRow pointer) {
    String variable = pointer.get("IDVAR").toUpperCase(Locale.ROOT);
    List<SourceRow> rows = byDomain.getOrDefault(domainOf(pointer), List.of());
    if (!variable.isEmpty()) {
      rows =
          indexes
              .computeIfAbsent(List.of(domainOf(pointer), variable), this::index)
              .getOrDefault(SourceRow.keyOf(pointer.get("IDVARVAL")), List.of());
    }
    // SUPPQSPH belongs to QSPH, whose numbers another part of QS may repeat.
    String named = pointer.get("RDOMAIN").toUpperCase(Locale.ROOT);
    String parent =
        !named.equals(domainOf(pointer)) || !pointer.dataset.isSupplemental()
            ? named
            : pointer.dataset.name().replaceFirst("^(SUPP|SQ)", "");
    boolean split =
        (pointer.dataset.isSupplemental() || !named.equals(domainOf(pointer)))
            && rows.stream().anyMatch(row -> row.dataset.name().equals(parent));
    return rows.stream()
        .filter(row -> !split || row.dataset.name().equals(parent))
        .filter(row -> row.get("APID").equals(pointer.get("APID")))
        .filter(
            row ->
                pointer.get("SPDEVID").isEmpty()
                    || row.get("SPDEVID").equals(pointer.get("SPDEVID")))
        .toList();
  }

  /** The domain that a row points at. RDOMAIN may hold the name of a split dataset. */
  static String domainOf(SourceRow pointer) {
    return Dataset.domainOf(pointer.get("RDOMAIN").toUpperCase(Locale.ROOT));
  }

  /** A domain's rows by their value of a variable. */
  private Map<String, List<SourceRow>> index(List<String> domainAndVariable) {
    return byDomain.getOrDefault(domainAndVariable.get(0), List.of()).stream()
        .collect(Collectors.groupingBy(row -> SourceRow.keyOf(row.get(domainAndVariable.get(1)))));
  }
}
