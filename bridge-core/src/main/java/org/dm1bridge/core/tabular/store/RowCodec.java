package org.dm1bridge.core.tabular.store;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs rows into bytes for spill files. A cell that is empty, or the same as in the row before,
 * costs one byte.
 */
public final class RowCodec {
  private static final int REPEATED = 0;

  private byte[] bytes = new byte[256];
  private String[] last = {};
  private int size;

  /** Packs one more row. */
  public void add(String[] cells) {
    writeLength(cells.length);
    if (last.length != cells.length) {
      last = blank(cells.length);
    }
    for (int i = 0; i < cells.length; i++) {
      if (cells[i].equals(last[i])) {
        writeLength(REPEATED);
        continue;
      }
      last[i] = cells[i];
      byte[] text = cells[i].getBytes(StandardCharsets.UTF_8);
      writeLength(text.length + 1);
      reserve(text.length);
      System.arraycopy(text, 0, bytes, size, text.length);
      size += text.length;
    }
  }

  private static String[] blank(int width) {
    String[] cells = new String[width];
    Arrays.fill(cells, "");
    return cells;
  }

  int size() {
    return size;
  }

  /** The rows so far. The codec starts afresh. */
  public byte[] take() {
    byte[] taken = Arrays.copyOf(bytes, size);
    size = 0;
    Arrays.fill(last, "");
    return taken;
  }

  /** The rows that were packed into these bytes. */
  public static List<String[]> unpack(byte[] packed) {
    return unpack(packed, 0);
  }

  /** The rows that were packed into the bytes from an offset on. */
  public static List<String[]> unpack(byte[] packed, int offset) {
    List<String[]> rows = new ArrayList<>();
    String[] cells = {};
    int[] at = {offset};
    while (at[0] < packed.length) {
      int width = readLength(packed, at);
      cells = width == cells.length ? cells.clone() : blank(width);
      for (int i = 0; i < width; i++) {
        int mark = readLength(packed, at);
        if (mark != REPEATED) {
          cells[i] = mark == 1 ? "" : new String(packed, at[0], mark - 1, StandardCharsets.UTF_8);
          at[0] += mark - 1;
        }
      }
      rows.add(cells);
    }
    return rows;
  }

  private void writeLength(int length) {
    reserve(5);
    int rest = length;
    for (; rest > 0x7f; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  private static int readLength(byte[] packed, int[] at) {
    int length = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = packed[at[0]++];
      length |= (part & 0x7f) << shift;
      if (part >= 0) {
        return length;
      }
    }
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length * 2));
    }
  }
}
