package org.dm1bridge.redcap.internal.spelling;

import java.util.HashMap;
import java.util.Map;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;

/** What the cells of a file show of how it spells dates, numbers and choices. */
public final class FormatSurvey {
  /** How the number fields with one decimal mark use their own mark and the other. */
  static final class DecimalMarks {
    long own;
    long other;
    boolean ownGroups;
    boolean otherGroups;
  }

  private final DecimalMarks pointFields = new DecimalMarks();
  private final DecimalMarks commaFields = new DecimalMarks();
  private final ChoiceLabels labels;
  private final Map<String, Long> labelsOverCodes = new HashMap<>();
  private final Map<String, Long> serialsOverDates = new HashMap<>();
  private long openOverFixedOrder;
  private int dayFirstLine;
  private int monthFirstLine;

  FormatSurvey(ChoiceLabels labels) {
    this.labels = labels;
  }

  /** Takes note of a cell that is not blank. */
  public void add(ExportColumn column, String text, int line) {
    FieldKind kind = column.field().kind();
    if (kind.isDate()) {
      addDate(column, text, line);
    } else if (kind.isNumber()) {
      addNumber(column.field(), text);
    } else if (kind == FieldKind.CHOICE
        || kind == FieldKind.BOOLEAN
        || kind == FieldKind.CHECKBOX) {
      int vote =
          (labels.codesOf(column, text).isEmpty() ? 0 : 1)
              - (ChoiceLabels.isCode(column, text) ? 1 : 0);
      labelsOverCodes.merge(column.name(), (long) vote, Long::sum);
    }
  }

  private void addDate(ExportColumn column, String text, int line) {
    DateParts date = DateParts.parse(text);
    if (date == null) {
      serialsOverDates.merge(column.name(), DateParts.ofSerial(text) == null ? 0L : 1L, Long::sum);
      return;
    }
    serialsOverDates.merge(column.name(), -1L, Long::sum);
    openOverFixedOrder += date.orderOpen() ? 1 : -1;
    dayFirstLine = dayFirstLine == 0 && date.showsDayFirst() ? line : dayFirstLine;
    monthFirstLine = monthFirstLine == 0 && date.showsMonthFirst() ? line : monthFirstLine;
  }

  private void addNumber(Field field, String text) {
    NumberReadings number = NumberReadings.parse(text);
    DecimalMarks marks = marks(field);
    boolean comma = field.hasDecimalComma();
    boolean readsOwn = number.with(comma) != null;
    if (readsOwn && number.with(!comma) == null) {
      marks.own++;
      marks.otherGroups |= text.contains(comma ? "." : ",");
    } else if (!readsOwn && number.with(!comma) != null) {
      marks.other++;
      marks.ownGroups |= text.contains(comma ? "," : ".");
    }
  }

  DecimalMarks marks(Field field) {
    return field.hasDecimalComma() ? commaFields : pointFields;
  }

  /** Whether a column holds labels. Its own cells decide, or else all cells, or else the header. */
  boolean hasLabels(ExportColumn column, boolean labelHeaders) {
    long votes = labelsOverCodes.getOrDefault(column.name(), 0L);
    if (votes == 0) {
      votes =
          labelsOverCodes.computeIfAbsent(
              "", file -> labelsOverCodes.values().stream().mapToLong(Long::longValue).sum());
    }
    return votes == 0 ? labelHeaders : votes > 0;
  }

  boolean hasSerials(ExportColumn column) {
    return serialsOverDates.getOrDefault(column.name(), 0L) > 0;
  }

  /**
   * Whether dates like 01/02/2024 are the file's way, rather than exceptions among REDCap's own.
   */
  boolean leavesOrderOpen() {
    return openOverFixedOrder > 0;
  }

  /** The first line with a date that can only have this order, or 0. */
  int lineShowing(boolean dayFirst) {
    return dayFirst ? dayFirstLine : monthFirstLine;
  }
}
