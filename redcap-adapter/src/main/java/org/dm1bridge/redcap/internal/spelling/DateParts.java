package org.dm1bridge.redcap.internal.spelling;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as a spreadsheet spells it, with or without a time.
 *
 * @param first the month, or the day if the order is open
 * @param orderOpen whether the spelling leaves open which of the two numbers is the day
 * @param time as REDCap spells it, or ""
 */
record DateParts(int year, int first, int second, boolean orderOpen, String time) {
  private static final String TIME = "(?:(?:,? +|T)(?<time>\\d{1,2}:.{2,20}))?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<y>\\d{4})(?<s>[-/.])(?<m>\\d{1,2})\\k<s>(?<d>\\d{1,2})" + TIME);
  private static final Pattern COMPACT =
      Pattern.compile("(?<y>(?:19|20)\\d\\d)(?<m>\\d\\d)(?<d>\\d\\d)" + TIME);
  private static final Pattern YEAR_LAST =
      Pattern.compile("(?<m>\\d{1,2})(?<s>[-/.]) ?(?<d>\\d{1,2})\\k<s> ?(?<y>\\d{4})" + TIME);
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile(
          "(?<d>\\d{1,2})[-/. ]{0,2}(?<m>[A-Za-z]{3,9})[-/., ]{0,2}(?<y>\\d{4})" + TIME);
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile(
          "(?:[A-Za-z]{3,9}, )?(?<m>[A-Za-z]{3,9})\\.? (?<d>\\d{1,2}),? (?<y>\\d{4})" + TIME);
  private static final List<Pattern> SPELLINGS =
      List.of(YEAR_FIRST, YEAR_LAST, COMPACT, DAY_THEN_NAME, NAME_THEN_DAY);
  private static final Pattern SHORT_YEAR =
      Pattern.compile("\\d{1,2}[-/. ](?:\\d{1,2}|[A-Za-z]{3,9})[-/. ]\\d\\d" + TIME);
  private static final Pattern CLOCK =
      Pattern.compile("(?i)(\\d{1,2}):(\\d\\d)(?:(:\\d\\d)(?:\\.0+)?)?(?:\\h?([ap])\\.?m\\.?)?");
  private static final Pattern SERIAL = Pattern.compile("([1-6]?\\d{4})(?:[.,](\\d{1,20}))?");
  private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);
  private static final int MONTHS = 12;

  /**
   * The parts of the text, which need not make a real date, or null if it is not shaped like one.
   */
  static @Nullable DateParts parse(String text) {
    for (Pattern spelling : SPELLINGS) {
      Matcher date = spelling.matcher(text);
      if (date.matches()) {
        String time = date.group("time") == null ? "" : clock(date.group("time"));
        return time == null
            ? null
            : new DateParts(
                Integer.parseInt(date.group("y")),
                month(date.group("m")),
                Integer.parseInt(date.group("d")),
                spelling.equals(YEAR_LAST),
                time);
      }
    }
    return null;
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    String name = text.toUpperCase(Locale.ROOT);
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(name))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  /** A time of day as {@code HH:MM} or {@code HH:MM:SS}, or null if the text is none. */
  static @Nullable String clock(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (!clock.matches()) {
      return null;
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(4) != null) {
      if (hour < 1 || hour > 12) {
        return null;
      }
      hour = hour % 12 + (clock.group(4).equalsIgnoreCase("p") ? 12 : 0);
    }
    return (hour < 10 ? "0" : "")
        + hour
        + ":"
        + clock.group(2)
        + Objects.toString(clock.group(3), "");
  }

  /** Whether the text is a date that does not give its century. */
  static boolean hasShortYear(String text) {
    return SHORT_YEAR.matcher(text).matches();
  }

  /** The date that a spreadsheet's day number stands for. One that may be a year is none. */
  static @Nullable DateParts ofSerial(String text) {
    Matcher serial = SERIAL.matcher(text);
    if (!serial.matches() || Integer.parseInt(serial.group(1)) < 2200) {
      return null;
    }
    long seconds =
        serial.group(2) == null
            ? 0
            : Math.round(
                Double.parseDouble("0." + serial.group(2)) * Duration.ofDays(1).toSeconds());
    LocalDateTime moment =
        SERIAL_ZERO.plusDays(Integer.parseInt(serial.group(1))).atStartOfDay().plusSeconds(seconds);
    return new DateParts(
        moment.getYear(),
        moment.getMonthValue(),
        moment.getDayOfMonth(),
        false,
        serial.group(2) == null ? "" : moment.toLocalTime().toString());
  }

  /** Whether it is a date only with the day first. */
  boolean showsDayFirst() {
    return orderOpen && first > MONTHS && iso(true) != null;
  }

  /** Whether it is a date only with the month first. */
  boolean showsMonthFirst() {
    return orderOpen && second > MONTHS && iso(false) != null;
  }

  /** Whether it is another date in each order. */
  boolean ambiguous() {
    return orderOpen && first != second && iso(true) != null && iso(false) != null;
  }

  /** The day as {@code YYYY-MM-DD}, or null if there is no such day. */
  @Nullable String iso(boolean dayFirst) {
    try {
      return (orderOpen && dayFirst
              ? LocalDate.of(year, second, first)
              : LocalDate.of(year, first, second))
          .toString();
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }
}
