package org.dm1bridge.sync.internal.state;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/**
 * What a job knows of one value, as keyed hashes.
 *
 * @param source the value at the source when the two sides last agreed
 * @param target the value at the target then, which may be spelt differently
 * @param pending what was about to be written when the state was saved, or ""
 */
public record SyncMark(String source, String target, String pending) {
  /** The hash of no value. */
  public static final String ABSENT = "-";

  public static final SyncMark NONE = agreed(ABSENT);

  public static SyncMark agreed(String hash) {
    return new SyncMark(hash, hash, "");
  }

  public boolean isPending() {
    return !pending.isEmpty();
  }

  /** The stored form: one hash, or all three with commas between. */
  @JsonValue
  String encode() {
    return source.equals(target) && !isPending() ? source : source + "," + target + "," + pending;
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static SyncMark decode(String text) {
    String[] hashes = text.split(",", -1);
    return hashes.length == 1 ? agreed(text) : new SyncMark(hashes[0], hashes[1], hashes[2]);
  }
}
