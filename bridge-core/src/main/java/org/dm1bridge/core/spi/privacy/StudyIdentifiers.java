package org.dm1bridge.core.spi.privacy;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.privacy.search.IdentifierSearch;
import org.dm1bridge.core.spi.hub.KnownIdentifiers;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.TextFolding;

/**
 * The withheld names and numbers of a whole study, and its subjects' ids, by which a text is found
 * to name somebody other than its own subject. It keeps hashes, about 100 bytes for a subject. One
 * thread fills it and calls {@link #seal}; any may then search.
 */
public final class StudyIdentifiers {
  /** Where a text stands. Among many people most words are somebody's name, so that matters. */
  public enum Setting {
    /** A diagnosis or a drug, which may be named after a person. Only a full name counts. */
    TERM,
    /** One part of a name counts too, if it has a capital in the middle of the text. */
    TEXT,
    /** One part of a name counts wherever it has a capital. */
    COMMENT,
    /** As a comment, and a subject's bare number and anybody's birth date count too. */
    ABOUT_NOBODY
  }

  private static final int MOST_TOKENS = 10;
  private static final int SHORTEST_NUMBER = 6;
  private static final int SHORTEST_BARE_DIGITS = 7;
  private static final int SHORTEST_BARE_ID = 5;
  private static final int SHORTEST_ID_ABOUT_NOBODY = 4;
  private static final int SHORTEST_PART = 3;
  private static final int LONGEST_UNSPACED_NAME = 10;

  private final IdentifierRule rule;
  private final IdentifierSearch search;
  private final WordContext context;
  private final HashedKeys fullNames = new HashedKeys();
  private final HashedKeys nameParts = new HashedKeys();
  private final HashedKeys numbers = new HashedKeys();
  private final HashedKeys ids = new HashedKeys();
  private final Set<LocalDate> births = new HashSet<>();
  private boolean needsDigit = true;

  /** An empty set. */
  public StudyIdentifiers(IdentifierRule rule, MappingFiles files) {
    this.rule = rule;
    search = new IdentifierSearch(files);
    context = new WordContext(search);
  }

  /** Adds a value that is withheld. */
  public void add(IdentifierKind kind, String value) {
    if (kind == IdentifierKind.BIRTH_DATE) {
      births.addAll(IdentifierRule.birthDatesIn(value));
    } else if (kind == IdentifierKind.NAME && !rule.isPlain(value)) {
      addName(value);
    } else if (kind.isSecret() && StringUtils.containsAny(value, "0123456789")) {
      String digits = StringUtils.stripStart(StringUtils.getDigits(value), "0");
      if (key(value).length() >= SHORTEST_NUMBER) {
        numbers.add(key(value));
      }
      if (digits.length() >= SHORTEST_BARE_DIGITS) {
        numbers.add(digits);
      }
    }
  }

  private void addName(String name) {
    List<String> parts = new ArrayList<>();
    for (String word : tokens(TextFolding.plain(name))) {
      if (word.length() > 1 || TextFolding.isUnspaced(word.charAt(0))) {
        parts.add(TextFolding.fold(word));
      }
    }
    parts.removeIf(part -> search.namesNobody(part) || rule.speaksOfPerson(part));
    // Initials would equal every other abbreviation.
    if (parts.size() > MOST_TOKENS
        || (name.length() <= SHORTEST_PART && StringUtils.isAllUpperCase(name))) {
      return;
    }
    needsDigit = false;
    for (int i = 0; i < parts.size(); i++) {
      nameParts.add(parts.get(i));
      for (int j = 0; j < parts.size(); j++) {
        if (i != j) {
          fullNames.add(parts.get(i) + parts.get(j));
        }
      }
    }
    if (parts.size() == 1 && TextFolding.isUnspaced(parts.get(0).charAt(0))) {
      fullNames.add(parts.get(0));
    }
  }

  /** Adds an id by which the study knows a subject. */
  public void addSubjectId(String id) {
    if (!key(id).isEmpty()) {
      ids.add(key(id));
      needsDigit &= StringUtils.containsAny(id, "0123456789");
    }
  }

  /** Ends the adding. */
  public void seal() {
    List.of(fullNames, nameParts, numbers, ids).forEach(HashedKeys::seal);
  }

  /** Whether a text holds a name, a number or a subject's id other than its own subject's ids. */
  public boolean occurIn(String text, Setting setting, List<String> ownIds) {
    String plain = TextFolding.plain(text);
    boolean digits = StringUtils.containsAny(plain, "0123456789");
    if (needsDigit && !digits) {
      return false;
    }
    List<String> written = tokens(plain);
    List<String> words = written.stream().map(TextFolding::fold).toList();
    return holdsNumber(words, setting, ownIds)
        || (digits && holdsBareId(plain, written, words, setting, ownIds))
        || (!nameParts.isEmpty() && holdsName(written, words, setting))
        || (digits && setting == Setting.ABOUT_NOBODY && holdsBirthDateOrContact(plain));
  }

  /** Whether a text holds anybody's birth date, e-mail address, or phone or national number. */
  public boolean holdsBirthDateOrContact(String text) {
    KnownIdentifiers likely = new KnownIdentifiers();
    for (LocalDate birth : births) {
      if (text.contains(Integer.toString(birth.getYear() % 100))) {
        likely.add(birth);
      }
    }
    return search.searchFor(likely).test(text);
  }

