package org.dm1bridge.core.internal.input;

import java.io.IOException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.RewritingReader;

/**
 * Doubles the quotation marks that were typed singly within a quoted cell, as in the HTML of
 * RareLink's dictionary. One that stands where a cell could start is left to fail: it shows that an
 * earlier cell was never closed, and has swallowed the rows between.
 */
final class StrayQuoteReader extends RewritingReader {
  private enum State {
    CELL_START,
    PLAIN,
    QUOTED,
    AFTER_QUOTE
  }

  private final InputFile file;
  private final char delimiter;
  private State state = State.CELL_START;
  private char last;
  private boolean couldOpen;
  private int heldSpaces;
  private int line = 1;
  private boolean noted;

  StrayQuoteReader(InputFile file, char delimiter) throws IOException {
    super(file.reader());
    this.file = file;
    this.delimiter = delimiter;
  }

  @Override
  protected void rewrite(char[] text, int length, StringBuilder out) {
    int copied = 0;
    for (int i = 0; i < length; i++) {
      char c = text[i];
      line += c == '\n' ? 1 : 0;
      if (state == State.AFTER_QUOTE) {
        out.append(text, copied, i - copied);
        copied = i + 1;
        afterQuote(c, out);
      } else if (state == State.QUOTED) {
        if (c == '"') {
          state = State.AFTER_QUOTE;
          couldOpen = last == delimiter || last == '\n' || last == '\r';
        }
        last = c;
      } else if (endsCell(c)) {
        state = State.CELL_START;
      } else if (state == State.CELL_START && !Character.isWhitespace(c)) {
        state = c == '"' ? State.QUOTED : State.PLAIN;
        last = c;
      }
    }
    out.append(text, copied, length - copied);
  }

  private boolean endsCell(char c) {
    return c == delimiter || c == '\n' || c == '\r';
  }

  private void afterQuote(char c, StringBuilder out) {
    if (c == ' ') {
      heldSpaces++;
      return;
    }
    boolean doubled = c == '"' && heldSpaces == 0;
    boolean stray = !doubled && !endsCell(c) && !couldOpen;
    if (stray) {
      out.append('"').append(" ".repeat(heldSpaces));
      if (!noted) {
        noted = true;
        file.note(
            Finding.info(
                "stray-quote",
                "A quoted cell has quotation marks within it that are not doubled. They were read as part of its text."),
            line);
      }
    }
    out.append(c);
    heldSpaces = 0;
    last = c;
    state =
        endsCell(c)
            ? State.CELL_START
            : doubled || (stray && c != '"')
                ? State.QUOTED
                : stray ? State.AFTER_QUOTE : State.PLAIN;
  }
}
