package org.dm1bridge.core.internal.identifier;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Splits a label, a field name or a value into lower-case words without accents or digits. */
final class LabelTokenizer {
  private static final int LONGEST_TEXT = 600;
  private static final String CLAUSE_MARKS = "()[]{},;:?!|、。・–—";

  /** An optional ending, as in Né(e) or Patient(in), and REDCap's piping. */
  private static final Pattern NOISE =
      Pattern.compile("(?<=\\p{L})\\(\\p{Ll}{1,2}\\)|\\[[a-z0-9]++_\\w++]|\\{\\w++}");

  /** A word, with whether it began with a capital. */
  record Token(String text, int clause, boolean capital) {}

  private final List<Token> tokens = new ArrayList<>();
  private final StringBuilder word = new StringBuilder();
  private int clause;
  private boolean capital;

  private LabelTokenizer() {}

  static List<Token> of(String text) {
    String start = text.substring(0, Math.min(text.length(), LONGEST_TEXT));
    if (start.indexOf('(') >= 0 || start.indexOf('[') >= 0 || start.indexOf('{') >= 0) {
      start = NOISE.matcher(start).replaceAll("");
    }
    return new LabelTokenizer()
        .cut(Normalizer.normalize(start.replace('°', 'o'), Normalizer.Form.NFKD));
  }

  /** Whether a character is of a script that puts no spaces between words. */
  static boolean isUnspaced(char c) {
    return c >= '\u3005' && c <= '\u9FFF';
  }

  private List<Token> cut(String text) {
    char last = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.getType(c) == Character.NON_SPACING_MARK) {
        continue;
      }
      char next = i + 1 < text.length() ? text.charAt(i + 1) : ' ';
      if (Character.isLetter(c)) {
        boolean hump = Character.isUpperCase(c) && Character.isLowerCase(last);
        if (hump || isUnspaced(c) != isUnspaced(last)) {
          endWord();
        }
        capital = word.isEmpty() ? Character.isUpperCase(c) : capital;
        append(Character.toLowerCase(c));
      } else {
        endWord();
        if (c == '#' || c == '〒') {
          tokens.add(new Token(String.valueOf(c), clause, false));
        } else if (CLAUSE_MARKS.indexOf(c) >= 0 || (c == '-' && last == ' ' && next == ' ')) {
          clause++;
        }
      }
      last = c;
    }
    endWord();
    return tokens;
  }

  /** Spells out the letters that Unicode does not take apart. */
  private void append(char c) {
    switch (c) {
      case 'ß' -> word.append("ss");
      case 'æ' -> word.append("ae");
      case 'œ' -> word.append("oe");
      case 'þ' -> word.append("th");
      case 'ø' -> word.append('o');
      case 'ð' -> word.append('d');
      case 'ł' -> word.append('l');
      default -> word.append(c);
    }
  }

  private void endWord() {
    if (!word.isEmpty()) {
      tokens.add(new Token(word.toString(), clause, capital));
      word.setLength(0);
    }
  }
}
