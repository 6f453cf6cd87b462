package org.dm1bridge.core.internal.privacy.search;

import com.google.common.base.CharMatcher;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.words.Umlauts;
import org.dm1bridge.core.spi.text.TextFolding;

/** Finds one subject's addresses and numbers as a whole, however a number is spaced. */
final class PhraseSearch {
  private static final int SHORTEST = 3;
  private static final int SHORTEST_NUMBER = 6;

  /** A number this long is also known with or without a country's code or a century before it. */
  private static final int SHORTEST_WITHOUT_PREFIX = 7;

  private static final int LONGEST_PREFIX = 4;
  private static final int LONGEST_NUMBER = 24;
  private static final String BETWEEN_GROUPS = " .-/()";
  private static final CharMatcher SEPARATORS = CharMatcher.anyOf(BETWEEN_GROUPS + "_:");

  private final Set<String> phrases = new HashSet<>();
  private final Set<String> numbers = new HashSet<>();

  /** Numbers with letters in them, as their letters and digits alone. */
  private final Set<String> codes = new HashSet<>();

  void add(String plain) {
    String folded = StringUtils.normalizeSpace(TextFolding.fold(plain));
    if (folded.length() < SHORTEST
        && !(folded.length() == 2 && TextFolding.isUnspaced(folded.charAt(0)))) {
      return;
    }
    phrases.add(folded);
    if (!TextFolding.isAscii(plain)) {
      phrases.add(TextFolding.fold(Umlauts.spellOut(plain.toLowerCase(Locale.ROOT))));
    }
    String unpadded = StringUtils.stripStart(folded, "0");
    if (unpadded.length() >= SHORTEST_NUMBER) {
      phrases.add(unpadded);
    }
    String digits = StringUtils.stripStart(StringUtils.getDigits(folded.replace("(0)", "")), "0");
    long letters = folded.chars().filter(Character::isLetter).count();
    String code = SEPARATORS.removeFrom(folded);
    if (letters > 0
        && !digits.isEmpty()
        && code.length() >= SHORTEST_NUMBER
        && code.length() <= LONGEST_NUMBER) {
      codes.add(code);
    }
    boolean bare = letters == 0 || StringUtils.getDigits(folded).length() > SHORTEST_NUMBER;
    if (digits.length() >= (bare ? SHORTEST_NUMBER : SHORTEST_WITHOUT_PREFIX)
        && digits.length() <= LONGEST_NUMBER) {
      numbers.add(digits);
    }
  }

  boolean occursIn(String folded) {
    String text =
        StringUtils.containsAny(folded, '\n', '\t') || folded.contains("  ")
            ? StringUtils.normalizeSpace(folded)
            : folded;
    for (String phrase : phrases) {
      for (int at = text.indexOf(phrase); at >= 0; at = text.indexOf(phrase, at + 1)) {
        if (!joins(text, at) && !joins(text, at + phrase.length())) {
          return true;
        }
      }
    }
    for (String code : codes) {
      for (int at = text.indexOf(code.charAt(0));
          at >= 0;
          at = text.indexOf(code.charAt(0), at + 1)) {
        if (!joins(text, at) && codeAt(text, at, code)) {
          return true;
        }
      }
    }
    for (int at = 0; at < text.length() && !numbers.isEmpty(); at++) {
      if (TextFolding.isDigit(text.charAt(at)) && !joins(text, at) && numberAt(text, at)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a code starts here, with any separators between its characters. */
  private static boolean codeAt(String text, int start, String code) {
    int matched = 0;
    int at = start;
    for (; at < text.length() && matched < code.length(); at++) {
      if (text.charAt(at) == code.charAt(matched)) {
        matched++;
      } else if (!SEPARATORS.matches(text.charAt(at))) {
        return false;
      }
    }
    return matched == code.length() && !joins(text, at);
  }

  /** Reads groups of digits from here on, and tests them at the end of each group. */
  private boolean numberAt(String text, int start) {
    StringBuilder digits = new StringBuilder();
    int gap = 0;
    for (int i = start; i < text.length() && gap <= 3 && digits.length() <= LONGEST_NUMBER; i++) {
      char c = text.charAt(i);
      if (TextFolding.isDigit(c)) {
        gap = 0;
        if (c != '0' || !(digits.isEmpty() || text.startsWith("(0)", i - 1))) {
          digits.append(c);
        }
        if (digits.length() >= SHORTEST_NUMBER
            && !joins(text, i + 1)
            && isKnown(digits.toString())) {
          return true;
        }
      } else if (BETWEEN_GROUPS.indexOf(c) < 0) {
        return false;
      } else {
        gap++;
      }
    }
    return false;
  }

  private boolean isKnown(String digits) {
    for (String number : numbers) {
      int prefix = number.length() - digits.length();
      if (number.equals(digits)
          || (Math.abs(prefix) <= LONGEST_PREFIX
              && Math.min(number.length(), digits.length()) >= SHORTEST_WITHOUT_PREFIX
              && (prefix > 0 ? number.endsWith(digits) : digits.endsWith(number)))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a word or a number goes on across this place. */
  private static boolean joins(String text, int at) {
    if (at <= 0 || at >= text.length()) {
      return false;
    }
    char a = text.charAt(at - 1);
    char b = text.charAt(at);
    return (TextFolding.isWordLetter(a) && TextFolding.isWordLetter(b))
        || (TextFolding.isDigit(a) && TextFolding.isDigit(b));
  }
}
