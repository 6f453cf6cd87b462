package org.dm1bridge.redcap.internal.fromhub;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.redcap.internal.hub.FieldValidator;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;

/** Spells a value of the hub as REDCap's import demands it for a field. */
final class ImportFormatter {
  private static final String EARLIEST = "0000-01-01 00:00:00";
  private static final int DAY_LENGTH = 10;

  /** How faithful a spelling is. */
  enum Fit {
    EXACT,
    PARTIAL_DATE,
    TIME_DROPPED,
    ROUNDED
  }

  record Formatted(String text, Fit fit) {}

  private ImportFormatter() {}

  /** The raw value. A partial date is filled up with the first day. */
  static Formatted format(ExportColumn column, String text) throws InvalidValueException {
    Field field = column.field();
    Formatted formatted =
        switch (field.kind()) {
          case DATE -> date(text, DAY_LENGTH);
          case DATETIME -> date(text, "0000-01-01 00:00".length());
          case DATETIME_SECONDS -> date(text, EARLIEST.length());
          case TIME ->
              new Formatted(
                  text.substring(0, Math.min(text.length(), "00:00".length())),
                  text.length() <= 5 || text.endsWith(":00") ? Fit.EXACT : Fit.TIME_DROPPED);
          case TIME_SECONDS ->
              new Formatted(text.length() == "00:00".length() ? text + ":00" : text, Fit.EXACT);
          case NUMBER -> number(field, FieldValidator.canonical(column, text));
          case INTEGER ->
              new Formatted(text.contains(".") ? text.replaceFirst("\\.0*$", "") : text, Fit.EXACT);
          case BOOLEAN, CHECKBOX ->
              new Formatted(
                  text.equals("true") ? "1" : text.equals("false") ? "0" : text, Fit.EXACT);
          default -> new Formatted(text, Fit.EXACT);
        };
    FieldValidator.canonical(column, formatted.text());
    return formatted;
  }

  private static Formatted date(String iso, int length) {
    String text = iso.replace('T', ' ');
    if (text.length() >= length) {
      boolean lost = text.substring(length).chars().anyMatch(digit -> digit >= '1' && digit <= '9');
      return new Formatted(text.substring(0, length), lost ? Fit.TIME_DROPPED : Fit.EXACT);
    }
    boolean onlySeconds = text.length() == "0000-01-01 00:00".length();
    return new Formatted(
        text + EARLIEST.substring(text.length(), length),
        onlySeconds ? Fit.EXACT : Fit.PARTIAL_DATE);
  }

  private static Formatted number(Field field, String text) {
    BigDecimal number = new BigDecimal(text);
    int places = field.decimalPlaces();
    BigDecimal fitted = places < 0 ? number : number.setScale(places, RoundingMode.HALF_UP);
    String digits = fitted.scale() == number.scale() ? text : fitted.toPlainString();
    return new Formatted(
        field.hasDecimalComma() ? digits.replace('.', ',') : digits,
        fitted.compareTo(number) == 0 ? Fit.EXACT : Fit.ROUNDED);
  }
}
