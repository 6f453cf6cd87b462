package org.dm1bridge.core.internal.fhir.scan;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Keeps the bytes that a parser has read, so that a resource's text can be cut out. */
final class RetainingInputStream extends InputStream {
  private final String name;
  private final InputStream in;
  private byte[] held = new byte[1 << 16];
  private int size;
  private long first;
  private long released;

  RetainingInputStream(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int start, int most) throws IOException {
    int count = in.read(into, start, most);
    if (count > 0) {
      makeRoom(count);
      System.arraycopy(into, start, held, size, count);
      size += count;
    }
    return count;
  }

  private void makeRoom(int count) {
    if (size + count <= held.length) {
      return;
    }
    int unwanted = (int) (released - first);
    size -= unwanted;
    first = released;
    if (size > FhirFiles.LARGEST) {
      throw FhirFiles.tooLarge(name);
    }
    byte[] next =
        size + count > held.length / 2
            ? new byte[Math.min(2 * size, FhirFiles.LARGEST) + 2 * count]
            : held;
    System.arraycopy(held, unwanted, next, 0, size);
    held = next;
  }

  /** The bytes between two offsets in the stream. None before them can be had afterwards. */
  byte[] take(long from, long to) {
    released = to;
    return Arrays.copyOfRange(held, (int) (from - first), (int) (to - first));
  }
}
