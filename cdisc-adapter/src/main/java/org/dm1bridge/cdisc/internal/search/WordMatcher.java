package org.dm1bridge.cdisc.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.text.TextFolding;

/** Tells how well two words agree: by stem, by meaning, as a beginning, or but for a slip. */
final class WordMatcher {
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\d]++");
  private static final Set<String> EMPTY_CUES = Set.of("filler", "asked");
  private static final double SAME_CUE = 0.85;
  private static final double BEGINNING = 0.7;
  private static final double SLIP = 0.75;
  private static final int SHORTEST_SLIP = 4;
  private static final int SHORTEST_TWO_SLIPS = 8;

  private final Lexicon lexicon;

  /**
   * A word of a query or of a name.
   *
   * @param meanings those of the phrase that it is part of
   */
  record Word(String text, String stem, Set<Meaning> meanings) {
    boolean isNumber() {
      return StringUtils.isNumeric(text);
    }

    boolean isFiller() {
      return !meanings.isEmpty()
          && meanings.stream().allMatch(one -> one.isCue() && EMPTY_CUES.contains(one.name()));
    }
  }

  WordMatcher(Lexicon lexicon) {
    this.lexicon = lexicon;
  }

  /** A text's words without articles and prepositions, and without looking for their meanings. */
  List<Word> spell(String text) {
    return words(TextFolding.plain(text), List.of());
  }

  /** The same with their meanings, and without words such as "patient" beside others. */
  List<Word> read(String text) {
    Reading reading = lexicon.read(text);
    List<Word> all = words(reading.text(), reading.phrases());
    List<Word> telling = all.stream().filter(word -> !word.isFiller()).toList();
    return telling.isEmpty() ? all : telling;
  }

  private List<Word> words(String text, List<Phrase> phrases) {
    List<Word> words = new ArrayList<>();
    for (Matcher found = WORD.matcher(text); found.find(); ) {
      String stem = lexicon.keyOf(found.group());
      if (stem.isEmpty()) {
        continue;
      }
      String folded = TextFolding.fold(found.group().toLowerCase(Locale.ROOT));
      int before = words.size();
      // A compound counts once for each of its parts.
      for (Phrase phrase : phrases) {
        if (phrase.start() < found.end() && found.start() < phrase.end()) {
          words.add(new Word(folded, stem, Set.copyOf(phrase.meanings())));
        }
      }
      if (words.size() == before) {
        words.add(new Word(folded, stem, Set.of()));
      }
    }
    return words;
  }

  /** From 0 to 1, how well a typed word gives a known one. */
  static double agreement(Word typed, Word known) {
    if (typed.stem().equals(known.stem())) {
      return 1;
    }
    for (Meaning meaning : known.meanings()) {
      if (meaning.isCue() && typed.meanings().contains(meaning)) {
        return SAME_CUE;
      }
    }
    String text = typed.text();
    if (text.length() > 2 && known.text().startsWith(text)) {
      return BEGINNING + 0.1 * text.length() / known.text().length();
    }
    // A word that the tables know is no slip: lactase is not lactate.
    if (text.length() < SHORTEST_SLIP || !typed.meanings().isEmpty()) {
      return 0;
    }
    // A short word with another first letter is another word, and so is an abbreviation: salt is
    // not ALT.
    if (known.text().length() < SHORTEST_SLIP
        || (text.length() < SHORTEST_TWO_SLIPS && text.charAt(0) != known.text().charAt(0))) {
      return 0;
    }
    int most = text.length() < SHORTEST_TWO_SLIPS ? 1 : 2;
    int slips = slips(text, known.text(), most);
    return slips > most ? 0 : SLIP - 0.1 * (slips - 1);
  }

  /** How many letters are added, lost, changed or swapped; or any number above the most. */
  private static int slips(String one, String other, int most) {
    if (Math.abs(one.length() - other.length()) > most) {
      return most + 1;
    }
    int same = StringUtils.indexOfDifference(one, other);
    if (same < 0) {
      return 0;
    }
    String left = one.substring(same);
    String right = other.substring(same);
    if (left.isEmpty() || right.isEmpty()) {
      return left.length() + right.length();
    }
    if (most == 0) {
      return 1;
    }
    int rest = slips(left.substring(1), right.substring(1), most - 1);
    rest = Math.min(rest, slips(left.substring(1), right, most - 1));
    rest = Math.min(rest, slips(left, right.substring(1), most - 1));
    if (left.length() > 1 && right.startsWith("" + left.charAt(1) + left.charAt(0))) {
      rest = Math.min(rest, slips(left.substring(2), right.substring(2), most - 1));
    }
    return rest + 1;
  }
}
