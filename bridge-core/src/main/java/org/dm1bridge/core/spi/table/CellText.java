package org.dm1bridge.core.spi.table;

import java.text.Normalizer;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;

/** What every reader does to the text of a cell. */
public final class CellText {
  private static final char FIRST_COMBINING_MARK = 0x300;
  private static final char ZERO_WIDTH_SPACE = 0x200b;
  private static final char BYTE_ORDER_MARK = 0xfeff;

  private CellText() {}

  /**
   * The text without white space or padding around it, and with each accent joined to its letter.
   */
  public static String clean(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    String text = cell.substring(start, end);
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= FIRST_COMBINING_MARK) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  private static boolean isPadding(char c) {
    return c <= ' '
        || (c > '~' && (Character.isSpaceChar(c) || c == ZERO_WIDTH_SPACE || c == BYTE_ORDER_MARK));
  }

  /** Refuses a file for a cell that is over the limit. */
  public static void checkSize(String cell, InputFile file, int line) {
    if (cell.length() > InputLimits.CELL) {
      throw file.tooLarge(
          line,
          "a cell is longer than the limit of "
              + InputLimits.spelt(InputLimits.CELL)
              + " characters. Shorten it, or look for a quotation mark that is not closed.");
    }
  }
}
