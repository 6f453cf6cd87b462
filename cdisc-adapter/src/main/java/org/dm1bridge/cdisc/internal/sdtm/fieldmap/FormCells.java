package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.TargetCell;
import org.jspecify.annotations.Nullable;

/** The cells of one form instance, and why some of them found no place in a row. */
final class FormCells {
  private final Map<String, SourceCell> cells;
  private final Set<String> unread;
  private final RowOrigin form;
  private final SubjectRecord record;
  private final Map<FormField, TargetCell> ticks = new LinkedHashMap<>();
  private final Map<String, Finding> reasons = new LinkedHashMap<>();

  FormCells(
      RowOrigin form, Map<String, SourceCell> cells, Set<String> unread, SubjectRecord record) {
    this.form = form;
    this.cells = cells;
    this.unread = unread;
    this.record = record;
  }

  String text(String column) {
    SourceCell cell = cells.get(column);
    return cell == null ? "" : cell.text();
  }

  @Nullable SourceValue value(String column) {
    SourceCell cell = cells.get(column);
    return cell == null ? null : cell.value();
  }

  boolean isUnread(String column) {
    return unread.contains(column);
  }

  /** The cell of a source that privacy withheld, or null. */
  @Nullable SourceValue withheld(VariableSource source) {
    for (String column : source.columns()) {
      SourceValue cell = unread.contains(column) ? record.withheld().cell(form, column) : null;
      if (cell != null) {
        return cell;
      }
    }
    return null;
  }

  /** Whether somebody entered anything for a source, usable or not. An unticked box is no entry. */
  boolean isEntered(VariableSource source) {
    for (String column : source.columns()) {
      String text = text(column);
      if (unread.contains(column)
          || !(text.isEmpty() || (text.equals("0") && source.claim().field().isCheckbox()))) {
        return true;
      }
    }
    return false;
  }

  /** Notes where a ticked box went, so that its unticked neighbours can be tied there too. */
  void noteTick(Claim box, TargetCell home) {
    if (box.row().field().equals(box.field().name())) {
      ticks.putIfAbsent(box.field(), home);
    }
  }

  /**
   * Places the unticked boxes of each checkbox that gave a row, since its rows show what was not
   * ticked.
   */
  void placeUnticked(Set<String> placed) {
    ticks.forEach(
        (field, home) -> {
          for (String code : field.choices().keySet()) {
            String column = field.checkboxColumn(code);
            SourceValue value = value(column);
            if (value != null
                && home.source() != null
                && text(column).equals("0")
                && placed.add(column)) {
              record.ledger().placeImplied(value, home.resource(), home.source(), home.path());
            }
          }
        });
  }

  /** Notes why a source's cells may be left over. */
  void explain(VariableSource source, Finding reason) {
    source.columns().stream()
        .filter(cells::containsKey)
        .findFirst()
        .ifPresent(column -> reasons.putIfAbsent(column, reason));
  }

  /** Reports a finding at a cell that was withheld. */
  void reportAt(SourceValue withheld, Finding finding) {
    record.report(withheld.locate(finding));
  }

  /**
   * Reports the cells that no row has taken. A finding does not quote them, as one may be a birth
   * date.
   */
  void reportLeft(Set<String> placed) {
    reasons.forEach(
        (column, reason) -> {
          SourceValue value = value(column);
          if (value != null && !placed.contains(column)) {
            record.report(value.locate(reason));
          }
        });
  }
}
