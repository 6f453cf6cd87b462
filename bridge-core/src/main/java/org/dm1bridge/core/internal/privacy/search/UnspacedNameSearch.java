package org.dm1bridge.core.internal.privacy.search;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.spi.text.TextFolding;

/**
 * Finds the parts of one subject's names in Japanese and other scripts without spaces. A long part
 * counts anywhere. A short one needs a sign that it is a word of its own: an honorific, another
 * part of the name, or a change of script on both sides.
 */
final class UnspacedNameSearch {
  private enum Script {
    KANJI,
    HIRAGANA,
    KATAKANA,
    OTHER
  }

  private static final int LONGEST_FULL_NAME = 10;
  private static final int SHORTEST_KANA_ANYWHERE = 4;

  private final NameRules rules;
  private final Set<String> parts = new HashSet<>();

  /** What may be the family name or the given name, where the source joins the two. */
  private final Set<String> halves = new HashSet<>();

  UnspacedNameSearch(NameRules rules) {
    this.rules = rules;
  }

  void add(String plain) {
    if (TextFolding.isAscii(plain)) {
      return;
    }
    String name = rules.unify(plain);
    for (int at = 0; at < name.length(); at++) {
      int end = at;
      while (end < name.length() && TextFolding.isUnspaced(name.charAt(end))) {
        end++;
      }
      addPart(name.substring(at, end));
      at = end;
    }
  }

  private void addPart(String written) {
    String part = written;
    for (String honorific : rules.honorifics) {
      if (part.endsWith(honorific)) {
        part = part.substring(0, part.length() - honorific.length());
      }
    }
    if (part.isEmpty() || rules.ignored.contains(part)) {
      return;
    }
    parts.add(part);
    for (int cut = 1; cut < part.length() && part.length() <= LONGEST_FULL_NAME; cut++) {
      halves.add(part.substring(0, cut));
      halves.add(part.substring(cut));
    }
    halves.removeIf(rules.ignored::contains);
  }

  boolean occursIn(String plain) {
    if (parts.isEmpty() || TextFolding.isAscii(plain)) {
      return false;
    }
    String text = rules.unify(plain);
    for (String word : rules.clinical) {
      if (TextFolding.isUnspaced(word.charAt(0))) {
        text = text.replace(word, " ".repeat(word.length()));
      }
    }
    return anyOf(parts, true, plain, text) || anyOf(halves, false, plain, text);
  }

  private boolean anyOf(Set<String> wanted, boolean known, String plain, String text) {
    for (String part : wanted) {
      for (int at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
        if (known ? isPart(plain, text, at, part) : isHalf(plain, text, at, part)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isPart(String plain, String text, int at, String part) {
    int end = at + part.length();
    boolean kana = part.chars().allMatch(c -> scriptOf((char) c) != Script.KANJI);
    int anywhere = !kana ? 2 : scriptAt(plain, at) == Script.HIRAGANA ? 3 : SHORTEST_KANA_ANYWHERE;
    if (part.length() >= anywhere) {
      // In a longer word of katakana, such as a drug's name, even four letters are chance.
      return scriptAt(plain, at) != Script.KATAKANA
          || scriptAt(plain, at - 1) != Script.KATAKANA
          || scriptAt(plain, end) != Script.KATAKANA
          || follows(parts, text, end);
    }
    return follows(rules.honorifics, text, end)
        || follows(parts, text, end)
        || ((!kana || part.length() > 1) && standsAlone(plain, text, at, end));
  }

  private boolean isHalf(String plain, String text, int at, String half) {
    int end = at + half.length();
    boolean kanji = scriptAt(plain, at) == Script.KANJI;
    if (follows(rules.honorifics, text, end)) {
      return half.length() > 1 || (kanji && scriptAt(plain, at - 1) != Script.KANJI);
    }
    return half.length() >= (kanji ? 2 : 3) && standsAlone(plain, text, at, end);
  }

  private boolean standsAlone(String plain, String text, int at, int end) {
    Script before = scriptAt(plain, at - 1);
    Script after = scriptAt(plain, end);
    boolean starts =
        before != scriptAt(plain, at)
            || (before == Script.HIRAGANA && rules.particles.contains(text.substring(at - 1, at)));
    return starts
        && (after == Script.HIRAGANA
            ? follows(rules.particles, text, end)
            : after != scriptAt(plain, end - 1));
  }

  private static boolean follows(Iterable<String> words, String text, int at) {
    for (int start : List.of(at, text.startsWith(" ", at) ? at + 1 : at)) {
      for (String word : words) {
        if (text.startsWith(word, start)) {
          return true;
        }
      }
    }
    return false;
  }

  private static Script scriptAt(String text, int at) {
    return at < 0 || at >= text.length() ? Script.OTHER : scriptOf(text.charAt(at));
  }

  private static Script scriptOf(char c) {
    if (!TextFolding.isUnspaced(c)) {
      return Script.OTHER;
    }
    return c >= 'ぁ' && c <= 'ゖ'
        ? Script.HIRAGANA
        : c >= 'ァ' && c <= 'ー' ? Script.KATAKANA : Script.KANJI;
  }
}
