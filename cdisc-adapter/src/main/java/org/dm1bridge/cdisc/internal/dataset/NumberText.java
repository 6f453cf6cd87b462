package org.dm1bridge.cdisc.internal.dataset;

import java.math.BigDecimal;

/** The spelling of numbers in cells. */
public final class NumberText {
  private static final int LONGEST = 400;
  private static final int EXPONENT_DIGITS = 3;

  private NumberText() {}

  /** Whether the text is a decimal number, perhaps with a sign and an exponent. */
  public static boolean isNumber(String text) {
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (at < text.length() && text.charAt(at) == '.') {
      int end = afterDigits(text, at + 1);
      digits += end - at - 1;
      at = end;
    }
    if (digits == 0 || text.length() > LONGEST) {
      return false;
    }
    if (at < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      int exponent = afterSign(text, at + 1);
      at = afterDigits(text, exponent);
      return at == text.length() && at > exponent && at - exponent <= EXPONENT_DIGITS;
    }
    return at == text.length();
  }

  /** Whether the text is digits, perhaps after a sign. */
  public static boolean isInteger(String text) {
    int start = afterSign(text, 0);
    return start < text.length() && afterDigits(text, start) == text.length();
  }

  /** A number with its digits, but no exponent, plus sign or leading zero. Other text stays. */
  public static String plain(String text) {
    return isNumber(text) ? new BigDecimal(text).toPlainString() : text;
  }

  /** The one spelling of all numbers that are equal, such as 1 for 1.0. Other text stays. */
  public static String canonical(String text) {
    if (text.isEmpty() || (text.charAt(0) > '0' && isInteger(text))) {
      return text;
    }
    return isNumber(text) ? new BigDecimal(text).stripTrailingZeros().toPlainString() : text;
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  /** Where the digits from this position on end. */
  public static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
