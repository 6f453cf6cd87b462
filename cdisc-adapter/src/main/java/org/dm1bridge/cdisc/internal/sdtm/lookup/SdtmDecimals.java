package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.math.BigDecimal;
import java.math.MathContext;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.jspecify.annotations.Nullable;

/** Numbers as SDTM spells them. */
public final class SdtmDecimals {
  /** As many digits as a transport file's number always holds. */
  private static final MathContext HELD = new MathContext(15);

  private static final int LONGEST = 100;

  private SdtmDecimals() {}

  /** The number, or null if the text is none. */
  public static @Nullable BigDecimal parse(String text) {
    return isNumber(text) ? new BigDecimal(text) : null;
  }

  public static boolean isNumber(String text) {
    return !text.isEmpty() && NumberText.isNumber(text) && isModest(text);
  }

  /** Whether the number, written out, still fits a cell. */
  private static boolean isModest(String number) {
    int exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
    return number.length()
            + (exponent < 0 ? 0 : Math.abs(Integer.parseInt(number.substring(exponent + 1))))
        <= LONGEST;
  }

  /** With no exponent or final zeros, so that a text and a numeric variable read alike. */
  public static String plain(BigDecimal number) {
    if (number.scale() == 0 && number.precision() <= HELD.getPrecision()) {
      return number.toString();
    }
    return number.round(HELD).stripTrailingZeros().toPlainString();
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