  private boolean holdsNumber(List<String> words, Setting setting, List<String> ownIds) {
    int ownUntil = 0;
    for (int start = 0; start < words.size(); start++) {
      long hash = HashedKeys.START;
      boolean another = false;
      for (int end = start + 1; end <= Math.min(words.size(), start + MOST_TOKENS); end++) {
        hash = HashedKeys.extend(hash, words.get(end - 1));
        if (numbers.has(hash)) {
          return true;
        }
        if (ids.has(hash)) {
          String id = String.join("", words.subList(start, end));
          if (ownIds.stream().anyMatch(own -> key(own).equals(id))) {
            ownUntil = Math.max(ownUntil, end);
            another = false;
          } else if (end > ownUntil) {
            another |= isPlainlyId(id, end - start, setting) || followsPerson(words, start);
          }
        }
      }
      if (another) {
        return true;
      }
    }
    return false;
  }

  /** Whether a qualifier's whole value is another subject's id, and its label names no measure. */
  public boolean isAnothersId(String value, String label, List<String> ownIds) {
    if (value.length() < SHORTEST_ID_ABOUT_NOBODY
        || !StringUtils.isAlphanumeric(value)
        || StringUtils.isAlpha(value)
        || !isAnothers(key(value), ownIds)) {
      return false;
    }
    return tokens(TextFolding.fold(label)).stream()
        .noneMatch(
            word ->
                search.hasRole(word, "measure")
                    || (word.length() > 1 && search.hasRole(word, "unit")));
  }

  private boolean isAnothers(String id, List<String> ownIds) {
    return ids.has(id) && ownIds.stream().noneMatch(own -> key(own).equals(id));
  }

  /**
   * As in "same symptoms as 1003". A drug's name may have a number, so a term needs a link word.
   */
  private boolean holdsBareId(
      String plain,
      List<String> written,
      List<String> words,
      Setting setting,
      List<String> ownIds) {
    int end = 0;
    for (int i = 0; i < words.size() && (words.size() > 1 || setting == Setting.COMMENT); i++) {
      int start = plain.indexOf(written.get(i), end);
      end = start + written.get(i).length();
      String word = words.get(i);
      if (word.length() >= SHORTEST_ID_ABOUT_NOBODY
          && StringUtils.isNumeric(word)
          && isAnothers(word, ownIds)
          && WordContext.standsAlone(plain, start, end)
          && !context.isQuantityOrYear(words, i)
          && (setting != Setting.TERM
              || context.hasRole(words, i - 1, "link")
              || words.stream().anyMatch(rule::speaksOfPerson))) {
        return true;
      }
    }
    return false;
  }

  /** A short number may as well be a dose, and a single word a word. */
  private static boolean isPlainlyId(String id, int tokens, Setting setting) {
    if (StringUtils.isNumeric(id)) {
      return id.length()
          >= (setting == Setting.ABOUT_NOBODY && tokens == 1
              ? SHORTEST_ID_ABOUT_NOBODY
              : SHORTEST_BARE_DIGITS);
    }
    return tokens > 1 && id.length() >= SHORTEST_BARE_ID;
  }

  /** As in "subject 12" and "patient no. 12". */
  private boolean followsPerson(List<String> words, int at) {
    int before = at > 1 && rule.speaksOfNumber(words.get(at - 1)) ? at - 2 : at - 1;
    return before >= 0 && rule.speaksOfPerson(words.get(before));
  }

  private boolean holdsName(List<String> written, List<String> words, Setting setting) {
    boolean comment = setting == Setting.COMMENT || setting == Setting.ABOUT_NOBODY;
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      // A middle initial may stand between the parts.
      int next = i + 2 < words.size() && words.get(i + 1).length() == 1 ? i + 2 : i + 1;
      if (next < words.size() && fullNames.has(word + words.get(next))) {
        return true;
      }
      if (TextFolding.isUnspaced(word.charAt(0))) {
        if (holdsUnspacedName(word, comment)) {
          return true;
        }
      } else if (context.followsTitle(words, i) && nameParts.has(word)) {
        return true;
      } else if (word.length() >= SHORTEST_PART
          && Character.isUpperCase(written.get(i).charAt(0))
          && (comment
              || (setting == Setting.TEXT && i > 0 && !StringUtils.isAllUpperCase(written.get(i))))
          && nameParts.has(word)
          && !(next < words.size() && search.hasRole(word + words.get(next), "phrase"))) {
        return true;
      }
    }
    return false;
  }

  private boolean holdsUnspacedName(String run, boolean comment) {
    for (int start = 0; start < run.length(); start++) {
      for (int end = start + 2;
          end <= Math.min(run.length(), start + LONGEST_UNSPACED_NAME);
          end++) {
        String part = run.substring(start, end);
        if (fullNames.has(part) || (comment && nameParts.has(part))) {
          return true;
        }
      }
    }
    return false;
  }

  /** A number or an id, however it is spaced. */
  private static String key(String text) {
    return String.join("", tokens(TextFolding.fold(text)));
  }

  /** The runs of digits, of letters, and of letters of a script that has no spaces. */
  private static List<String> tokens(String text) {
    List<String> tokens = new ArrayList<>();
    int start = 0;
    for (int at = 1; at <= text.length(); at++) {
      int kind = kindOf(text.charAt(start));
      if (at == text.length() || kindOf(text.charAt(at)) != kind) {
        if (kind != 0) {
          tokens.add(text.substring(start, at));
        }
        start = at;
      }
    }
    return tokens;
  }

  private static int kindOf(char c) {
    return TextFolding.isDigit(c)
        ? 1
        : TextFolding.isWordLetter(c) ? 2 : TextFolding.isUnspaced(c) ? 3 : 0;
  }
}
