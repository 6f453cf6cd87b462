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
import org.apache.commons.lang3.StringUtils;

/**
 * Shortens names to a limit and makes them unique, ignoring case. A name that fits stays as it is,
 * unless an earlier one equals it.
 */
final class NameShortener {
  private static final Pattern WORD = Pattern.compile("[A-Z]+|\\d+");

  private NameShortener() {}

  /** A short name for each of these ASCII names, in order. The limit is at least 8. */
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
          name = StringUtils.left(stem, limit - suffix.length()) + suffix;
        }
        fitted.set(i, name);
      }
    }
    return fitted;
  }

  /** Cuts the longest word first and numbers last, so that each word stays recognisable. */
  private static String abbreviate(String name, int limit) {
    List<String> words =
        WORD.matcher(name.toUpperCase(Locale.ROOT))
            .results()
            .limit(limit)
            .map(word -> StringUtils.left(word.group(), limit))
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
