package org.dm1bridge.core.tabular.path;

import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.TableMistakes;

/**
 * A cursor over the text of a path or condition. Mistakes are {@link BridgeException}s that say
 * where.
 */
public final class Tokenizer {
  private static final int LONGEST = 4000;
  private static final int DEEPEST = 32;

  private final String text;
  private int at;
  private int depth;

  public Tokenizer(String text) {
    if (text.length() > LONGEST) {
      throw TableMistakes.of("this is longer than the limit of " + LONGEST + " characters.");
    }
    // Spreadsheets and word processors curl the quotes that people type.
    this.text = text.replace('‘', '\'').replace('’', '\'').replace('“', '"').replace('”', '"');
  }

  /** Whether the next thing is this sign or whole word. */
  boolean sees(String expected) {
    skipSpaces();
    int end = at + expected.length();
    return text.startsWith(expected, at)
        && !(isWordPart(expected.charAt(expected.length() - 1))
            && end < text.length()
            && isWordPart(text.charAt(end)));
  }

  /** Moves past this sign or whole word, if it is next. */
  public boolean takes(String expected) {
    boolean seen = sees(expected);
    at += seen ? expected.length() : 0;
    return seen;
  }

  public void expect(String expected) {
    if (!takes(expected)) {
      throw expected("\"" + expected + "\"");
    }
  }

  /** The next name or number. */
  public String word() {
    skipSpaces();
    int start = at;
    while (at < text.length() && isWordPart(text.charAt(at))) {
      at++;
    }
    if (at == start) {
      throw expected("a name");
    }
    return text.substring(start, at);
  }

  /** The next value: quoted text, {@code %name}, or a bare word or whole number. */
  public String value() {
    skipSpaces();
    if (!sees("'") && !sees("\"")) {
      return (takes("%") ? "%" : "") + word();
    }
    int end = text.indexOf(text.charAt(at), at + 1);
    if (end < 0) {
      throw expected("a quote that is closed");
    }
    String quoted = text.substring(at + 1, end);
    at = end + 1;
    return quoted;
  }

  /** Parses terms with "and" and "or" between them, of which "and" binds more tightly. */
  public <T> T logical(Supplier<T> term, BinaryOperator<T> and, BinaryOperator<T> or) {
    return joined("or", () -> joined("and", term, and), or);
  }

  private <T> T joined(String word, Supplier<T> part, BinaryOperator<T> join) {
    T all = part.get();
    while (takes(word)) {
      all = join.apply(all, part.get());
    }
    return all;
  }

  /** Parses something within brackets, whose opening one has been taken. */
  public <T> T nested(Supplier<T> inner) {
    if (++depth > DEEPEST) {
      throw TableMistakes.of("brackets are nested deeper than the limit of " + DEEPEST + ".");
    }
    T result = inner.get();
    depth--;
    expect(")");
    return result;
  }

  int position() {
    return at;
  }

  /** The text between a position and the cursor. */
  String since(int position) {
    return text.substring(position, at).strip();
  }

  public void expectEnd() {
    skipSpaces();
    if (at < text.length()) {
      throw expected("the end");
    }
  }

  /** The mistake that something else is next. */
  BridgeException expected(String what) {
    return TableMistakes.of(
        "expected " + what + " at character " + (at + 1) + " of \"" + text + "\".");
  }

  private void skipSpaces() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  private static boolean isWordPart(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '-';
  }
}
