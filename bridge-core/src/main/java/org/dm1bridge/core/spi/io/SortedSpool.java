package org.dm1bridge.core.spi.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;

/**
 * Groups byte records by key in bounded memory, with an external merge sort. Records with one key
 * keep the order in which they were added. Not thread-safe.
 */
public final class SortedSpool implements AutoCloseable {
  private static final long DEFAULT_MEMORY =
      Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 32);
  private static final int ENTRY_OVERHEAD = 96;
  private static final int BUFFER = 1 << 15;

  /** All the records of one key. */
  public record Group(String key, List<byte[]> records) {
    /** The size of the records together. */
    public long bytes() {
      return records.stream().mapToLong(record -> record.length).sum();
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Items are never compared.
  private record Item(String key, byte[] bytes) {}

  private record Spill(Path file, int items) {}

  private final ScratchFolder scratch;
  private final Comparator<String> order;
  private final long memory;
  private final List<Spill> spills = new ArrayList<>();
  private final List<InputStream> open = new ArrayList<>();
  private List<Item> buffer = new ArrayList<>();
  private long buffered;

  public SortedSpool(ScratchFolder scratch, Comparator<String> order) {
    this(scratch, order, DEFAULT_MEMORY);
  }

  /** A spool that spills to disk once it holds about this many bytes. */
  SortedSpool(ScratchFolder scratch, Comparator<String> order, long memory) {
    this.scratch = scratch;
    this.order = order;
    this.memory = memory;
  }

  public void add(String key, byte[] bytes) throws IOException {
    buffer.add(new Item(key, bytes));
    buffered += ENTRY_OVERHEAD + key.length() + bytes.length;
    if (buffered > memory) {
      spill();
    }
  }

  /** The groups in key order. Each call starts again; add nothing while iterating. */
  public Iterator<Group> groups() throws IOException {
    sortBuffer();
    List<Iterator<Item>> runs = new ArrayList<>();
    for (Spill spill : spills) {
      runs.add(read(spill));
    }
    runs.add(buffer.iterator());
    return new Merge(runs);
  }

  private void sortBuffer() {
    buffer.sort((a, b) -> order.compare(a.key, b.key));
  }

  private void spill() throws IOException {
    sortBuffer();
    Path file = scratch.newPath("spool");
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), BUFFER))) {
      for (Item item : buffer) {
        writeBytes(out, item.key.getBytes(UTF_8));
        writeBytes(out, item.bytes);
      }
    }
    spills.add(new Spill(file, buffer.size()));
    buffer = new ArrayList<>();
    buffered = 0;
  }

  private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private Iterator<Item> read(Spill spill) throws IOException {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(spill.file()), BUFFER));
    open.add(in);
    IOSupplier<Item> next = () -> new Item(new String(readBytes(in), UTF_8), readBytes(in));
    return Stream.generate(next.asSupplier()).limit(spill.items()).iterator();
  }

  private static byte[] readBytes(DataInputStream in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    buffer = new ArrayList<>();
    for (InputStream in : open) {
      in.close();
    }
    for (Spill spill : spills) {
      Files.deleteIfExists(spill.file());
    }
    open.clear();
    spills.clear();
  }

  private record Head(Item item, int run, Iterator<Item> rest) {}

  private final class Merge implements Iterator<Group> {
    private final PriorityQueue<Head> heads =
        new PriorityQueue<>(
            Comparator.comparing((Head head) -> head.item().key, order)
                .thenComparingInt(Head::run));

    Merge(List<Iterator<Item>> runs) {
      for (int run = 0; run < runs.size(); run++) {
        if (runs.get(run).hasNext()) {
          heads.add(new Head(runs.get(run).next(), run, runs.get(run)));
        }
      }
    }

    @Override
    public boolean hasNext() {
      return !heads.isEmpty();
    }

    @Override
    public Group next() {
      String key = heads.element().item().key;
      List<byte[]> records = new ArrayList<>();
      while (!heads.isEmpty() && heads.element().item().key.equals(key)) {
        Head head = heads.remove();
        records.add(head.item().bytes);
        while (head.rest().hasNext()) {
          Item item = head.rest().next();
          if (!item.key.equals(key)) {
            heads.add(new Head(item, head.run(), head.rest()));
            break;
          }
          records.add(item.bytes);
        }
      }
      return new Group(key, records);
    }
  }
}
