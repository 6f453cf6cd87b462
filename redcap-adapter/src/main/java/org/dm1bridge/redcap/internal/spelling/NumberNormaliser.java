package org.dm1bridge.redcap.internal.spelling;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.jspecify.annotations.Nullable;

/** Turns one file's numbers into REDCap's raw ones. */
final class NumberNormaliser {
  private static final Pattern DIGITS = Pattern.compile("-?\\d+");
  private static final Pattern POINT_DECIMAL = Pattern.compile("-?\\d+\\.\\d+");
  private static final Pattern ZERO_FRACTION = Pattern.compile("\\.0+$");

  /** A spreadsheet shows a number of twelve digits or more with its first six alone. */
  private static final Pattern SHORTENED =
      Pattern.compile("-?\\d[.,]\\d{1,5}E\\+(1[1-9]|[2-9]\\d)");

  private final SurveyedFile file;
  private final Map<Field, Integer> places = new HashMap<>();
  private boolean sawPointDecimal;

  NumberNormaliser(SurveyedFile file) {
    this.file = file;
  }

  String raw(Field field, String text) {
    boolean comma = field.hasDecimalComma();
    String digits = text;
    boolean plain =
        DIGITS.matcher(text).matches()
            || (!comma
                && sawPointDecimal
                && !file.isSurveyed()
                && POINT_DECIMAL.matcher(text).matches());
    if (!plain) {
      NumberReadings number = NumberReadings.parse(text);
      if ((number.withPoint() == null && number.withComma() == null)
          || (field.kind() == FieldKind.INTEGER && SHORTENED.matcher(text).matches())) {
        return text;
      }
      digits = read(field, number, text);
      if (digits == null) {
        file.noteOnce(
            Finding.warning(
                    "ambiguous-number",
                    "A point or comma in a number here may mark decimals or thousands, and the file does not settle it. Save the numbers with decimal points and no thousands separator.")
                .in(field.name()));
        return !comma && text.contains(",") ? text : text + " (decimals or thousands?)";
      }
    }
    if (field.kind() == FieldKind.INTEGER) {
      return digits.contains(".") ? ZERO_FRACTION.matcher(digits).replaceFirst("") : digits;
    }
    // REDCap stores every place that the validation demands, and a spreadsheet drops the zeros.
    int point = digits.indexOf('.');
    int lacking =
        places.computeIfAbsent(field, Field::decimalPlaces)
            - (point < 0 ? 0 : digits.length() - point - 1);
    String padded = lacking > 0 ? digits + (point < 0 ? "." : "") + "0".repeat(lacking) : digits;
    return comma ? padded.replace('.', ',') : padded;
  }

  private @Nullable String read(Field field, NumberReadings number, String text) {
    boolean comma = field.hasDecimalComma();
    String own = number.with(comma);
    String other = number.with(!comma);
    if (own != null && !number.ambiguous()) {
      sawPointDecimal |= !comma && other == null;
      return own;
    }
    FormatSurvey.DecimalMarks marks = file.survey().marks(field);
    boolean swapped = marks.other > marks.own;
    if (own == null) {
      return swapped || comma ? other : null;
    }
    // A whole number has no decimals, so the mark that the file does not use for them groups
    // digits.
    if (field.kind() == FieldKind.INTEGER
        && (text.contains(",")
            ? marks.own > 0 && marks.other == 0
            : marks.other > 0 && marks.own == 0)) {
      return swapped ? other : own;
    }
    if (text.contains(comma ? "," : ".")) {
      return !swapped ? own : marks.ownGroups ? other : null;
    }
    return swapped && marks.own == 0 ? other : marks.otherGroups && !swapped ? own : null;
  }
}
