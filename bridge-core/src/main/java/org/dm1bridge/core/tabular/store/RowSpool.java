package org.dm1bridge.core.tabular.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.dm1bridge.core.spi.io.ScratchFolder;

/** Rows that are collected in a spill file. Add on one thread, and only then read. */
public final class RowSpool implements Rows {
  private static final int BLOCK = 1 << 16;

  private final Path file;
  private final RowCodec pending = new RowCodec();
  private int blocks;
  private long rows;

  public RowSpool(ScratchFolder scratch) {
    file = scratch.newPath("rows");
  }

  public void add(String[] cells) throws IOException {
    pending.add(cells);
    rows++;
    if (pending.size() >= BLOCK) {
      flush();
    }
  }

  /** The number of rows. */
  public long size() {
    return rows;
  }

  private synchronized void flush() throws IOException {
    if (pending.size() == 0) {
      return;
    }
    try (OutputStream out =
        Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      out.write(ByteBuffer.allocate(Integer.BYTES).putInt(pending.size()).array());
      out.write(pending.take());
    }
    blocks++;
  }

  @Override
  public void forEach(Visitor visitor) throws IOException {
    flush();
    if (blocks == 0) {
      return;
    }
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      int line = 0;
      for (int block = 0; block < blocks; block++) {
        byte[] packed = new byte[in.readInt()];
        in.readFully(packed);
        for (String[] cells : RowCodec.unpack(packed)) {
          visitor.row(cells, ++line);
        }
      }
    }
  }
}
