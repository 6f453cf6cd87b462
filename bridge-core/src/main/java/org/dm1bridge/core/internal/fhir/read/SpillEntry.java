package org.dm1bridge.core.internal.fhir.read;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a resource lies in the {@link ResourceSpillFile}. Entries are sorted in place of resources.
 *
 * @param number how many resources came before it in the input
 */
record SpillEntry(long offset, int length, int number, Kind kind) {
  static final int BYTES = 17;
  private static final List<Kind> KINDS = List.of(Kind.values());

  /** What a resource is to its subject. */
  enum Kind {
    PATIENT,
    CONTAINED_PATIENT,
    CONSENT,
    OTHER
  }

  boolean isPatient() {
    return kind == Kind.PATIENT || kind == Kind.CONTAINED_PATIENT;
  }

  byte[] encode() {
    return encode(List.of(this));
  }

  static byte[] encode(List<SpillEntry> entries) {
    ByteBuffer bytes = ByteBuffer.allocate(entries.size() * BYTES);
    for (SpillEntry entry : entries) {
      bytes.putLong(entry.offset).putInt(entry.length).putInt(entry.number);
      bytes.put((byte) KINDS.indexOf(entry.kind));
    }
    return bytes.array();
  }

  static List<SpillEntry> decode(List<byte[]> records) {
    List<SpillEntry> entries = new ArrayList<>();
    for (byte[] record : records) {
      for (ByteBuffer in = ByteBuffer.wrap(record); in.hasRemaining(); ) {
        entries.add(new SpillEntry(in.getLong(), in.getInt(), in.getInt(), KINDS.get(in.get())));
      }
    }
    return entries;
  }
}
