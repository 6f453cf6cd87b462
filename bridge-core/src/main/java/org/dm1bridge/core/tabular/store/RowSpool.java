package org.dm1bridge.core.tabular.store;

import com.google.common.primitives.Ints;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.dm1bridge.core.spi.io.ScratchFolder;

/** Rows that are collected in a spill file. Add on one thread, and only then read. */
public final class RowSpool implements Rows {
  private static final int BLOCK = 1 << 16;

  private final Path file;
  private final RowCodec pending = new RowCodec();
  private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
  private int blocks;

  public RowSpool(ScratchFolder scratch) {
    file = scratch.newPath("rows");
  }

  public void add(String[] cells) throws IOException {
    pending.add(cells);

    if (pending.size() >= BLOCK) {
      flush();
    }
  }

  /** Adds the rows that a {@link RowCodec} has packed, perhaps on another thread. */
  public void addPacked(byte[] rows) throws IOException {
    closeBlock();
    addBlock(rows);
    if (unwritten.size() >= BLOCK) {
      flush();
    }
  }

  private void closeBlock() {
    if (pending.size() > 0) {
      addBlock(pending.take());
    }
  }

  private void addBlock(byte[] block) {
    unwritten.writeBytes(Ints.toByteArray(block.length));
    unwritten.writeBytes(block);
    blocks++;
  }

  private synchronized void flush() throws IOException {
    closeBlock();
    if (unwritten.size() > 0) {
      Files.write(
          file, unwritten.toByteArray(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      unwritten.reset();
    }
  }

  @Override
  public void forEach(Visitor visitor) throws IOException {
    flush();
    if (blocks == 0) {
      return;
    }
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file), BLOCK))) {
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
