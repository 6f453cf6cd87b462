package org.dm1bridge.redcap.internal.odm;

import java.io.Reader;
import org.dm1bridge.core.spi.io.RewritingReader;

/**
 * Escapes the line breaks and tabs that REDCap writes bare in attributes, where a parser would make
 * spaces of them. Each line break is put back after its attribute, so line numbers stay true.
 */
final class AttributeEscaper extends RewritingReader {
  private enum State {
    TEXT,
    AFTER_BRACKET,
    DECLARATION,
    TAG,
    ATTRIBUTE,
    VERBATIM
  }

  private State state = State.TEXT;

  /** What ends the current part: an attribute's quotation mark, or the ] or - before a >. */
  private char closer;

  private char last;
  private char beforeLast;
  private int owedLines;

  AttributeEscaper(Reader in) {
    super(in);
  }

  @Override
  protected void rewrite(char[] text, int length, StringBuilder ready) {
    for (int i = 0; i < length; i++) {
      // REDCap also passes on the control characters of pasted text, which XML forbids.
      char c = text[i] < ' ' && "\t\n\r".indexOf(text[i]) < 0 ? ' ' : text[i];
      if (state == State.ATTRIBUTE) {
        inAttribute(c, ready);
      } else {
        state = after(c);
        ready.append(c);
      }
      beforeLast = last;
      last = c;
    }
  }

  private State after(char c) {
    return switch (state) {
      case TEXT -> c == '<' ? State.AFTER_BRACKET : State.TEXT;
      case AFTER_BRACKET -> c == '!' ? State.DECLARATION : State.TAG;
      case DECLARATION -> {
        closer = c == '[' ? ']' : '-';
        yield State.VERBATIM;
      }
      case VERBATIM ->
          c == '>' && last == closer && beforeLast == closer ? State.TEXT : State.VERBATIM;
      case TAG, ATTRIBUTE -> {
        closer = c;
        yield c == '>' ? State.TEXT : c == '"' || c == '\'' ? State.ATTRIBUTE : State.TAG;
      }
    };
  }

  private void inAttribute(char c, StringBuilder ready) {
    if (c == closer) {
      ready.append(c).append("\n".repeat(owedLines));
      owedLines = 0;
      state = State.TAG;
    } else if (c == '\t') {
      ready.append("&#9;");
    } else if (c == '\r' || (c == '\n' && last != '\r')) {
      ready.append("&#10;");
      owedLines++;
    } else if (c != '\n') {
      ready.append(c);
    }
  }
}
