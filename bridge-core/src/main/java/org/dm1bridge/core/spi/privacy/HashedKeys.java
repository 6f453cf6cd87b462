package org.dm1bridge.core.spi.privacy;

import java.util.Arrays;

/**
 * A set of texts that keeps a hash of eight bytes for each. One thread fills it and calls {@link
 * #seal}; any may then read it.
 */
final class HashedKeys {
  /** The hash of no text, to which {@link #extend} adds. */
  static final long START = 0xcbf29ce484222325L;

  private static final long FNV_PRIME = 0x100000001b3L;

  private long[] keys = new long[64];
  private int size;

  /** The hash of a text that goes on with another. */
  static long extend(long hash, String text) {
    long longer = hash;
    for (int i = 0; i < text.length(); i++) {
      longer = (longer ^ text.charAt(i)) * FNV_PRIME;
    }
    return longer;
  }

  void add(String text) {
    if (size == keys.length) {
      seal();
      keys = Arrays.copyOf(keys, Math.max(keys.length, 2 * size));
    }
    keys[size++] = extend(START, text);
  }

  /** Sorts the hashes and drops the repeated ones. */
  void seal() {
    Arrays.sort(keys, 0, size);
    int distinct = 0;
    for (int i = 0; i < size; i++) {
      if (distinct == 0 || keys[i] != keys[distinct - 1]) {
        keys[distinct++] = keys[i];
      }
    }
    size = distinct;
  }

  boolean has(long hash) {
    return Arrays.binarySearch(keys, 0, size, hash) >= 0;
  }

  boolean has(String text) {
    return has(extend(START, text));
  }

  boolean isEmpty() {
    return size == 0;
  }
}
