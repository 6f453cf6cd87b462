package org.dm1bridge.cdisc.internal.dataset;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a number stands for by its SAS format: days or seconds since 1960 began, or seconds since
 * midnight.
 */
public enum SasTime {
  DATETIME(
      "DATETIME|DATEAMPM|MDYAMPM|NLDATM\\w*|DT(DATE|WKDATX|MONYY|YEAR|YYQC)|(E|B|IS)8601D[TN]"),
  DATE(
      "DATE|(YYMMDD|MMDDYY|DDMMYY|YYMM|MMYY)[BCDNPS]?|(E|B|IS)8601DA|(WORD|WEEK)DAT[EX]|MONYY|YYMON|JULIAN|NLDATE\\w*|EURDFDE"),
  TIME("TIME|TIMEAMPM|TOD|HHMM|(E|B|IS)8601TM");

  private static final LocalDateTime EPOCH = LocalDateTime.of(1960, 1, 1, 0, 0);
  private static final int SECONDS_A_DAY = 86_400;
  private static final double MOST_DAYS = 2_900_000;
  private static final double FEWEST_DAYS = -138_000;

  private final Pattern formats;

  SasTime(String formats) {
    this.formats = Pattern.compile("(?i)(?:" + formats + ")\\d*\\.?\\d*");
  }

  /**
   * What a numeric variable with this format holds, or null if it is a plain number. A study day or
   * sequence number is one, whatever format it was left with.
   */
  public static @Nullable SasTime of(String variable, String format) {
    return format.isBlank() || variable.endsWith("DY") || variable.endsWith("SEQ")
        ? null
        : Stream.of(values())
            .filter(kind -> kind.formats.matcher(format.strip()).matches())
            .findFirst()
            .orElse(null);
  }

  /**
   * The number in ISO 8601. One that no date or time can be is marked, so that it is not read as a
   * year.
   */
  public String iso(String number) {
    if (number.isEmpty() || !NumberText.isNumber(number)) {
      return number;
    }
    double value = Double.parseDouble(number);
    double days = this == DATE ? value : value / SECONDS_A_DAY;
    if (this == TIME ? days < 0 || days >= 1 : days < FEWEST_DAYS || days > MOST_DAYS) {
      return number + (this == DATE ? " days" : " seconds");
    }
    long whole = (long) Math.floor(value);
    return switch (this) {
      case DATE -> EPOCH.toLocalDate().plusDays(whole).toString();
      case DATETIME -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(EPOCH.plusSeconds(whole));
      case TIME -> DateTimeFormatter.ISO_LOCAL_TIME.format(EPOCH.plusSeconds(whole));
    };
  }
}
