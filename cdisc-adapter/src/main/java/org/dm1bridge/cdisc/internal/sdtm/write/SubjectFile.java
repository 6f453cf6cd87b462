package org.dm1bridge.cdisc.internal.sdtm.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.hash.Hashing;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.jspecify.annotations.Nullable;

/**
 * A spill file with an entry for each subject, which is found again by USUBJID through a hash table
 * that is on disk too. All entries are added before the first is sought. Not thread-safe.
 */
final class SubjectFile implements Closeable {
  /** The lengths of an entry's three parts, and the hash of its USUBJID. */
  private static final int HEAD = 4 * Integer.BYTES;

  /** What is kept of a subject. */
  @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
  record Entry(String usubjid, String recordId, int[] numbers) {}

  private final ScratchFolder scratch;
  private @Nullable FileChannel file;
  private long end;
  private long count;

  /** The table follows the entries. A slot has an entry's offset plus one, or 0. */
  private long slots;

  SubjectFile(ScratchFolder scratch) {
    this.scratch = scratch;
  }

  boolean isEmpty() {
    return count == 0;
  }

  void add(Entry entry) throws IOException {
    if (file == null) {
      file = FileChannel.open(scratch.newPath("cell-sources"), CREATE, READ, WRITE);
    }
    byte[] id = entry.usubjid().getBytes(UTF_8);
    byte[] record = entry.recordId().getBytes(UTF_8);
    int size = entry.numbers().length * Integer.BYTES;
    ByteBuffer bytes = ByteBuffer.allocate(HEAD + id.length + record.length + size);
    bytes.putInt(id.length).putInt(record.length).putInt(size).putInt(hash(entry.usubjid()));
    bytes.put(id).put(record).asIntBuffer().put(entry.numbers());
    write(file, end, bytes.clear());
    end += bytes.capacity();
    count++;
  }

  @Nullable Entry find(String usubjid) throws IOException {
    if (file == null) {
      return null;
    }
    if (slots == 0) {
      index(file);
    }
    for (long slot = Math.floorMod(hash(usubjid), slots); ; slot = (slot + 1) % slots) {
      long at = read(file, end + slot * Long.BYTES, Long.BYTES).getLong() - 1;
      Entry entry = at < 0 ? null : entryAt(file, at);
      if (entry == null || entry.usubjid().equals(usubjid)) {
        return entry;
      }
    }
  }

  private void index(FileChannel channel) throws IOException {
    slots = 4 * count;
    for (long at = 0; at < end; ) {
      ByteBuffer head = read(channel, at, HEAD);
      long length = (long) HEAD + head.getInt() + head.getInt() + head.getInt();
      long slot = Math.floorMod(head.getInt(), slots);
      while (read(channel, end + slot * Long.BYTES, Long.BYTES).getLong() != 0) {
        slot = (slot + 1) % slots;
      }
      write(channel, end + slot * Long.BYTES, ByteBuffer.allocate(Long.BYTES).putLong(0, at + 1));
      at += length;
    }
  }

  private static Entry entryAt(FileChannel channel, long at) throws IOException {
    ByteBuffer head = read(channel, at, HEAD);
    byte[] id = new byte[head.getInt()];
    byte[] record = new byte[head.getInt()];
    int size = head.getInt();
    int[] numbers = new int[size / Integer.BYTES];
    ByteBuffer bytes = read(channel, at + HEAD, id.length + record.length + size);
    bytes.get(id).get(record).asIntBuffer().get(numbers);
    return new Entry(new String(id, UTF_8), new String(record, UTF_8), numbers);
  }

  private static int hash(String usubjid) {
    return Hashing.murmur3_32_fixed().hashUnencodedChars(usubjid).asInt();
  }

  /** What lies beyond the file's end reads as zeros. */
  private static ByteBuffer read(FileChannel channel, long at, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    for (int read = 0; read >= 0 && bytes.hasRemaining(); ) {
      read = channel.read(bytes, at + bytes.position());
    }
    return bytes.clear();
  }

  private static void write(FileChannel channel, long at, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes, at + bytes.position());
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
