package org.dm1bridge.cdisc.internal.vocabulary;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.vocabulary.Tokenizer.Token;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.TextFolding;

/**
 * Finds the known phrases of a text: cues, tests and terms. The longest phrase wins, and the order
 * of its words does not matter. Thread-safe.
 */
public final class Lexicon {
  private static final Supplier<Lexicon> BUILT_IN =
      Suppliers.memoize(() -> new Lexicon(new MappingFiles(null)));
  private static final int LONGEST_PHRASE = 7;
  private static final int SHORTEST_PART = 4;
  private static final int LONGEST_COMPOUND = 40;
  private static final Pattern ELIDED = Pattern.compile("[ld][aeiouh].{5,}");

  private final Tokenizer tokenizer;
  private final Map<String, List<Meaning>> meanings = new HashMap<>();
  private final Map<String, Meaning> endings = new HashMap<>();
  private final Set<String> stems = new HashSet<>();
  private final NearStems near;

  public static Lexicon of(MappingFiles files) {
    return files.overlay() == null ? BUILT_IN.get() : new Lexicon(files);
  }

  private Lexicon(MappingFiles files) {
    tokenizer = new Tokenizer(files);
    for (TableRow row : DraftTables.rows(files, "words")) {
      add(row, "words", Meaning.cue(row.get("cue")));
    }
    for (TableRow row : DraftTables.rows(files, "fixed")) {
      add(row, "words", Meaning.cue(row.get("variable") + "=" + row.get("value")));
      if (!row.get("cue").isEmpty()) {
        add(row, "words", Meaning.cue(row.get("cue")));
      }
    }
    for (TableRow row : DraftTables.rows(files, "tests")) {
      add(row, "names", new Meaning(row.get("domain"), row.get("testcd"), false));
      add(row, "ambiguous", new Meaning(row.get("domain"), row.get("testcd"), true));
    }
    for (TableRow row : DraftTables.rows(files, "topics")) {
      Meaning topic = new Meaning(row.get("domain"), row.get("term"), false);
      add(row.get("term"), topic);
      add(row, "names", topic);
      add(row, "ambiguous", new Meaning(topic.domain(), topic.name(), true));
    }
    for (TableRow row : DraftTables.rows(files, "endings")) {
      for (String ending : DraftTables.phrases(row, "endings")) {
        endings.putIfAbsent(Stemmer.fold(ending), Meaning.cue(row.get("cue")));
      }
    }
    near = new NearStems(stems);
  }

  private void add(TableRow row, String column, Meaning meaning) {
    DraftTables.phrases(row, column).forEach(phrase -> add(phrase, meaning));
  }

  private void add(String phrase, Meaning meaning) {
    List<Token> tokens = tokenizer.tokens(TextFolding.plain(phrase));
    if (!tokens.isEmpty()) {
      tokens.forEach(token -> stems.add(token.stem()));
      List<Meaning> known =
          meanings.computeIfAbsent(Tokenizer.keyOf(tokens), key -> new ArrayList<>(1));
      if (!known.contains(meaning)) {
        known.add(meaning);
      }
    }
  }

  /** What texts with the same words have in common, whatever their order, case and accents. */
  public String keyOf(String text) {
    return Tokenizer.keyOf(tokenizer.tokens(TextFolding.plain(text)));
  }

  public Reading read(String text) {
    String plain = TextFolding.plain(text);
    List<Token> tokens = new ArrayList<>();
    tokenizer.tokens(plain).forEach(token -> tokens.addAll(knownFormOf(token)));
    List<Phrase> phrases = new ArrayList<>();
    for (int at = 0; at < tokens.size(); ) {
      List<Token> words = longestPhrase(tokens, at);
      Token first = words.get(0);
      List<Meaning> found = meanings.get(Tokenizer.keyOf(words));
      if (found != null || !first.isNumber()) {
        phrases.add(
            new Phrase(
                found != null ? found : byEnding(first.word()),
                first.start(),
                words.get(words.size() - 1).end(),
                words.stream().allMatch(Token::aside)));
      }
      at += words.size();
    }
    return new Reading(plain, phrases);
  }

  private List<Token> longestPhrase(List<Token> tokens, int at) {
    int end = at;
    while (end < Math.min(tokens.size(), at + LONGEST_PHRASE)
        && stems.contains(tokens.get(end).stem())) {
      end++;
    }
    while (end > at + 1 && !meanings.containsKey(Tokenizer.keyOf(tokens.subList(at, end)))) {
      end--;
    }
    return tokens.subList(at, Math.max(end, at + 1));
  }

  /** An unknown word may be a compound, have lost the apostrophe of l' or d', or be misspelt. */
  private List<Token> knownFormOf(Token token) {
    List<Token> parts = partsOf(token);
    if (stems.contains(parts.get(0).stem()) || token.word().length() > LONGEST_COMPOUND) {
      return parts;
    }
    if (ELIDED.matcher(token.word()).matches()) {
      Token bare = part(token, token.word().substring(1));
      if (stems.contains(bare.stem())) {
        return List.of(bare);
      }
    }
    String stem = near.of(token.stem());
    return List.of(new Token(token.word(), stem, token.start(), token.end(), token.aside()));
  }

  /** The known words that an unknown compound is made of, else the word itself. */
  private List<Token> partsOf(Token token) {
    String word = token.word();
    if (stems.contains(token.stem()) || word.length() > LONGEST_COMPOUND) {
      return List.of(token);
    }
    for (int cut = word.length() - SHORTEST_PART; cut >= SHORTEST_PART; cut--) {
      Token head = part(token, word.substring(0, cut));
      if (stems.contains(head.stem())) {
        List<Token> parts = new ArrayList<>(partsOf(part(token, word.substring(cut))));
        if (stems.contains(parts.get(0).stem())) {
          parts.add(0, head);
          return parts;
        }
      }
    }
    return List.of(token);
  }

  private Token part(Token whole, String word) {
    return new Token(word, tokenizer.stem(word), whole.start(), whole.end(), whole.aside());
  }

  private List<Meaning> byEnding(String word) {
    for (int cut = 3; cut < word.length() - 2; cut++) {
      Meaning meaning = endings.get(word.substring(cut));
      if (meaning != null) {
        return List.of(meaning);
      }
    }
    return List.of();
  }
}
