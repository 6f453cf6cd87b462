package org.dm1bridge.core.internal.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells a workbook's cells as text: dates in ISO order, and numbers without binary noise. */
final class SheetCellFormatter {
  private static final MathContext EXCEL_DIGITS = new MathContext(15);
  private static final int SECONDS_A_DAY = 86_400;
  private static final int LAST_SERIAL = 2_958_465;
  private static final int FALSE_LEAP_DAY = 60;
  private static final int WIDEST_EXPONENT = 400;
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\\\.|_.|\\[(?![hms]+])[^]]*]|;.*|general|am/pm");
  private static final Pattern FIXED = Pattern.compile("(0+)(?:\\.(0+))?");

  /** Those of the built-in number formats that matter here, by id. */
  private static final Map<Integer, String> BUILT_IN =
      Map.of(
          2, "0.00", 9, "0%", 10, "0%", 17, "ym", 18, "h:m", 19, "h:m:s", 20, "h:m", 21, "h:m:s",
          22, "ymd h:m", 45, "m:s");

  private final boolean from1904;
  private final Map<Integer, String> formats = new HashMap<>();

  SheetCellFormatter(boolean from1904) {
    this.from1904 = from1904;
  }

  String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number && Math.abs(number.scale()) < WIDEST_EXPONENT) {
      Integer id = cell.getDataFormatId();
      return formatNumber(
          number,
          id == null
              ? ""
              : formats.computeIfAbsent(id, key -> format(key, cell.getDataFormatString())));
    }
    if (value instanceof Boolean yes) {
      return yes ? "TRUE" : "FALSE";
    }
    // Excel spells the carriage return of a line break so, and the library leaves it.
    return Objects.toString(value != null ? value : cell.getRawValue(), "").replace("_x000D_", "");
  }

  private static String format(int id, @Nullable String code) {
    if (BUILT_IN.containsKey(id)) {
      return BUILT_IN.get(id);
    }
    boolean builtInDate =
        (id >= 14 && id <= 16) || (id >= 27 && id <= 31) || (id >= 50 && id <= 58);
    return builtInDate
        ? "ymd"
        : LITERALS.matcher(Objects.toString(code, "").toLowerCase(Locale.ROOT)).replaceAll("");
  }

  private String formatNumber(BigDecimal stored, String format) {
    boolean date = format.contains("y") || format.contains("d");
    boolean time = format.contains("h") || format.contains("s");
    if ((date || time) && stored.signum() >= 0 && stored.doubleValue() <= LAST_SERIAL) {
      return formatDateTime(Math.round(stored.doubleValue() * SECONDS_A_DAY), date, format);
    }
    BigDecimal number = stored.round(EXCEL_DIGITS).stripTrailingZeros();
    if (format.contains("%")) {
      // As it is shown, since 85% is stored as 0.85 and may stand for either.
      return number.movePointRight(2).toPlainString() + "%";
    }
    Matcher fixed = FIXED.matcher(format);
    if (!fixed.matches() || number.signum() < 0) {
      return number.toPlainString();
    }
    int decimals = fixed.group(2) == null ? 0 : fixed.group(2).length();
    String text =
        number
            .setScale(Math.max(decimals, number.scale()), RoundingMode.UNNECESSARY)
            .toPlainString();
    int digits = text.contains(".") ? text.indexOf('.') : text.length();
    return "0".repeat(Math.max(0, fixed.group(1).length() - digits)) + text;
  }

  private static String clockTime(long sixtieths) {
    return String.format(Locale.ROOT, "%02d:%02d", sixtieths / 60, sixtieths % 60);
  }

  private String formatDateTime(long seconds, boolean withDate, String format) {
    long days = seconds / SECONDS_A_DAY;
    long clock = withDate ? seconds % SECONDS_A_DAY : seconds;
    if (!withDate && !format.contains("h")) {
      return clockTime(clock);
    }
    String time =
        clockTime(clock / 60)
            + (format.contains("s") || clock % 60 != 0
                ? String.format(Locale.ROOT, ":%02d", clock % 60)
                : "");
    if (!withDate) {
      return time;
    }
    // Excel counts a 29 February 1900 that never was.
    LocalDate dayZero =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30);
    String day = dayZero.plusDays(days).toString();
    if (clock != 0 || format.contains("h")) {
      return day + " " + time;
    }
    return format.contains("d") || !day.endsWith("-01")
        ? day
        : day.substring(0, "yyyy-mm".length());
  }
}
