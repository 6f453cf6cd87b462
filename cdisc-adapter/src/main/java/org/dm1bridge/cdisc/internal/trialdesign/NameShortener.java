package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Fits names to a length, so that no two are alike in any case. A name that fits, and comes first,
 * stays as it is.
 */
final class NameShortener {
  private static final Pattern WORD = Pattern.compile("[A-Z]+|\\d+");

  private NameShortener() {}

  /** A name for each of these, in order. They are ASCII, and the limit is at least 8. */
  static List<String> fit(List<String> names, int limit) {
    Set<String> taken = new HashSet<>();
    List<String> fitted = new ArrayList<>();
    for (String name : names) {
      fitted.add(
          !name.isEmpty() && name.length() <= limit && taken.add(name.toUpperCase(Locale.ROOT))
              ? name
              : "");
    }
    for (int i = 0; i < names.size(); i++) {
      if (fitted.get(i).isEmpty()) {
        String stem = abbreviate(names.get(i), limit);
        String name = stem;
        for (int count = 2; name.isEmpty() || !taken.add(name); count++) {
          String suffix = "_" + count;
          name = stem.substring(0, Math.min(stem.length(), limit - suffix.length())) + suffix;
        }
        fitted.set(i, name);
      }
    }
    return fitted;
  }

  /**
   * Takes letters from the longest word first, so that each word, and a number above all, can still
   * be told.
   */
  private static String abbreviate(String name, int limit) {
    List<String> words =
        WORD.matcher(name.toUpperCase(Locale.ROOT))
            .results()
            .limit(limit)
            .map(word -> word.group().substring(0, Math.min(limit, word.group().length())))
            .collect(Collectors.toCollection(ArrayList::new));
    while (String.join("", words).length() > limit) {
      String longest =
          Collections.max(
              words,
              Comparator.comparing(
                      (String word) -> word.length() > 1 && !Character.isDigit(word.charAt(0)))
                  .thenComparing(String::length));
      words.set(words.lastIndexOf(longest), longest.substring(0, longest.length() - 1));
    }
    return String.join("", words);
  }
}
