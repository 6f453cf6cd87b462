package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Cuts a text into stems and numbers, without articles and prepositions. Thread-safe. */
final class Tokenizer {
  /** Skips the s of "patient's" and "drug(s)", and the l of "l'âge". */
  private static final Pattern WORD =
      Pattern.compile("(?i)(?<=\\p{L})(?:'s\\b|\\((?:s|e|n|en|es)\\))|\\b[ld]'|(\\p{L}++|\\d++)");

  /**
   * @param word folded, but whole
   * @param aside whether it stands in brackets, or after the text's first question or sentence
   */
  record Token(String word, String stem, int start, int end, boolean aside) {
    boolean isNumber() {
      return Character.isDigit(word.charAt(0));
    }
  }

  private final Stemmer stemmer;
  private final Set<String> skipped = new HashSet<>();

  /** Abbreviations that only their capitals tell from a skipped word, as the German OP. */
  private final Set<String> capitals = new HashSet<>();

  Tokenizer(MappingFiles files) {
    stemmer = new Stemmer(files);
    for (TableRow row : DraftTables.rows(files, "words")) {
      if (row.get("cue").equals("skip")) {
        DraftTables.phrases(row, "words").forEach(word -> skipped.add(Stemmer.fold(word)));
      } else if (row.get("cue").equals("capitals")) {
        capitals.addAll(DraftTables.phrases(row, "words"));
      }
    }
  }

  String stem(String word) {
    return stemmer.stem(word);
  }

  List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    int depth = 0;
    int read = 0;
    boolean ended = false;
    for (Matcher found = WORD.matcher(text); found.find(); read = found.end()) {
      for (int i = read; i < found.start(); i++) {
        char c = text.charAt(i);
        depth = Math.max(0, depth + (c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0));
        ended |= depth == 0 && !tokens.isEmpty() && endsSentence(text, i, tokens);
      }
      String word = found.group(1) == null ? "" : Stemmer.fold(found.group(1));
      if (!word.isEmpty() && (!skipped.contains(word) || capitals.contains(found.group(1)))) {
        tokens.add(new Token(word, stem(word), found.start(), found.end(), ended || depth > 0));
      }
    }
    return tokens;
  }

  /** A full stop after a short word is an abbreviation's, as is one before a small letter. */
  private static boolean endsSentence(String text, int at, List<Token> before) {
    return text.charAt(at) == '?'
        || (text.startsWith(". ", at)
            && at + 2 < text.length()
            && Character.isUpperCase(text.charAt(at + 2))
            && before.get(before.size() - 1).word().length() > 5);
  }

  /** What texts with the same words have in common, whatever their order. */
  static String keyOf(List<Token> tokens) {
    return tokens.size() == 1
        ? tokens.get(0).stem()
        : tokens.stream().map(Token::stem).sorted().collect(Collectors.joining(" "));
  }
}
