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
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;

/**
 * Keeps entries on disk, so that only their places need sorting. Their facts go into a private
 * file, and so does their text unless it can be read again from the input. All are put by one
 * thread before any is fetched, which any thread may do.
 */
final class ResourceSpillFile implements Closeable {
  /** Smaller files are not worth a descriptor each. */
  private static final long SMALLEST_LENT = 1 << 20;

  private static final int MOST_LENT = 200;
  private static final int MOST_AT_ONCE = 5_000;
  private static final int BUFFER = 1 << 16;

  /** What an entry is to its subject. */
  enum Kind {
    PATIENT,
    CONTAINED_PATIENT,
    CONSENT,
    OTHER
  }

  /** Where an entry lies, and how many were put before it. */
  record Place(long offset, int length, int number, Kind kind) {
    static final int BYTES = 17;
    private static final List<Kind> KINDS = List.of(Kind.values());

    boolean isPatient() {
      return kind == Kind.PATIENT || kind == Kind.CONTAINED_PATIENT;
    }

    static byte[] encode(List<Place> places) {
      ByteBuffer bytes = ByteBuffer.allocate(places.size() * BYTES);
      for (Place place : places) {
        bytes
            .putLong(place.offset)
            .putInt(place.length)
            .putInt(place.number)
            .put((byte) KINDS.indexOf(place.kind));
      }
      return bytes.array();
    }

    static List<Place> decode(List<byte[]> records) {
      List<Place> places = new ArrayList<>();
      for (byte[] record : records) {
        for (ByteBuffer bytes = ByteBuffer.wrap(record); bytes.hasRemaining(); ) {
          places.add(
              new Place(bytes.getLong(), bytes.getInt(), bytes.getInt(), KINDS.get(bytes.get())));
        }
      }
      return places;
    }
  }

  /** An entry's facts, and where its text lies in a lent file, if it is not with them. */
  private record Card(RawResource entry, int file, long offset, int length, int checksum) {
    boolean isRightBefore(Card next) {
      return next.file == file
          && next.offset >= offset + length
          && next.offset <= offset + length + "\r\n".length();
    }
  }

  private final Path file;
  private final OutputStream out;
  private final FileChannel in;
  private final List<FileChannel> lent = new ArrayList<>();
  private final CRC32C checksum = new CRC32C();
  private ByteBuffer record = ByteBuffer.allocate(BUFFER);
  private boolean lending;
  private long size;
  private int count;

  ResourceSpillFile(ScratchFolder scratch) throws IOException {
    file = scratch.newPath("resources");
    out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER);
    in = FileChannel.open(file);
  }

  /**
   * Names the file that the next entries are from. It must not change until the shelf is closed.
   */
  void from(InputFile input) throws IOException {
    lending =
        lent.size() < MOST_LENT && input.isPlain() && Files.size(input.path()) >= SMALLEST_LENT;
    if (lending) {
      lent.add(FileChannel.open(input.path()));
    }
  }

  Place put(RawResource entry, Kind kind) throws IOException {
    boolean borrowed = lending && entry.offset() != RawResource.NOWHERE;
    RawResource kept = borrowed ? entry.withoutText() : entry;
    int most = kept.mostBytes() + 3 * Integer.BYTES + Long.BYTES;
    record = record.capacity() < most ? ByteBuffer.allocate(most) : record.clear();
    kept.write(record);
    if (borrowed) {
      checksum.reset();
      checksum.update(entry.bytes());
      record
          .putInt(lent.size() - 1)
          .putLong(entry.offset())
          .putInt(entry.bytes().length)
          .putInt((int) checksum.getValue());
    }
    out.write(record.array(), 0, record.position());
    size += record.position();
    return new Place(size - record.position(), record.position(), count++, kind);
  }

  /** Ends the putting. */
  void seal() throws IOException {
    out.close();
  }

  RawResource get(Place place) {
    return neighbours(List.of(place)).get(0);
  }

  /**
   * The entries in these places. Those that lie together are read together. Of very many, each is
   * read whenever it is asked for.
   */
  List<RawResource> get(List<Place> places) {
    if (places.size() > MOST_AT_ONCE) {
      return Lists.transform(places, this::get);
    }
    List<RawResource> entries = new ArrayList<>(places.size());
    int start = 0;
    for (int i = 1; i <= places.size(); i++) {
      long end = places.get(i - 1).offset() + places.get(i - 1).length();
      if (i == places.size()
          || places.get(i).offset() != end
          || end - places.get(start).offset() > BUFFER) {
        entries.addAll(neighbours(places.subList(start, i)));
        start = i;
      }
    }
    return entries;
  }

  private List<RawResource> neighbours(List<Place> run) {
    try {
      long start = run.get(0).offset();
      Place last = run.get(run.size() - 1);
      ByteBuffer bytes = read(in, start, (int) (last.offset() + last.length() - start));
      List<RawResource> entries = new ArrayList<>(run.size());
      List<Card> waiting = new ArrayList<>();
      for (Place place : run) {
        RawResource entry = RawResource.read(bytes);
        Card card =
            start + bytes.position() == place.offset() + place.length()
                ? null
                : new Card(entry, bytes.getInt(), bytes.getLong(), bytes.getInt(), bytes.getInt());
        if (!waiting.isEmpty()
            && (card == null
                || !waiting.get(waiting.size() - 1).isRightBefore(card)
                || card.offset() - waiting.get(0).offset() > BUFFER)) {
          borrow(waiting, entries);
        }
        if (card == null) {
          entries.add(entry);
        } else {
          waiting.add(card);
        }
      }
      if (!waiting.isEmpty()) {
        borrow(waiting, entries);
      }
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Moves cards whose texts lie together to the entries. */
  private void borrow(List<Card> cards, List<RawResource> entries) throws IOException {
    long start = cards.get(0).offset();
    Card last = cards.get(cards.size() - 1);
    byte[] texts =
        read(lent.get(last.file()), start, (int) (last.offset() + last.length() - start)).array();
    CRC32C found = new CRC32C();
    for (Card card : cards) {
      int from = (int) (card.offset() - start);
      found.reset();
      found.update(texts, from, card.length());
      if ((int) found.getValue() != card.checksum()) {
        throw new BridgeException(
            card.entry().file()
                + ": the file changed while it was being read. Convert it once it is complete.");
      }
      entries.add(card.entry().withText(Arrays.copyOfRange(texts, from, from + card.length())));
    }
    cards.clear();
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
      IOUtils.close(lent.toArray(FileChannel[]::new));
    }
    Files.deleteIfExists(file);
  }
}
