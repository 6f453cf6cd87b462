package org.dm1bridge.redcap.internal.hub;

import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.ProjectLabels;
import org.jspecify.annotations.Nullable;

/**
 * Checks a raw value against its field, and spells it as the mapping engine does: ISO dates,
 * decimal points.
 */
public final class FieldValidator {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,60}(\\.\\d{0,60})?|\\.\\d{1,60})([eE][+-]?\\d{1,2})?");
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,60}");
  private static final Pattern DATE =
      Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)([ T]([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d)?)?");
  private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d)?");
  private static final Pattern MINUTES = Pattern.compile("[0-5]\\d:[0-5]\\d");
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private static final int MOST_LISTED = 12;

  private FieldValidator() {}

  /** The value as the engine reads it. */
  public static String canonical(ExportColumn column, String raw) throws InvalidValueException {
    Field field = column.field();
    if (field.get(FieldAttribute.VALIDATION).equals("time_mm_ss")) {
      String advice = "Write it as MM:SS; a spreadsheet may have changed it.";
      return matching(MINUTES, raw, "invalid-time", "This is not minutes and seconds. " + advice);
    }
    return switch (field.kind()) {
      case INTEGER ->
          matching(
              INTEGER, raw, "invalid-number", "This is not a whole number. Write digits only.");
      case NUMBER, CALC ->
          matching(
              NUMBER,
              field.hasDecimalComma() ? raw.replace(',', '.') : raw,
              "invalid-number",
              "This is not a number. Write digits only, with a "
                  + (field.hasDecimalComma() ? "comma" : "point")
                  + " for decimals.");
      case DATE, DATETIME, DATETIME_SECONDS -> date(field, raw);
      case TIME, TIME_SECONDS ->
          matching(TIME, raw, "invalid-time", "This is not a time of day. Write it as HH:MM.");
      case BOOLEAN, CHECKBOX -> flag(column, raw);
      case CHOICE -> choice(field, raw);
      // Word's line breaks and the like are not allowed in FHIR or XML.
      default -> UNPRINTABLE.matcher(raw).replaceAll(" ").strip();
    };
  }

  private static String matching(Pattern shape, String text, String code, String message)
      throws InvalidValueException {
    if (!shape.matcher(text).matches()) {
      throw new InvalidValueException(code, message);
    }
    return text;
  }

  private static String date(Field field, String raw) throws InvalidValueException {
    Matcher parts = DATE.matcher(raw);
    if (!parts.matches()
        || !isDay(parts)
        || (field.kind() == FieldKind.DATE && parts.group(4) != null)) {
      throw new InvalidValueException(
          "invalid-date",
          "This is not a real date. Write it as YYYY-MM-DD"
              + (field.kind() == FieldKind.DATE ? "." : " HH:MM."));
    }
    return raw.replace(' ', 'T');
  }

  private static boolean isDay(Matcher parts) {
    int year = Integer.parseInt(parts.group(1));
    int month = Integer.parseInt(parts.group(2));
    return year > 0
        && month >= 1
        && month <= 12
        && YearMonth.of(year, month).isValidDay(Integer.parseInt(parts.group(3)));
  }

  private static String flag(ExportColumn column, String raw) throws InvalidValueException {
    if (!raw.equals("0") && !raw.equals("1")) {
      throw new InvalidValueException(
          "invalid-choice",
          "This is not one of the field's choices. Use %s (1) or %s (0)."
              .formatted(ProjectLabels.flag(column, "1"), ProjectLabels.flag(column, "0")));
    }
    return raw;
  }

  private static String choice(Field field, String raw) throws InvalidValueException {
    if (!field.choices().containsKey(raw)) {
      List<String> choices =
          field.choices().entrySet().stream()
              .limit(MOST_LISTED)
              .map(FieldValidator::labelled)
              .toList();
      throw new InvalidValueException(
          "invalid-choice",
          "This is not one of the field's choices. Use one of: "
              + String.join(", ", choices)
              + (field.choices().size() > MOST_LISTED ? ", and so on." : "."));
    }
    return raw;
  }

  private static String labelled(Map.Entry<String, String> choice) {
    String label = ProjectLabels.shown(choice.getValue());
    return label.isEmpty() || label.equals(choice.getKey())
        ? choice.getKey()
        : label + " (" + choice.getKey() + ")";
  }

  /** A warning if a valid value is outside the field's range, which REDCap allows, or null. */
  public static @Nullable Finding outOfRange(Field field, String canonical) {
    String min = field.get(FieldAttribute.MIN);
    String max = field.get(FieldAttribute.MAX);
    if ((min.isEmpty() && max.isEmpty())
        || (compare(field, canonical, min) >= 0 && compare(field, canonical, max) <= 0)) {
      return null;
    }
    return Finding.warning(
        "out-of-range",
        "This is outside the field's range ("
            + (min.isEmpty() ? "up" : min)
            + (max.isEmpty() ? " or more" : " to " + max)
            + "). It was carried as it is; check it.");
  }

  /** Compares with a limit, or gives 0 where the limit is none or is a word such as "today". */
  private static int compare(Field field, String value, String limit) {
    String number = limit.replace(',', '.');
    if (field.kind().isNumber() && NUMBER.matcher(number).matches()) {
      return new BigDecimal(value).compareTo(new BigDecimal(number));
    }
    String date = limit.replace(' ', 'T');
    return field.kind().isDate() && DATE.matcher(date).matches()
        ? Times.isBefore(value, date) ? -1 : Times.isBefore(date, value) ? 1 : 0
        : 0;
  }
}
