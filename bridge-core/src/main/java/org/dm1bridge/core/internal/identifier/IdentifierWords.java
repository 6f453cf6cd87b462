package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.ANSWER;
import static org.dm1bridge.core.internal.identifier.WordRole.DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.FILLER;
import static org.dm1bridge.core.internal.identifier.WordRole.LINK;
import static org.dm1bridge.core.internal.identifier.WordRole.NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.OWN;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.SETTING;
import static org.dm1bridge.core.internal.identifier.WordRole.SINCE;
import static org.dm1bridge.core.internal.identifier.WordRole.STOP;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.TITLE;
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.core.internal.words.EnumCells;
import org.dm1bridge.core.internal.words.Umlauts;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;

/**
 * The words of terminology/identifier-words, all languages together, and how to find them in
 * inflected forms, in compounds and in script without spaces. Thread-safe.
 */
public final class IdentifierWords {
  private static final String FOLDER = "terminology/identifier-words";
  private static final Pattern BAR = Pattern.compile("\\|");
  private static final int LONGEST_PHRASE = 5;
  private static final int LONGEST_WORD = 48;
  private static final int LONGEST_UNSPACED = 8;
  private static final int SHORTEST_STEM = 5;
  private static final int LONGEST_ENDING = 3;

  /** Nouns, which take endings and close compounds without a mark in the table. */
  private static final long NOUNS = setOf(PERSON, THING, SETTING);

  /** Short words that would be found inside any other. */
  private static final long NEVER_A_PART = setOf(STOP, LINK, FILLER, ANSWER, TITLE, OWN, SINCE);

  private final Map<String, Long> words = new HashMap<>();
  private final Map<String, Long> compoundEnds = new HashMap<>();
  private final Memoizer<String, List<Long>> analyses = new Memoizer<>(this::analyse);

  public IdentifierWords(MappingFiles files) {

    for (String file : files.tables(FOLDER)) {
      for (TableRow row : files.rows(file)) {
        WordRole role = EnumCells.exactly(row, "role", WordRole.values(), "There is no such role.");
        BAR.splitAsStream(row.get("words")).forEach(word -> add(word.strip(), role));
      }
    }
  }

  private void add(String entry, WordRole role) {
    addSpelling(entry, role);
    String spelt = Umlauts.spellOut(entry);
    if (!spelt.equals(entry)) {
      addSpelling(spelt, role);
    }
  }

  private void addSpelling(String entry, WordRole role) {
    List<String> parts = LabelTokenizer.of(entry).stream().map(LabelTokenizer.Token::text).toList();
    if (parts.isEmpty()) {
      return;
    }
    long set = setOf(role);
    String joined = String.join("", parts);
    words.merge(String.join(" ", parts), set, (a, b) -> a | b);
    words.merge(joined, set, (a, b) -> a | b);
    if (entry.startsWith("-") || ((set & NOUNS) != 0 && joined.length() >= SHORTEST_STEM)) {
      compoundEnds.merge(joined, set, (a, b) -> a | b);
    }
  }

  /** The terms of a label or a field name. The longest phrase wins. */
  ParsedLabel parse(String text) {
    List<LabelTokenizer.Token> tokens = LabelTokenizer.of(text);
    List<LabelTerm> terms = new ArrayList<>();
    int next = 0;
    while (next < tokens.size()) {
      LabelTokenizer.Token first = tokens.get(next);
      StringBuilder phrase = new StringBuilder(first.text());
      List<Long> found = null;
      int length = 1;
      for (int n = 1; n < LONGEST_PHRASE && next + n < tokens.size(); n++) {
        LabelTokenizer.Token token = tokens.get(next + n);
        if (token.clause() != first.clause()) {
          break;
        }
        String longer = phrase.append(' ').append(token.text()).toString();
        long roles = withoutPlural(longer);
        if (roles != 0) {
          found = List.of(roles);
          length = n + 1;
        }
      }
      for (long roles : found != null ? found : analyses.get(first.text())) {
        terms.add(new LabelTerm(roles, first.clause()));
      }
      next += length;
    }
    return new ParsedLabel(terms);
  }

  /** The roles of a word as it stands in a table, without any analysis. */
  long exactly(String word) {
    return words.getOrDefault(word, 0L);
  }

  private List<Long> analyse(String word) {
    if (LabelTokenizer.isUnspaced(word.charAt(0))) {
      return segment(word);
    }
    if (word.length() > LONGEST_WORD) {
      return List.of(0L);
    }
    List<Long> known = knownParts(word, 3);
    if (!known.isEmpty()) {
      return known;
    }
    if (word.length() == 1) {
      return List.of(setOf(FILLER));
    }
    // An unknown beginning, then a word that may close a compound, perhaps with an ending.
    for (int ending = 0; ending <= LONGEST_ENDING; ending++) {
      for (int at = 2; at < word.length() - ending - 2; at++) {
        String end = word.substring(at, word.length() - ending);
        long roles = compoundEnds.getOrDefault(end, 0L);
        roles &= ending == 0 ? -1L : end.length() > SHORTEST_STEM ? NOUNS : 0;
        if (roles != 0) {
          return (roles & NOUNS) != 0
              ? List.of(roles)
              : join(analyse(word.substring(0, at)), roles);
        }
      }
    }
    return List.of(0L);
  }

  /** A word as at most so many known parts, or nothing. */
  private List<Long> knownParts(String word, int most) {
    long whole = withoutPlural(word);
    if (whole != 0) {
      return List.of(whole);
    }
    // The shortest last part comes first, so that hospitalname does not end in lname.
    for (int at = word.length() - 2; most > 1 && at >= 2; at--) {
      long last = exactly(word.substring(at));
      boolean tooShort = word.length() - at < 3 && (last & setOf(NUMBER, DATE)) == 0;
      if (!tooShort && isPart(last)) {
        List<Long> before = knownParts(word.substring(0, at), most - 1);
        if (!before.isEmpty() && isPart(before.get(before.size() - 1))) {
          return join(before, last);
        }
      }
    }
    long inflected = withoutEnding(word);
    return inflected == 0 ? List.of() : List.of(inflected);
  }

  private static boolean isPart(long roles) {
    return (roles & ~NEVER_A_PART) != 0;
  }

  private long withoutPlural(String word) {
    long roles = exactly(word);
    return roles == 0 && word.length() > 3 && word.endsWith("s")
        ? exactly(word.substring(0, word.length() - 1)) & ~NEVER_A_PART
        : roles;
  }

  private long withoutEnding(String word) {
    for (int end = word.length() - 1;
        end >= Math.max(SHORTEST_STEM, word.length() - LONGEST_ENDING);
        end--) {
      long roles = exactly(word.substring(0, end)) & NOUNS;
      if (roles != 0) {
        return roles;
      }
    }
    return 0;
  }

  /** Splits script without spaces by the longest word at each place. */
  private List<Long> segment(String run) {
    List<Long> parts = new ArrayList<>();
    int at = 0;
    while (at < run.length()) {
      int end = Math.min(run.length(), at + LONGEST_UNSPACED);
      while (end > at + 1 && exactly(run.substring(at, end)) == 0) {
        end--;
      }
      long roles = exactly(run.substring(at, end));
      if (roles != 0 || parts.isEmpty() || parts.get(parts.size() - 1) != 0) {
        parts.add(roles);
      }
      at = end;
    }
    return parts;
  }

  private static List<Long> join(List<Long> before, long last) {
    List<Long> parts = new ArrayList<>(before);
    parts.add(last);
    return parts;
  }
}
