package org.dm1bridge.redcap.internal.spelling;

import java.util.regex.Pattern;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.jspecify.annotations.Nullable;

/**
 * Turns one file's dates into REDCap's raw ones. No message quotes one, since it may be a date of
 * birth.
 */
final class DateNormaliser {
  private static final Pattern RAW_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern RAW_MINUTE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d");
  private static final String OPTION = "--date-order dmy or --date-order mdy";

  private final SurveyedFile file;
  private final @Nullable String stated;

  DateNormaliser(SurveyedFile file, @Nullable String stated) {
    this.file = file;
    this.stated = stated;
  }

  String date(ExportColumn column, String text, int line) {
    FieldKind kind = column.field().kind();
    if ((kind == FieldKind.DATE ? RAW_DATE : RAW_MINUTE).matcher(text).matches()) {
      return text;
    }
    DateParts date = DateParts.parse(text);
    if (date == null) {
      date = serial(column, text);
    }
    if (date == null) {
      return text;
    }
    Boolean dayFirst = date.orderOpen() ? dayFirst(column, date, line) : Boolean.FALSE;
    String day = dayFirst == null ? null : date.iso(dayFirst);
    if (day == null) {
      return text;
    }
    boolean midnight = date.time().equals("00:00") || date.time().equals("00:00:00");
    return date.time().isEmpty() || (kind == FieldKind.DATE && midnight)
        ? day
        : day + " " + fitted(date.time(), kind == FieldKind.DATETIME_SECONDS);
  }

  private @Nullable DateParts serial(ExportColumn column, String text) {
    DateParts date = DateParts.ofSerial(text);
    if (date != null && file.survey().hasSerials(column)) {
      file.noteOnce(
          Finding.warning(
                  "date-serials",
                  "This column has a spreadsheet's day numbers for dates. They were counted from 1900, so check one: an old Mac workbook counts from 1904.")
              .in(column.name()));
      return date;
    }
    if (DateParts.hasShortYear(text)) {
      file.noteOnce(
          Finding.warning(
                  "two-digit-year",
                  "Dates here have a year of two digits, which does not give the century. Use REDCap's own export, or save the column in the format yyyy-mm-dd.")
              .in(column.name()));
    }
    return null;
  }

  /**
   * Whether the day comes first in this date, or null if that is unknown and costs only the date.
   */
  private @Nullable Boolean dayFirst(ExportColumn column, DateParts date, int line) {
    FormatSurvey survey = file.survey();
    int day = survey.lineShowing(true);
    int month = survey.lineShowing(false);
    if (stated != null) {
      boolean dayFirst = stated.equals("dmy");
      if (survey.leavesOrderOpen() && survey.lineShowing(dayFirst) == 0 && day + month > 0) {
        throw file.dateOrderUnclear(
            day + month,
            "a date on this line cannot be in the order "
                + stated
                + ". Correct it, or correct --date-order.");
      }
      return dayFirst;
    }
    if (survey.leavesOrderOpen() && day > 0 && month > 0) {
      throw file.dateOrderUnclear(
          day,
          "a date on this line has the day first, but one on line "
              + month
              + " has the month first. Export the data again, or give the true order with "
              + OPTION
              + ".");
    }
    if (survey.leavesOrderOpen() && day + month > 0) {
      file.noteOnce(
          Finding.info(
              "date-order",
              "Dates were read with the "
                  + (day > 0 ? "day" : "month")
                  + " first, since some in the file can be read no other way."));
      return day > 0;
    }
    if (!date.ambiguous()) {
      return date.showsDayFirst();
    }
    if (survey.leavesOrderOpen()) {
      throw file.dateOrderUnclear(
          line,
          "the date in "
              + column.name()
              + " may have the day or the month first, and no date in the file settles it. Give the order with "
              + OPTION
              + ".");
    }
    file.noteOnce(
        Finding.warning(
                "ambiguous-date",
                "A date here may have the day or the month first. Write it as YYYY-MM-DD, or say which comes first.")
            .in(column.name()));
    return null;
  }

  /** A time of day as its field has it. */
  static String time(Field field, String text) {
    String clock = DateParts.clock(text);
    return clock == null ? text : fitted(clock, field.kind() == FieldKind.TIME_SECONDS);
  }

  private static String fitted(String clock, boolean withSeconds) {
    return !withSeconds && clock.length() > "00:00".length() && clock.endsWith(":00")
        ? clock.substring(0, "00:00".length())
        : clock;
  }
}
