package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.derive.DiagnosisRows;
import org.dm1bridge.cdisc.internal.sdtm.derive.StudyDays;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;

/**
 * Makes one row of a condition's rows of onset and diagnosis, which {@link DiagnosisRows} parts
 * again. Rows that differ in more than their dates stay apart, so that nothing is lost.
 */
final class DiagnosisMerger {
  private final Domain domain;
  private final String type;
  private final String start;
  private final String day;
  private final String qualifier;

  DiagnosisMerger(Domain domain) {
    this.domain = domain;
    String prefix = domain.template().prefix();
    type = prefix + "EVDTYP";
    start = prefix + "STDTC";
    day = prefix + "STDY";
    qualifier = prefix + DiagnosisRows.DATE;
  }

  /**
   * Merges one subject's rows of the domain.
   *
   * @param related the rows that RELREC points at
   * @param collected whether the rows are CDASH, which has no study days
   */
  void merge(List<SourceRow> rows, Set<SourceRow> related, String reference, boolean collected) {
    Map<Map<String, List<String>>, Deque<SourceRow>> onsets = new HashMap<>();
    for (SourceRow row : rows) {
      if (isOfType(row, DiagnosisRows.ONSET)) {
        onsets.computeIfAbsent(restOf(row), first -> new ArrayDeque<>()).add(row);
      }
    }
    Set<SourceRow> merged = new HashSet<>();
    for (SourceRow row : onsets.isEmpty() ? List.<SourceRow>of() : rows) {
      if (isOfType(row, DiagnosisRows.DIAGNOSIS)
          && !related.contains(row)
          && (collected || row.get(day).equals(StudyDays.of(row.get(start), reference)))) {
        Deque<SourceRow> alike = onsets.get(restOf(row));
        if (alike != null && !alike.isEmpty()) {
          merge(row, alike.remove());
          merged.add(row);
        }
      }
    }
    if (!merged.isEmpty()) {
      rows.removeAll(merged);
    }
  }

  private boolean isOfType(SourceRow row, String dateType) {
    return row.get(type).equals(dateType)
        && !row.get(start).isEmpty()
        && row.get(qualifier).isEmpty()
        && row.unread().isEmpty()
        && row.get(domain.template().prefix() + "OCCUR").isEmpty();
  }

  /** The cells that the two rows of one condition share. */
  private Map<String, List<String>> restOf(SourceRow row) {
    Map<String, List<String>> rest = new HashMap<>();
    for (SourceOverride cell : row.cells()) {
      rest.put(cell.name(), List.of(cell.value(), cell.origin(), cell.evaluator()));
    }
    List.of(type, start, day).forEach(rest::remove);
    return rest;
  }

  private void merge(SourceRow diagnosis, SourceRow onset) {
    for (SourceOverride cell : diagnosis.cells()) {
      String name = cell.name();
      SourceOverride into =
          name.equals(start)
              ? SourceOverride.of(qualifier, cell.value(), "")
              : Objects.requireNonNull(onset.cell(name.equals(day) ? type : name));
      onset.put(into, diagnosis.values(name));
    }
    String sequence = diagnosis.get(domain.rowKey());
    onset.put(
        SourceOverride.of(DiagnosisRows.SEQUENCE, sequence.isEmpty() ? "next" : sequence, ""),
        List.of());
  }
}
