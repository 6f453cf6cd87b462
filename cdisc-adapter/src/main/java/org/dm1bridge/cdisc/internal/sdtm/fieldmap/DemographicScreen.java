package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.jspecify.annotations.Nullable;

/** Holds a form's demographics against what the Patient has from earlier forms and events. */
final class DemographicScreen {
  private static final Finding SECOND_VALUE =
      Finding.warning(
          "conflicting-values",
          "Demographics (DM) has one value for a subject, and an earlier form or event gave another. This one stays an ordinary answer. Make them agree.");

  private DemographicScreen() {}

  /**
   * Takes out of a row what contradicts the Patient. It returns the fields that remain, as the
   * row's key, since each instance of the form gets back only what it gave.
   */
  static String apply(MappedRow row, SdtmRow before) {
    Map<String, String> spellings = CellSpellings.on(before.resource());
    for (VariableSource source : List.copyOf(row.values().keySet())) {
      VariableSource.Value value = Objects.requireNonNull(row.values().get(source));
      if (before.stated(source.claim().name()).isEmpty()) {
        continue;
      }
      if (!value.term().isIn(before::stated, source.shownIn())) {
        // Two choices with one term do not contradict each other.
        if (source instanceof MultipleSource
            || !value.term().text().equals(before.stated(source.shownIn()))) {
          row.cells().explain(source, SECOND_VALUE);
        }
        row.drop(source);
      } else if (!comesBack(
          source, value, row, MappedRowReader.asSpelt(source, before, spellings))) {
        row.drop(source);
      }
    }
    // The element of DTHFL gives way to a date of death, so it cannot be counted on.
    row.texts()
        .keySet()
        .removeIf(
            name -> !name.equals("DTHFL") && MappedRowWriter.hasElement(before.statedCell(name)));
    return row.values().keySet().stream()
        .map(source -> RowOrigin.keyOf(source.claim().column()))
        .collect(Collectors.joining(","));
  }

  /** The Patient has one spelling for all instances, so another one stays an answer. */
  private static boolean comesBack(
      VariableSource source,
      VariableSource.Value value,
      MappedRow row,
      @Nullable Map<String, String> back) {
    return back != null
        && source.columns().stream()
            .allMatch(
                column ->
                    back.getOrDefault(column, "")
                        .equals(value.columns().contains(column) ? row.cells().text(column) : ""));
  }
}
