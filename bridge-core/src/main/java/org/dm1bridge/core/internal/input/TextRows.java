package org.dm1bridge.core.internal.input;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.apache.commons.io.input.ProxyReader;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.tabular.route.Row;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
public final class TextRows implements RawRows {
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([^\r\n\"])\"?[,;\t]*[\r\n]");
  private static final Pattern FIRST_LINE_ENDS_IN_CR = Pattern.compile("[^\r\n]*+\r");

  private final InputFile file;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final boolean foreignLineEnds;
  private int line = 1;
  private long charsInRow;

  public TextRows(InputFile file) throws IOException {
    this(file, null);
  }

  /** Reads a cell as empty if it is this word without quotation marks. */
  public TextRows(InputFile file, @Nullable String missing) throws IOException {
    this.file = file;
    String head = file.head();
    Matcher declared = SEPARATOR_LINE.matcher(head);
    boolean isDeclared = declared.lookingAt();
    foreignLineEnds = FIRST_LINE_ENDS_IN_CR.matcher(head).lookingAt();
    char delimiter = isDeclared ? declared.group(1).charAt(0) : DelimiterDetector.of(head);
    parser =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(true)
            .setNullString(missing)
            .setQuoteMode(missing == null ? null : QuoteMode.ALL_NON_NULL)
            .get()
            .parse(new RowLimitReader(new StrayQuoteReader(file, delimiter)));
    records = parser.iterator();
    if (isDeclared) {
      next();
    }
  }

  @Override
  public @Nullable Row next() throws IOException {
    line = (int) parser.getCurrentLineNumber() + 1;
    charsInRow = 0;
    try {
      if (!records.hasNext()) {
        return null;
      }
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException malformed)) {
        throw e;
      }
      throw file.unreadable(
          line,
          String.valueOf(malformed.getMessage()).contains("EOF")
              ? "a quotation mark in this row is never closed. The file may be cut off: export it again."
              : "a quoted cell in this row is not closed, or goes on after its closing quotation mark. Within a quoted cell, write a quotation mark twice.");
    }
    String[] cells = records.next().values();
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Objects.requireNonNullElse(cells[i], "");
    }
    // What changed the line ends of the file changed those within its cells too.
    if (foreignLineEnds && parser.getCurrentLineNumber() > line) {
      Arrays.setAll(cells, i -> cells[i].replace("\r\n", "\n").replace('\r', '\n'));
    }
    return new Row(line, cells);
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** Stops the parser before it has gathered a row that would not fit in memory. */
  private final class RowLimitReader extends ProxyReader {
    RowLimitReader(Reader text) {
      super(text);
    }

    @Override
    protected void afterRead(int count) {
      charsInRow += count;
      if (charsInRow > InputLimits.ROW) {
        throw file.tooLarge(
            line,
            "this row is longer than the limit of "
                + InputLimits.spelt(InputLimits.ROW)
                + " characters. Look for a quotation mark that is not closed.");
      }
    }
  }
}
