package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.math.BigDecimal;
import java.math.MathContext;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.jspecify.annotations.Nullable;

/** Numbers as SDTM spells them. */
public final class SdtmDecimals {
  /** The digits that a number in XPT always keeps. */
  private static final MathContext XPT_PRECISION = new MathContext(15);

  private static final int LONGEST = 100;

  private SdtmDecimals() {}

  /** The number, or null if the text is none. */
  public static @Nullable BigDecimal parse(String text) {
    return isNumber(text) ? new BigDecimal(text) : null;
  }

  public static boolean isNumber(String text) {
    return NumberText.isNumber(text) && fitsCell(text);
  }

  /** Whether the number, written out, still fits a cell. */
  private static boolean fitsCell(String number) {
    int exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
    return number.length()
            + (exponent < 0 ? 0 : Math.abs(Integer.parseInt(number.substring(exponent + 1))))
        <= LONGEST;
  }

  /** Without an exponent or trailing zeros, so that text and numeric variables agree. */
  public static String plain(BigDecimal number) {
    if (number.scale() == 0 && number.precision() <= XPT_PRECISION.getPrecision()) {
      return number.toString();
    }
    return number.round(XPT_PRECISION).stripTrailingZeros().toPlainString();
  }

  /** How many characters at the start of a result are its comparator, as in {@code <=5}. */
  public static int comparatorLength(String result) {
    return result.startsWith("<") || result.startsWith(">")
        ? (result.startsWith("=", 1) ? 2 : 1)
        : 0;
  }

  /** The number of a result, after any comparator, or null. */
  public static @Nullable BigDecimal magnitude(String result) {
    return parse(result.substring(comparatorLength(result)).strip());
  }
}
