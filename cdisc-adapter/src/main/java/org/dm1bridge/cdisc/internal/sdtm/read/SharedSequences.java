package org.dm1bridge.cdisc.internal.sdtm.read;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.hub.SubjectRecord;

/**
 * Keeps RELREC and CO pointing at their rows where the parts of a split dataset use one --SEQ
 * twice. Such rows get their new numbers here, together with what points at them.
 */
final class SharedSequences {
  private SharedSequences() {}

  /** Returns whether any row got a new number. */
  static boolean renumber(
      Map<Domain, List<SourceRow>> rows,
      List<SourceRow> relations,
      RowFinder finder,
      SubjectRecord record) {
    List<SourceRow> pointers = new ArrayList<>(relations);
    rows.forEach((domain, own) -> pointers.addAll(domain.name().equals("CO") ? own : List.of()));
    Map<SourceRow, SourceRow> targets = new LinkedHashMap<>();
    for (SourceRow pointer : pointers) {
      List<SourceRow> found = finder.find(pointer);
      if (found.size() == 1
          && pointer.get("IDVAR").equalsIgnoreCase(sequenceOf(found.get(0)))
          && !pointer.get("IDVARVAL").isEmpty()) {
        targets.put(pointer, found.get(0));
      }
    }
    Set<SourceRow> named = new HashSet<>(targets.values());
    Set<SourceRow> changed = new HashSet<>();
    if (!named.isEmpty()) {
      rows.forEach((domain, own) -> renumber(domain, own, named, changed, record));
    }
    targets.forEach(
        (pointer, row) -> {
          if (changed.contains(row)) {
            pointer.renumber("IDVARVAL", row.get(sequenceOf(row)));
          }
        });
    return !changed.isEmpty();
  }

  private static void renumber(
      Domain domain,
      List<SourceRow> rows,
      Set<SourceRow> named,
      Set<SourceRow> changed,
      SubjectRecord record) {
    if (rows.stream().noneMatch(named::contains)) {
      return;
    }
    Map<List<String>, List<SourceRow>> byNumber = new LinkedHashMap<>();
    long last = 0;
    for (SourceRow row : rows) {
      String number = row.get(sequenceOf(row));
      last =
          Math.max(
              last,
              Objects.requireNonNullElse(SdtmDecimals.parse(number), BigDecimal.ZERO).longValue());
      byNumber
          .computeIfAbsent(
              List.of(SourceRow.keyOf(number), row.get(domain.sequenceScope())),
              first -> new ArrayList<>())
          .add(row);
    }
    for (List<SourceRow> same : byNumber.values()) {
      if (same.stream().anyMatch(named::contains)) {
        for (SourceRow row : same.subList(1, same.size())) {
          record.report(row.locate(SdtmSubjectReader.RENUMBERED, sequenceOf(row)));
          row.renumber(sequenceOf(row), Long.toString(++last));
          changed.add(row);
        }
      }
    }
  }

  private static String sequenceOf(SourceRow row) {
    return row.dataset.prefix() + "SEQ";
  }
}
