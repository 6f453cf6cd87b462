package org.dm1bridge.core.internal.fhir.read;

import com.google.common.collect.Lists;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.read.SpillEntry.Kind;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;

/**
 * Keeps resources on disk, so that only their {@linkplain SpillEntry entries} need sorting. Their
 * routing elements go into a private file, and so does their text unless it can be read again from
 * the input. One thread puts them all, and any thread may then get them.
 */
final class ResourceSpillFile implements Closeable {
  /** Smaller files are not worth a descriptor each. */
  private static final long SMALLEST_REREAD = 1 << 20;

  private static final int MOST_OPEN_INPUTS = 200;
  private static final int MOST_AT_ONCE = 5_000;
  private static final int BUFFER = 1 << 16;

  /** A resource without its text, and where that lies in one of the input files. */
  private record TextPointer(RawResource raw, int file, long offset, int length, int checksum) {
    boolean isRightBefore(TextPointer next) {
      return next.file == file
          && next.offset >= offset + length
          && next.offset <= offset + length + "\r\n".length();
    }
  }

  private final Path file;
  private final OutputStream out;
  private final FileChannel in;
  private final List<FileChannel> inputs = new ArrayList<>();
  private final CRC32C checksum = new CRC32C();
  private ByteBuffer record = ByteBuffer.allocate(BUFFER);
  private boolean rereadable;
  private long size;
  private int count;

  ResourceSpillFile(ScratchFolder scratch) throws IOException {
    file = scratch.newPath("resources");
    out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER);
    in = FileChannel.open(file);
  }

  /** Names the file that the next resources are from. It must not change until this is closed. */
  void startFile(InputFile input) throws IOException {
    rereadable =
        inputs.size() < MOST_OPEN_INPUTS
            && input.isPlain()
            && Files.size(input.path()) >= SMALLEST_REREAD;
    if (rereadable) {
      inputs.add(FileChannel.open(input.path()));
    }
  }

  SpillEntry put(RawResource raw, Kind kind) throws IOException {
    boolean reread = rereadable && raw.offset() != RawResource.NO_OFFSET;
    RawResource kept = reread ? raw.withoutText() : raw;
    int most = kept.mostBytes() + 3 * Integer.BYTES + Long.BYTES;
    record = record.capacity() < most ? ByteBuffer.allocate(most) : record.clear();
    kept.write(record);
    if (reread) {
      checksum.reset();
      checksum.update(raw.bytes());
      record
          .putInt(inputs.size() - 1)
          .putLong(raw.offset())
          .putInt(raw.bytes().length)
          .putInt((int) checksum.getValue());
    }
    out.write(record.array(), 0, record.position());
    size += record.position();
    return new SpillEntry(size - record.position(), record.position(), count++, kind);
  }

  /** Ends the writing, so that resources can be read. */
  void seal() throws IOException {
    out.close();
  }

  RawResource get(SpillEntry entry) {
    return readAdjacent(List.of(entry)).get(0);
  }

  /** Reads adjacent resources in one call. Of very many, each is read only when it is asked for. */
  List<RawResource> get(List<SpillEntry> entries) {
    if (entries.size() > MOST_AT_ONCE) {
      return Lists.transform(entries, this::get);
    }
    List<RawResource> resources = new ArrayList<>(entries.size());
    int start = 0;
    for (int i = 1; i <= entries.size(); i++) {
      long end = entries.get(i - 1).offset() + entries.get(i - 1).length();
      if (i == entries.size()
          || entries.get(i).offset() != end
          || end - entries.get(start).offset() > BUFFER) {
        resources.addAll(readAdjacent(entries.subList(start, i)));
        start = i;
      }
    }
    return resources;
  }

  private List<RawResource> readAdjacent(List<SpillEntry> run) {
    try {
      long start = run.get(0).offset();
      SpillEntry last = run.get(run.size() - 1);
      ByteBuffer bytes = read(in, start, (int) (last.offset() + last.length() - start));
      List<RawResource> resources = new ArrayList<>(run.size());
      List<TextPointer> waiting = new ArrayList<>();
      for (SpillEntry entry : run) {
        RawResource raw = RawResource.read(bytes);
        TextPointer pointer =
            start + bytes.position() == entry.offset() + entry.length()
                ? null
                : new TextPointer(
                    raw, bytes.getInt(), bytes.getLong(), bytes.getInt(), bytes.getInt());
        if (!waiting.isEmpty()
            && (pointer == null
                || !waiting.get(waiting.size() - 1).isRightBefore(pointer)
                || pointer.offset() - waiting.get(0).offset() > BUFFER)) {
          readTexts(waiting, resources);
        }
        if (pointer == null) {
          resources.add(raw);
        } else {
          waiting.add(pointer);
        }
      }
      if (!waiting.isEmpty()) {
        readTexts(waiting, resources);
      }
      return resources;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads adjacent texts from an input file in one call, and verifies their checksums. */
  private void readTexts(List<TextPointer> pointers, List<RawResource> resources)
      throws IOException {
    long start = pointers.get(0).offset();
    TextPointer last = pointers.get(pointers.size() - 1);
    byte[] texts =
        read(inputs.get(last.file()), start, (int) (last.offset() + last.length() - start)).array();
    CRC32C found = new CRC32C();
    for (TextPointer pointer : pointers) {
      int from = (int) (pointer.offset() - start);
      found.reset();
      found.update(texts, from, pointer.length());
      if ((int) found.getValue() != pointer.checksum()) {
        throw new BridgeException(
            "unreadable-input",
            pointer.raw().file()
                + ": the file changed while it was being read. Convert it once it is complete.");
      }
      resources.add(
          pointer.raw().withText(Arrays.copyOfRange(texts, from, from + pointer.length())));
    }
    pointers.clear();
  }

  /** What lies past the end of the file reads as zeros. */
  private static ByteBuffer read(FileChannel channel, long offset, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    boolean more = true;
    while (more && bytes.hasRemaining()) {
      more = channel.read(bytes, offset + bytes.position()) >= 0;
    }
    return bytes.flip();
  }

  @Override
  public void close() throws IOException {
    try (in;
        out) {
      IOUtils.close(inputs.toArray(FileChannel[]::new));
    }
    Files.deleteIfExists(file);
  }
}
