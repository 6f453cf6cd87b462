package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Finds the known stem that a long one differs from by a letter too many or too few. A changed
 * letter does not count, since it often makes another word, as in lactase and lactate. Thread-safe.
 */
final class NearStems {
  private static final int SHORTEST = 8;

  /** Beginnings such as a-, dis- and hypo- carry meaning in every letter. */
  private static final int EXACT_START = 3;

  private final Set<String> stems;
  private final Map<String, Set<String>> byShortened = new HashMap<>();

  NearStems(Set<String> stems) {
    this.stems = stems;
    for (String stem : stems) {
      for (String shorter : shortened(stem)) {
        byShortened.computeIfAbsent(shorter, key -> new HashSet<>()).add(stem);
      }
    }
  }

  /** The one known stem near this one, or else the stem itself. */
  String of(String stem) {
    Set<String> found = shortened(stem);
    found.retainAll(stems);
    found.addAll(byShortened.getOrDefault(stem, Set.of()));
    return found.size() == 1 ? found.iterator().next() : stem;
  }

  private static Set<String> shortened(String stem) {
    Set<String> shorter = new HashSet<>();
    for (int at = EXACT_START; stem.length() > SHORTEST && at < stem.length(); at++) {
      shorter.add(stem.substring(0, at) + stem.substring(at + 1));
    }
    return shorter;
  }
}
