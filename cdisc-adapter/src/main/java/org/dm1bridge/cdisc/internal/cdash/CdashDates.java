package org.dm1bridge.cdisc.internal.cdash;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * Dates as CDASH collects them: 05-MAR-2024 with the time apart, and UN or UNK for an unknown part.
 */
public final class CdashDates {
  private static final List<String> MONTHS =
      List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");
  private static final Pattern ISO =
      Pattern.compile("(\\d{4})(?:-(0[1-9]|1[0-2]|-)(?:-(\\d\\d))?)?");
  private static final Pattern COLLECTED =
      Pattern.compile("(?:(\\d{1,2}|UNK?|UK)?[-/ ]?([A-Z]{3}|UN))?[-/ ]?(\\d{4}|UNKN?)");
  private static final Pattern UNKNOWN_TIME = Pattern.compile("(^|:)(UNK?|UK)(:.*)?$");

  private CdashDates() {}

  /** Where the date of an ISO 8601 text ends. An interval is not split. */
  public static int endOfDate(String iso) {
    int time = iso.indexOf('T');
    return time < 0 || iso.indexOf('/') >= 0 ? iso.length() : time;
  }

  /** An ISO 8601 date in CDASH's spelling, where it has one. */
  public static String spelt(String iso) {
    Matcher date = ISO.matcher(iso);
    if (!date.matches()) {
      return iso;
    }
    String month =
        date.group(2) == null || date.group(2).equals("-")
            ? "UNK"
            : MONTHS.get(Integer.parseInt(date.group(2)) - 1);
    return Objects.requireNonNullElse(date.group(3), "UN") + "-" + month + "-" + date.group(1);
  }

  /**
   * A collected date and time in ISO 8601. What is in no known spelling stays, to be rejected
   * later.
   */
  public static String iso(String date, String time) {
    String iso = converted(date, time);
    String typed = (date + " " + time).strip();
    return iso.isEmpty() || IsoDates.isDate(iso) || IsoDates.isDate(typed) ? iso : typed;
  }

  private static String converted(String date, String time) {
    String clock = UNKNOWN_TIME.matcher(time.toUpperCase(Locale.ROOT)).replaceFirst("");
    clock = clock.indexOf(':') == 1 ? "0" + clock : clock;
    Matcher parts = COLLECTED.matcher(date.toUpperCase(Locale.ROOT));
    String month = parts.matches() ? Objects.requireNonNullElse(parts.group(2), "UNK") : "";
    if (!MONTHS.contains(month) && !month.startsWith("UN")) {
      return clock.isEmpty() ? date : (date.isEmpty() ? "-----" : date) + "T" + clock;
    }
    String whole =
        known(parts.group(3))
            + "-"
            + known(month.startsWith("UN") ? null : Integer.toString(MONTHS.indexOf(month) + 1))
            + "-"
            + known(parts.group(1));
    int end = whole.length();
    while (end > 0 && whole.charAt(end - 1) == '-') {
      end--;
    }
    return clock.isEmpty() ? whole.substring(0, end) : whole + "T" + clock;
  }

  /** A date that was collected as three fields, in CDASH's spelling. */
  public static String joined(String day, String month, String year) {
    int number = month.length() <= 2 && NumberText.isInteger(month) ? Integer.parseInt(month) : 0;
    String name =
        number >= 1 && number <= MONTHS.size()
            ? MONTHS.get(number - 1)
            : month.isEmpty() ? "UNK" : month;
    return (day.isEmpty() ? "UN" : day) + "-" + name + "-" + (year.isEmpty() ? "UNKN" : year);
  }

  private static String known(@Nullable String part) {
    return part == null || part.startsWith("U") ? "-" : part.length() == 1 ? "0" + part : part;
  }
}
