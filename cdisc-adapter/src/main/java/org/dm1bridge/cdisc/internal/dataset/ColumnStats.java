package org.dm1bridge.cdisc.internal.dataset;

import java.math.BigDecimal;

/** What the values of a column, or of part of one, need of a file format. */
public final class ColumnStats {
  private long filled;
  private int bytes;
  private int decimals;
  private boolean numbers = true;
  private boolean integers = true;

  /** The length of the text in UTF-8. */
  public static int bytesOf(String text) {
    int length = text.length();
    for (int i = 0; i < text.length(); i++) {
      char unit = text.charAt(i);
      if (unit >= 0x80) {
        length += unit < 0x800 || Character.isSurrogate(unit) ? 1 : 2;
      }
    }
    return length;
  }

  void add(String cell) {
    if (cell.isEmpty()) {
      return;
    }
    filled++;
    bytes = Math.max(bytes, bytesOf(cell));
    if (numbers && !NumberText.isInteger(cell)) {
      integers = false;
      numbers = NumberText.isNumber(cell);
      if (numbers) {
        decimals = Math.max(decimals, new BigDecimal(cell).scale());
      }
    }
  }

  public boolean isEmpty() {
    return filled == 0;
  }

  /** The longest value's bytes, and at least 1. */
  public int length() {
    return Math.max(1, bytes);
  }

  /** The most digits after a decimal point. */
  public int decimals() {
    return decimals;
  }

  /** Whether every value is a number. */
  public boolean allNumbers() {
    return numbers;
  }

  /** Whether every value is a whole number. */
  public boolean allIntegers() {
    return integers;
  }
}
