package org.dm1bridge.core.internal.fhir.scan;

import com.google.common.base.Utf8;
import com.google.common.collect.AbstractIterator;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts NDJSON into batches of lines. UTF-8 is taken as bytes, which saves decoding all of it. */
final class NdjsonLines extends AbstractIterator<List<NdjsonLines.Line>> {
  private static final int BUFFER = 1 << 18;
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = LOW_BITS << 7;

  /** A line that is not empty. It lies between two indexes of its batch's buffer. */
  @SuppressWarnings("ArrayRecordComponent") // Lines are never compared.
  record Line(int number, long offset, byte[] buffer, int start, int end) {
    byte[] text() {
      return Arrays.copyOfRange(buffer, start, end);
    }
  }

  private final String file;
  private final InputStream in;
  private final boolean raw;
  private final int skipped;
  private byte[] rest = {};
  private long offset;
  private int number;
  private long bitsOfLine;
  private boolean more = true;
  private boolean stopped;

  /**
   * The lines after those that are skipped.
   *
   * @param raw whether these are the file's own bytes. The lines then stop before one that is not
   *     UTF-8.
   */
  NdjsonLines(String file, InputStream in, boolean raw, int skipped) {
    this.file = file;
    this.in = in;
    this.raw = raw;
    this.skipped = skipped;
  }

  /** Whether the lines stopped before the end. */
  boolean hasStopped() {
    return stopped;
  }

  /** How many lines were passed. */
  int count() {
    return number;
  }

  @Override
  protected @Nullable List<Line> computeNext() {
    if (!more || stopped) {
      return endOfData();
    }
    if (rest.length >= FhirFiles.LARGEST) {
      throw FhirFiles.tooLarge(file + ":" + (number + 1));
    }
    try {
      // Small for a small file, and twice as large each time that a line does not fit.
      int room = number == 0 && rest.length == 0 ? BUFFER / 8 : Math.max(BUFFER, rest.length);
      byte[] buffer = Arrays.copyOf(rest, Math.min(rest.length + room, FhirFiles.LARGEST));
      int size = rest.length + in.readNBytes(buffer, rest.length, buffer.length - rest.length);
      more = size == buffer.length;
      if (!more) {
        buffer[size++] = '\n';
      }
      return cut(buffer, size);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Line> cut(byte[] buffer, int size) {
    List<Line> lines = new ArrayList<>();
    int start = 0;
    for (int end = endOfLine(buffer, rest.length, size);
        end < size;
        end = endOfLine(buffer, start, size)) {
      boolean twoBytesEach = end - start > 1 && (buffer[start] == 0 || buffer[start + 1] == 0);
      if (raw
          && (twoBytesEach
              || ((bitsOfLine & HIGH_BITS) != 0
                  && !Utf8.isWellFormed(buffer, start, end - start)))) {
        stopped = true;
        return lines;
      }
      // Files that were joined end to end each bring their byte-order mark.
      int mark = BYTE_ORDER_MARK.length;
      int first =
          end - start >= mark
                  && Arrays.equals(buffer, start, start + mark, BYTE_ORDER_MARK, 0, mark)
              ? start + mark
              : start;
      if (++number > skipped && end > start) {
        lines.add(
            new Line(number, raw ? offset + first : RawResource.NO_OFFSET, buffer, first, end));
      }
      bitsOfLine = 0;
      start = end + 1;
    }
    offset += start;
    rest = Arrays.copyOfRange(buffer, start, size);
    return lines;
  }

  /** The next line feed, or the size. Eight bytes are searched at a time. */
  private int endOfLine(byte[] buffer, int from, int size) {
    int at = from;
    long bits = bitsOfLine;
    for (; at + Long.BYTES <= size; at += Long.BYTES) {
      long bytes = (long) EIGHT_BYTES.get(buffer, at);
      long feeds = bytes ^ (LOW_BITS * '\n');
      if (((feeds - LOW_BITS) & ~feeds & HIGH_BITS) != 0) {
        break;
      }
      bits |= bytes;
    }
    for (; at < size && buffer[at] != '\n'; at++) {
      bits |= buffer[at];
    }
    bitsOfLine = bits;
    return at;
  }
}
