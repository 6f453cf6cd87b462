package org.dm1bridge.core.spi.text;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A fixed map from names, for lookups that happen for every cell. A name that is a literal, or
 * interned, is found without comparing any text.
 */
public final class NameIndex<V> {
  private final @Nullable String[] names;
  private final int[] hashes;
  private final @Nullable Object[] values;
  private final int mask;

  public NameIndex(Map<String, V> entries) {
    names = new String[8 * Integer.highestOneBit(entries.size() + 1)];
    hashes = new int[names.length];
    values = new Object[names.length];
    mask = names.length - 1;
    entries.forEach(
        (name, value) -> {
          int at = start(name.hashCode());
          while (names[at] != null) {
            at = (at + 1) & mask;
          }
          names[at] = name.intern();
          hashes[at] = name.hashCode();
          values[at] = value;
        });
  }

  private int start(int hash) {
    return ((hash * 0x9E3779B9) >>> 16) & mask;
  }

  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // Only a V is ever stored.
  public @Nullable V get(String name) {
    int hash = name.hashCode();
    for (int at = start(hash); names[at] != null; at = (at + 1) & mask) {
      if (names[at] == name || (hashes[at] == hash && name.equals(names[at]))) {
        return (V) values[at];
      }
    }
    return null;
  }
}
