package org.dm1bridge.core.internal.privacy.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.TextFolding;

/**
 * How names are inflected, and the words around them, from {@code fhir/name-endings.csv} and {@code
 * fhir/name-words.csv}. All words are {@linkplain TextFolding#fold folded}.
 */
final class NameRules {
  /** The forms of a name that are this stem with one of these endings. */
  record Inflection(String stem, Set<String> endings) {
    boolean gives(String word) {
      return word.startsWith(stem) && endings.contains(word.substring(stem.length()));
    }
  }

  private record Rule(String nameEnds, String stemEnds, Set<String> endings) {}

  private static final Pattern HOUSE_NUMBER = Pattern.compile("(?<!\\S)\\S*\\d\\S*+|\\.");
  private static final int SHORTEST_STREET_ENDING = 3;

  private final List<Rule> rules = new ArrayList<>();
  private final Map<Character, Character> sameKanji = new HashMap<>();

  /** Titles, particles and placeholders, which stand in a name and name nobody. */
  final Set<String> ignored = new HashSet<>();

  /** Words that are never taken for a longer form of a name. */
  final Set<String> clinical = new HashSet<>();

  final List<String> honorifics = new ArrayList<>();

  /** The words that tell what a name or number beside them is, by role. */
  final Map<String, Set<String>> context = new HashMap<>();

  final List<String> particles = new ArrayList<>();

  /** Words that make a street's name or end it, each with its abbreviation. */
  private final Map<String, String> streets = new HashMap<>();

  NameRules(MappingFiles files) {
    for (TableRow row : files.rows("fhir/name-endings.csv")) {
      Set<String> endings = new HashSet<>();
      words(row, "endings").forEach(ending -> endings.add(ending.equals("-") ? "" : ending));
      for (String change : words(row, "stems")) {
        int arrow = change.indexOf('>');
        if (arrow < 0) {
          throw row.mistake("stems", "Write the name's end, > and the stem's end, as in nen>se.");
        }
        rules.add(new Rule(change.substring(0, arrow), change.substring(arrow + 1), endings));
      }
    }
    for (TableRow row : files.rows("fhir/name-words.csv")) {
      List<String> words = words(row, "words");
      switch (row.get("role")) {
        case "nobody" -> ignored.addAll(words);
        case "clinical" -> clinical.addAll(words);
        case "title", "phrase", "unit", "measure", "time", "link" ->
            context.computeIfAbsent(row.get("role"), role -> new HashSet<>()).addAll(words);
        case "honorific" -> honorifics.addAll(words);
        case "particle" -> particles.addAll(words);
        case "street" ->
            words.forEach(
                pair ->
                    streets.put(
                        StringUtils.substringBefore(pair, '>'),
                        pair.substring(pair.indexOf('>') + 1)));
        case "same" ->
            words.forEach(pair -> sameKanji.put(pair.charAt(0), pair.charAt(pair.length() - 1)));
        default ->
            throw row.mistake(
                "role",
                "Write nobody, clinical, honorific, particle, street, same, title, phrase, unit, measure, time or link.");
      }
    }
  }

  private static List<String> words(TableRow row, String column) {
    return List.of(StringUtils.split(TextFolding.fold(row.get(column))));
  }

  List<Inflection> inflections(String name) {
    List<Inflection> found = new ArrayList<>();
    for (Rule rule : rules) {
      if (name.endsWith(rule.nameEnds)) {
        String kept = name.substring(0, name.length() - rule.nameEnds.length());
        found.add(new Inflection(kept + rule.stemEnds, rule.endings));
      }
    }
    return found;
  }

  /** The streets in a folded address without their house numbers, spelt out and abbreviated. */
  Set<String> streetsIn(String address) {
    Set<String> found = new HashSet<>();
    for (String line : StringUtils.split(address, ",\n")) {
      String name = StringUtils.normalizeSpace(HOUSE_NUMBER.matcher(line).replaceAll(" "));
      streets.forEach(
          (word, abbreviation) -> {
            for (String written : List.of(word, abbreviation)) {
              // A short word such as "st" ends many others, so it counts only by itself.
              String end = written.length() < SHORTEST_STREET_ENDING ? " " + written : written;
              if (name.endsWith(end) && name.length() >= end.length() + SHORTEST_STREET_ENDING) {
                String start = name.substring(0, name.length() - written.length());
                found.addAll(List.of(start + word, start + abbreviation));
              } else if (name.startsWith(written + " ")) {
                String rest = name.substring(written.length());
                found.addAll(List.of(word + rest, abbreviation + rest, abbreviation + "." + rest));
              }
            }
          });
    }
    return found;
  }

  /** A text of the same length, with katakana as hiragana and each kanji in its usual form. */
  String unify(String plain) {
    char[] letters = plain.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      char c = letters[i];
      if (c >= 'ァ' && c <= 'ヶ') {
        letters[i] = (char) (c - 'ァ' + 'ぁ');
      } else if (c == '々' && i > 0) {
        letters[i] = letters[i - 1];
      } else if (TextFolding.isUnspaced(c)) {
        letters[i] = sameKanji.getOrDefault(c, c);
      }
    }
    return new String(letters);
  }
}
