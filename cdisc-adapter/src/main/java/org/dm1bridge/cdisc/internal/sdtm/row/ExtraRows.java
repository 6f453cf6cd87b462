package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainRoute;

/**
 * The rows that a resource gives beside its own, such as a death in DS. A subject has one for each
 * term.
 */
final class ExtraRows {
  private final Map<List<String>, SdtmRow> chosen = new LinkedHashMap<>();

  /** Keeps the latest of a slot that takes the last; else the earliest that has a date. */
  void offer(DomainRoute taker, SdtmRow row) {
    boolean last = taker.mode() == DomainRoute.Mode.LAST;
    chosen.merge(
        List.of(taker.domain().name(), last ? taker.slot().name() : term(row)),
        row,
        (before, next) -> {
          int order = next.get("--STDTC").compareTo(before.get("--STDTC"));
          return (last ? order >= 0 : next.has("--STDTC") && (order < 0 || !before.has("--STDTC")))
              ? next
              : before;
        });
  }

  /** Adds those whose term the domain does not have yet. */
  void addTo(SubjectRows subject) {
    for (SdtmRow row : chosen.values()) {
      List<SdtmRow> rows = subject.in(row.domain().name());
      if (!term(row).isEmpty() && rows.stream().noneMatch(other -> term(other).equals(term(row)))) {
        rows.add(row);
      }
    }
  }

  private static String term(SdtmRow row) {
    return row.has("--DECOD") ? row.get("--DECOD") : row.get(row.domain().topic());
  }
}
