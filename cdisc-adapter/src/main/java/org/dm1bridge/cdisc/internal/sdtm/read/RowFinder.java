package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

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
    List<SourceRow> rows = byDomain.getOrDefault(pointer.get("RDOMAIN"), List.of());
    if (!variable.isEmpty()) {
      rows =
          indexes
              .computeIfAbsent(List.of(pointer.get("RDOMAIN"), variable), this::index)
              .getOrDefault(SourceRow.keyOf(pointer.get("IDVARVAL")), List.of());
    }
    // SUPPQSPH belongs to QSPH, whose numbers another part of QS may repeat.
    String parent =
        pointer.dataset.isSupplemental() ? pointer.dataset.name().substring("SUPP".length()) : "";
    boolean split = rows.stream().anyMatch(row -> row.dataset.name().equals(parent));
    return rows.stream()
        .filter(row -> !split || row.dataset.name().equals(parent))
        .filter(row -> row.get("APID").equals(pointer.get("APID")))
        .toList();
  }

  /** A domain's rows by their value of a variable. */
  private Map<String, List<SourceRow>> index(List<String> domainAndVariable) {
    return byDomain.getOrDefault(domainAndVariable.get(0), List.of()).stream()
        .collect(Collectors.groupingBy(row -> SourceRow.keyOf(row.get(domainAndVariable.get(1)))));
  }
}
