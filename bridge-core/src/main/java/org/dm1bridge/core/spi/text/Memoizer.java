package org.dm1bridge.core.spi.text;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers what a pure function gave for the first few thousand keys. Registry data repeats a few
 * codes and labels very often. Thread-safe.
 */
public final class Memoizer<K, V> {
  private static final int MOST = 10_000;

  private final Function<K, V> function;
  private final Map<K, V> known = new ConcurrentHashMap<>();

  public Memoizer(Function<K, V> function) {
    this.function = function;
  }

  public V get(K key) {
    V value = known.get(key);
    if (value == null) {
      value = function.apply(key);
      if (known.size() < MOST) {
        known.put(key, value);
      }
    }
    return value;
  }
}
