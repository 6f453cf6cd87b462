package org.dm1bridge.core.internal.privacy.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.words.Umlauts;
import org.dm1bridge.core.spi.text.TextFolding;

/** Finds the parts of one subject's names in scripts that put spaces between words. */
final class NameSearch {
  /** A shorter part counts only when it is written as a name is: "Wu", and not "WU" or "wu". */
  private static final int SHORTEST_IN_ANY_CASE = 3;

  /** The inflected forms of a shorter part count only with a capital: "Anns", and not "marks". */
  private static final int SHORTEST_INFLECTED_IN_ANY_CASE = 6;

  /** A part this long also counts as the start of a compound. */
  private static final int SHORTEST_IN_COMPOUND = 8;

  private static final int LONGEST_WORD = 64;

  private final NameRules rules;
  private final Map<String, List<NameRules.Inflection>> parts = new HashMap<>();

  /** The first letters of all forms, which spare most words a closer look. */
  private final BitSet initials = new BitSet();

  NameSearch(NameRules rules) {
    this.rules = rules;
  }

  /**
   * Adds each word of a {@linkplain TextFolding#plain plain} name, and neighbours joined: DeLuca.
   */
  void add(String name) {
    List<String> words = new ArrayList<>();
    for (int at = 0; at < name.length(); at++) {
      int end = wordEnd(name, at);
      if (end > at) {
        String word = name.substring(at, end);
        words.add(word);
        if (!rules.ignored.contains(TextFolding.fold(word))) {
          addPart(word);
          for (int first = Math.max(0, words.size() - 3); first < words.size() - 1; first++) {
            String joined = String.join("", words.subList(first, words.size()));
            addPart(joined.length() > 4 ? joined : word);
          }
        }
        at = end;
      }
    }
  }

  private void addPart(String word) {
    if (word.length() < 2) {
      return;
    }
    for (String part : spellings(word)) {
      initials.set(part.charAt(0));
      for (NameRules.Inflection form : parts.computeIfAbsent(part, rules::inflections)) {
        if (!form.stem().isEmpty()) {
          initials.set(form.stem().charAt(0));
        }
      }
    }
  }

  /** A word without its accents, and with them spelt out: muller and mueller. */
  private static List<String> spellings(String word) {
    List<String> spellings = new ArrayList<>(2);
    spellings.add(TextFolding.fold(word));
    if (!TextFolding.isAscii(word)) {
      String spelt = Umlauts.spellOut(word.toLowerCase(Locale.ROOT));
      spellings.add(TextFolding.fold(spelt.replace("æ", "a").replace("ð", "th")));
    }
    return spellings;
  }

  private static int wordEnd(String text, int start) {
    int end = start;
    while (end < text.length() && TextFolding.isWordLetter(text.charAt(end))) {
      end++;
    }
    return end;
  }

  boolean occursIn(String plain) {
    for (int at = 0; at < plain.length() && !parts.isEmpty(); at++) {
      int end = wordEnd(plain, at);
      // A capital within a word starts another, as in DrMarchetti.
      for (int start = at; start < end; start++) {
        if ((start == at || startsInnerWord(plain, start))
            && startsAt(plain, start, end, start == at)) {
          return true;
        }
      }
      at = end;
    }
    return false;
  }

  private static boolean startsInnerWord(String text, int at) {
    return Character.isUpperCase(text.charAt(at))
        && Character.isLowerCase(text.charAt(at - 1))
        && at + 1 < text.length()
        && Character.isLowerCase(text.charAt(at + 1));
  }

  private boolean startsAt(String text, int start, int end, boolean first) {
    char initial = text.charAt(start);
    if ((initial < 0x80 && !initials.get(Character.toLowerCase(initial)))
        || end - start > LONGEST_WORD) {
      return false;
    }
    boolean capital = Character.isUpperCase(initial);
    if (end - start < SHORTEST_IN_ANY_CASE) {
      // Two letters beside a digit are an amino acid or a gene's symbol.
      capital &=
          first
              && Character.isLowerCase(text.charAt(end - 1))
              && (end == text.length() || !TextFolding.isDigit(text.charAt(end)));
    }
    if (isName(text.substring(start, end), capital)) {
      return true;
    }
    for (int hump = start + SHORTEST_IN_ANY_CASE; hump < end; hump++) {
      if (startsInnerWord(text, hump) && isName(text.substring(start, hump), capital)) {
        return true;
      }
    }
    // A name that the source writes in one word may be split: Anne-Marie, O'Brien, Mc Donald.
    if (capital || end - start == 1) {
      int next = end + 1 < text.length() && "-' ".indexOf(text.charAt(end)) >= 0 ? end + 1 : end;
      int last = wordEnd(text, next);
      if (last > next && Character.isUpperCase(text.charAt(next)) && last - start > 5) {
        return spellings(text.substring(start, end) + text.substring(next, last)).stream()
            .anyMatch(parts::containsKey);
      }
    }
    return false;
  }

  private boolean isName(String word, boolean capital) {
    if (word.length() < SHORTEST_IN_ANY_CASE && !capital) {
      return false;
    }
    // A short word in capitals is an abbreviation, as ASAT is, and no form of Asa.
    boolean titled = capital && (word.length() > 4 || !StringUtils.isAllUpperCase(word));
    for (String spelling : spellings(word)) {
      if (isForm(spelling, titled) || isJoined(spelling)) {
        return true;
      }
    }
    return false;
  }

  private boolean isForm(String word, boolean capital) {
    if (parts.containsKey(word)) {
      return true;
    }
    if (word.length() < SHORTEST_IN_ANY_CASE || rules.clinical.contains(word)) {
      return false;
    }
    for (Map.Entry<String, List<NameRules.Inflection>> part : parts.entrySet()) {
      int length = part.getKey().length();
      if (length >= SHORTEST_IN_COMPOUND && capital && word.startsWith(part.getKey())) {
        return true;
      }
      if (length >= (capital ? SHORTEST_IN_ANY_CASE : SHORTEST_INFLECTED_IN_ANY_CASE)) {
        for (NameRules.Inflection form : part.getValue()) {
          if (form.gives(word) && !rules.ignored.contains(word)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Two parts in one word, or an initial and a long part, as in a user name. */
  private boolean isJoined(String word) {
    for (String part : parts.keySet()) {
      if (word.length() > part.length() + 1
          && word.startsWith(part)
          && isForm(word.substring(part.length()), false)) {
        return true;
      }
      if (word.length() > SHORTEST_INFLECTED_IN_ANY_CASE
          && word.charAt(0) == part.charAt(0)
          && parts.containsKey(word.substring(1))) {
        return true;
      }
    }
    return false;
  }
}
