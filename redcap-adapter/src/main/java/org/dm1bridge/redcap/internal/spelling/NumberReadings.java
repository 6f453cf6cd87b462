package org.dm1bridge.redcap.internal.spelling;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as a spreadsheet spells it, read once with each decimal mark.
 *
 * @param withPoint its plain digits if the point is the decimal mark, or null if that cannot be
 * @param withComma the same, if the comma is
 */
record NumberReadings(@Nullable String withPoint, @Nullable String withComma) {
  private static final int LONGEST = 60;
  private static final char MINUS_SIGN = 0x2212;
  private static final Pattern POINT = spelling("\\.", ", '’");
  private static final Pattern COMMA = spelling(",", ". '’");
  private static final Pattern NO_DIGIT = Pattern.compile("\\D");

  private static Pattern spelling(String mark, String groupMarks) {
    return Pattern.compile(
        "([-+]?)(\\d*|[1-9]\\d{0,2}(["
            + groupMarks
            + "])\\d{3}(?:\\3\\d{3})*)(?:"
            + mark
            + "(\\d+))?([eE][-+]?\\d{1,2})?");
  }

  static NumberReadings parse(String text) {
    if (text.length() > LONGEST) {
      return new NumberReadings(null, null);
    }
    StringBuilder plain = new StringBuilder();
    // Not the whole of NFKC, which would make 105 of ten to the fifth.
    text.chars()
        .forEach(
            c ->
                plain.append(
                    c == MINUS_SIGN
                        ? "-"
                        : Character.isSpaceChar(c)
                            ? " "
                            : c >= '！' && c <= '～'
                                ? Normalizer.normalize(Character.toString(c), Normalizer.Form.NFKC)
                                : Character.toString(c)));
    return new NumberReadings(read(POINT.matcher(plain)), read(COMMA.matcher(plain)));
  }

  private static @Nullable String read(Matcher number) {
    if (!number.matches()
        || (number.group(2).isEmpty() && number.group(4) == null)
        || (number.group(3) != null && number.group(5) != null)) {
      return null;
    }
    String digits =
        number.group(1)
            + NO_DIGIT.matcher(number.group(2)).replaceAll("")
            + (number.group(4) == null ? "" : "." + number.group(4));
    return number.group(5) == null
        ? digits
        : new BigDecimal(digits + number.group(5)).stripTrailingZeros().toPlainString();
  }

  @Nullable String with(boolean decimalComma) {
    return decimalComma ? withComma : withPoint;
  }

  /** Whether it is another number with each mark, as 1,234 is. */
  boolean ambiguous() {
    return withPoint != null && withComma != null && !withPoint.equals(withComma);
  }
}
