package org.dm1bridge.core.spi.io;

import java.io.IOException;
import java.io.Reader;

/** Passes text on with changes, for a parser that would not take it as it is. */
public abstract class RewritingReader extends Reader {
  private final Reader in;
  private final char[] chunk = new char[1 << 14];
  private final StringBuilder ready = new StringBuilder();
  private int taken;

  protected RewritingReader(Reader in) {
    this.in = in;
  }

  /** Appends what stands for the next characters. */
  protected abstract void rewrite(char[] text, int length, StringBuilder out);

  @Override
  public final int read(char[] into, int offset, int length) throws IOException {
    while (taken == ready.length()) {
      ready.setLength(0);
      taken = 0;
      int count = in.read(chunk);
      if (count < 0) {
        return -1;
      }
      rewrite(chunk, count, ready);
    }
    int count = Math.min(length, ready.length() - taken);
    ready.getChars(taken, taken + count, into, offset);
    taken += count;
    return count;
  }

  @Override
  public final void close() throws IOException {
    in.close();
  }
}
