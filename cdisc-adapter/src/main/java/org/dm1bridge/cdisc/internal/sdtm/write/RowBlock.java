package org.dm1bridge.cdisc.internal.sdtm.write;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import org.dm1bridge.cdisc.internal.dataset.LongText;
import org.dm1bridge.core.tabular.store.Rows;

/**
 * One subject's rows of one dataset, packed: each value as its column, its length and its ASCII
 * text, and then a mark for the row's end.
 */
final class RowBlock {
  private static final int END = 0xff;

  private final BitSet used = new BitSet();
  private byte[] packed = new byte[1024];
  private int size;

  @SuppressWarnings("deprecation") // The text is ASCII, so each character is its low byte.
  void put(int position, String text) {
    int length = text.length();
    if (position >= END || length > LongText.LIMIT) {
      throw new IllegalArgumentException("Column " + position + " cannot be packed");
    }
    if (position >= 0 && length > 0) {
      reserve(2 + length);
      packed[size] = (byte) position;
      packed[size + 1] = (byte) length;
      text.getBytes(0, length, packed, size + 2);
      size += 2 + length;
      used.set(position);
    }
  }

  void endRow() {
    reserve(1);
    packed[size++] = (byte) END;
  }

  private void reserve(int more) {
    if (size + more > packed.length) {
      packed = Arrays.copyOf(packed, 2 * packed.length);
    }
  }

  /** The columns that have a value. */
  BitSet used() {
    return used;
  }

  byte[] bytes() {
    return Arrays.copyOf(packed, size);
  }

  /** Gives a dataset's packed rows back. A value that the row before has too is the same String. */
  static final class Unpacker {
    private final int[] columns;
    private final String[] blank;
    private final String[] lastText;
    private final byte[][] lastBlock;
    private final int[] lastStart;
    private int line;

    /** {@code columns} has, for each position in the domain's template, that in a row. */
    Unpacker(int[] columns, int width) {
      this.columns = columns;
      blank = new String[width];
      Arrays.fill(blank, "");
      lastText = blank.clone();
      lastBlock = new byte[width][0];
      lastStart = new int[width];
    }

    void unpack(byte[] bytes, Rows.Visitor rows) throws IOException {
      String[] row = blank.clone();
      for (int at = 0; at < bytes.length; ) {
        int position = Byte.toUnsignedInt(bytes[at++]);
        if (position == END) {
          rows.row(row, ++line);
          row = blank.clone();
        } else {
          int length = Byte.toUnsignedInt(bytes[at++]);
          row[columns[position]] = text(columns[position], bytes, at, length);
          at += length;
        }
      }
    }

    private String text(int column, byte[] bytes, int start, int length) {
      int before = lastStart[column];
      if (lastText[column].length() != length
          || !Arrays.equals(
              bytes, start, start + length, lastBlock[column], before, before + length)) {
        lastText[column] = new String(bytes, start, length, StandardCharsets.ISO_8859_1);
        lastBlock[column] = bytes;
        lastStart[column] = start;
      }
      return lastText[column];
    }
  }
}
