package org.dm1bridge.core.internal.consent;

import java.time.ZoneId;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.Period;

/** A span of days at the site, both ends included. An end that is "" is open. */
record DateRange(String start, String end) {
  static final DateRange ALWAYS = new DateRange("", "");
  static final DateRange NEVER = new DateRange("9999", "0000");
  private static final String FIRST_DAY = "0000-01-01";
  private static final String LAST_DAY = "9999-12-31";

  static DateRange of(Period period, ZoneId site) {
    return new DateRange(
        period.getStart() == null ? "" : Times.siteDate(period.getStartElement(), site),
        period.getEnd() == null ? "" : Times.siteDate(period.getEndElement(), site));
  }

  /** Whether an end is there but has no value, or the period ends before it starts. */
  static boolean isUnreadable(Period period, ZoneId site) {
    DateRange range = of(period, site);
    return range.equals(ALWAYS)
        || (period.hasStart() && range.start.isEmpty())
        || (period.hasEnd() && range.end.isEmpty())
        || Times.isBefore(range.end, range.start);
  }

  /** The first day that a date, which may be a month or a year, can stand for. */
  static String firstDayOf(String date) {
    return date + FIRST_DAY.substring(date.length());
  }

  private static String lastDayOf(String date) {
    return date + LAST_DAY.substring(date.length());
  }

  /** Whether some day of the date is in the range. */
  boolean touches(String date) {
    return !Times.isBefore(date, start) && !Times.isBefore(end, date);
  }

  boolean touches(DateRange other) {
    return !Times.isBefore(other.end, start) && !Times.isBefore(end, other.start);
  }

  /** Whether every day of the date is in the range. */
  boolean contains(String date) {
    return firstDayOf(date).compareTo(firstDayOf(start)) >= 0
        && lastDayOf(date).compareTo(lastDayOf(end)) <= 0;
  }
}
