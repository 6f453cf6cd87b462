package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * A date in one field, or in parts. It is as precise as the parts that are filled in, from the year
 * down.
 */
record DateSource(Claim claim, Map<DatePart, Claim> parts) implements VariableSource {
  private static final Pattern ISO =
      Pattern.compile("\\d{4}(-\\d\\d(-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d)?)?)?)?");

  /**
   * Typed dates that can be read in only one way: 25.03.2019, 25-MAR-2019, March 2019, 03/2019,
   * XX/2019.
   */
  private static final Pattern TYPED =
      Pattern.compile(
          "(?:(\\d\\d?)(?:\\.(?=\\d\\d?\\.)|[ .-]+(?=\\p{L})))?(\\d\\d?|\\p{L}+|\\?+)[ ./-]+(\\d{4})");

  private static final Pattern UNKNOWN_MONTH = Pattern.compile("(?i)x+|u+|unk?|nk|\\?+|0+|99");

  private static final Pattern TIME = Pattern.compile("\\d\\d:\\d\\d(:\\d\\d)?");
  private static final int DAY_LENGTH = 10;
  private static final int EARLIEST_YEAR = 1850;
  private static final int LATEST_YEAR = 2150;
  private static final Map<String, Integer> MONTHS = monthNames();

  private static Map<String, Integer> monthNames() {
    Map<String, Integer> names = new HashMap<>();
    for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
      for (Month month : Month.values()) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          names.put(
              plain(month.getDisplayName(style, Locale.forLanguageTag(language))),
              month.getValue());
        }
      }
    }
    return names;
  }

  private static String plain(String name) {
    return name.replace(".", "").toLowerCase(Locale.ROOT);
  }

  /** Whether a column holds only the year or the month. */
  boolean isAboveDay(String column) {
    return Stream.of(DatePart.YEAR, DatePart.MONTH)
        .map(parts::get)
        .anyMatch(part -> part != null && part.column().equals(column));
  }

  @Override
  public List<String> columns() {
    return parts.values().stream().map(Claim::column).toList();
  }

  @Override
  public @Nullable Value forward(UnaryOperator<String> cells) throws InvalidValueException {
    List<String> used = new ArrayList<>(parts.size());
    String date = "";
    for (Map.Entry<DatePart, Claim> part : parts.entrySet()) {
      String cell = cells.apply(part.getValue().column());
      String longer =
          cell.isEmpty() ? date : extend(date, part.getKey(), meaning(part.getValue(), cell));
      if (!longer.equals(date)) {
        used.add(part.getValue().column());
        date = longer;
      }
    }
    if (!date.isEmpty() && !IsoDates.isDate(date)) {
      throw notADate();
    }
    return date.isEmpty() ? null : new Value(Term.of(date), used);
  }

  /**
   * The date with one more part, or as it was if that part is unknown or follows an unknown one.
   */
  private static String extend(String date, DatePart part, String text)
      throws InvalidValueException {
    int number = number(text);
    return switch (part) {
      case DATE -> text.isEmpty() ? date : whole(text);
      case YEAR ->
          number >= EARLIEST_YEAR && number <= LATEST_YEAR ? Integer.toString(number) : date;
      case MONTH ->
          date.length() == 4 && number >= 1 && number <= 12 ? date + "-" + padded(number) : date;
      case DAY ->
          date.length() == 7 && number >= 1 && number <= 31 ? date + "-" + padded(number) : date;
      case TIME ->
          date.length() == DAY_LENGTH && TIME.matcher(text).matches() ? date + "T" + text : date;
    };
  }

  private static String padded(int number) {
    return (number < 10 ? "0" : "") + number;
  }

  private static String whole(String text) throws InvalidValueException {
    Matcher typed = TYPED.matcher(text);
    String iso = text.replace(' ', 'T');
    if (typed.matches()
        && typed.group(1) == null
        && UNKNOWN_MONTH.matcher(typed.group(2)).matches()) {
      iso = typed.group(3);
    } else if (typed.matches()) {
      String day = typed.group(1) == null ? "" : "-" + padded(number(typed.group(1)));
      iso = typed.group(3) + "-" + padded(number(typed.group(2))) + day;
    }
    if (!ISO.matcher(iso).matches()
        || number(iso.substring(0, 4)) > LATEST_YEAR
        || iso.startsWith("0")) {
      throw notADate();
    }
    return iso;
  }

  private static InvalidValueException notADate() {
    return new InvalidValueException(
        "invalid-date",
        "This is no real date, or one whose day, month and year cannot be told apart. Write it as YYYY-MM-DD, YYYY-MM or YYYY.");
  }

  /** A choice means its term or label, since its code may count from anywhere. */
  private static String meaning(Claim part, String cell) {
    return part.row().choices().getOrDefault(cell, part.field().choices().getOrDefault(cell, cell));
  }

  private static int number(String text) {
    return text.length() <= 4 && StringUtils.isNumeric(text)
        ? Integer.parseInt(text)
        : MONTHS.getOrDefault(plain(text), -1);
  }

  @Override
  public @Nullable Map<String, String> back(UnaryOperator<String> row) {
    String date = row.apply(claim.name());
    Map<String, String> cells = new HashMap<>();
    for (Map.Entry<DatePart, Claim> part : parts.entrySet()) {
      String text =
          switch (part.getKey()) {
            case DATE ->
                parts.containsKey(DatePart.TIME) ? StringUtils.left(date, DAY_LENGTH) : date;
            case YEAR -> StringUtils.left(date, 4);
            case MONTH -> StringUtils.stripStart(StringUtils.substring(date, 5, 7), "0");
            case DAY -> StringUtils.stripStart(StringUtils.substring(date, 8, DAY_LENGTH), "0");
            case TIME -> StringUtils.substring(date, DAY_LENGTH + 1);
          };
      Claim field = part.getValue();
      String cell =
          text.isEmpty() || field.field().choices().isEmpty()
              ? text
              : field.field().choices().keySet().stream()
                  .filter(
                      code ->
                          meaning(field, code).equals(text)
                              || (number(text) > 0 && number(meaning(field, code)) == number(text)))
                  .findFirst()
                  .orElse(null);
      if (cell == null) {
        return null;
      }
      if (!cell.isEmpty()) {
        cells.put(field.column(), cell);
      }
    }
    return cells;
  }
}
