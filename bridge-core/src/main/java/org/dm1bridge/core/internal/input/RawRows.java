package org.dm1bridge.core.internal.input;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows of a text file or a sheet as they stand, before a header is looked for. */
public interface RawRows extends Closeable {
  /** The cells of a row, which the caller may change, and the line on which it starts. */
  @SuppressWarnings("ArrayRecordComponent") // Cells are cleaned in place.
  record Row(int line, String[] cells) {

    /** How many of its cells are not empty. */
    public int filled() {
      return (int) Arrays.stream(cells).filter(cell -> !cell.isEmpty()).count();
    }
  }

  /** The next row, or null at the end. */
  @Nullable Row next() throws IOException;
}
