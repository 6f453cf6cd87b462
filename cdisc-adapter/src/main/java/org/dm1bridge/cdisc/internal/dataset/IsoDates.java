package org.dm1bridge.cdisc.internal.dataset;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.hub.Times;
import org.jspecify.annotations.Nullable;

/** ISO 8601 as SDTM uses it. */
public final class IsoDates {
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(\\d{4}|-)(?:-(0[1-9]|1[0-2]|-)(?:-(0[1-9]|[12]\\d|3[01]|-)(?:T(?:[01]\\d|2[0-3]|-)(?::(?:[0-5]\\d|-)(?::[0-5]\\d(?:\\.\\d+)?)?)?(?:Z|[+-]\\d\\d(?::\\d\\d)?)?)?)?)?(?<!-)");
  private static final Pattern DURATION =
      Pattern.compile(
          "-?P(?=.)(NW|(NY)?(NM)?(ND)?(T(?=.)(NH)?(NM)?(NS)?)?)".replace("N", "\\d+(?:[.,]\\d+)?"));
  private static final int DAY = 10;
  private static final int LEAP_YEAR = 2000;

  private IsoDates() {}

  /** Whether the text is a real date or time, perhaps partial, or an interval of such. */
  public static boolean isDate(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return isSingleDate(text);
    }
    String from = text.substring(0, slash);
    String to = text.substring(slash + 1);
    return isSingleDate(from)
        ? isSingleDate(to) || isDuration(to)
        : isDuration(from) && isSingleDate(to);
  }

  private static boolean isSingleDate(String text) {
    if (text.length() == DAY && day(text) != null) {
      return true;
    }
    Matcher parts = DATE_TIME.matcher(text);
    if (!parts.matches()) {
      return false;
    }
    if (parts.group(3) == null || parts.group(3).equals("-") || parts.group(2).equals("-")) {
      return true;
    }
    int year = parts.group(1).equals("-") ? LEAP_YEAR : Integer.parseInt(parts.group(1));
    return YearMonth.of(year, Integer.parseInt(parts.group(2)))
        .isValidDay(Integer.parseInt(parts.group(3)));
  }

  public static boolean isDuration(String text) {
    return DURATION.matcher(text).matches();
  }

  /** The day of a complete date, or null if the text is partial, an interval or no date. */
  public static @Nullable LocalDate day(String text) {
    if (knownLength(text) < DAY || text.indexOf('/') >= 0) {
      return null;
    }
    int year = Integer.parseInt(text, 0, 4, 10);
    int month = Integer.parseInt(text, 5, 7, 10);
    int day = Integer.parseInt(text, 8, DAY, 10);
    return month >= 1
            && month <= 12
            && day >= 1
            && (day <= 28 || YearMonth.of(year, month).isValidDay(day))
        ? LocalDate.of(year, month, day)
        : null;
  }

  /** Whether the first is later than the second, as far as both are known. */
  public static boolean isAfter(String first, String second) {
    int known = Math.min(knownLength(first), knownLength(second));
    return known >= 4 && Times.isBefore(second.substring(0, known), first.substring(0, known));
  }

  /** How far the text follows the full pattern, up to its first unknown part. */
  public static int knownLength(String text) {
    String pattern = "0000-00-00T00:00:00";
    int known = 0;
    for (int i = 0; i < Math.min(text.length(), pattern.length()); i++) {
      char c = text.charAt(i);
      boolean digit = pattern.charAt(i) == '0';
      if (digit ? c < '0' || c > '9' : c != pattern.charAt(i)) {
        break;
      }
      known = digit ? i + 1 : known;
    }
    return known;
  }
}
