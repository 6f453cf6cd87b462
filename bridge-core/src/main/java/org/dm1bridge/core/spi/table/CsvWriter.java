package org.dm1bridge.core.spi.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes CSV in which text stays text when a spreadsheet opens it. */
public final class CsvWriter implements Closeable {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d+)?");
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

  private final Appendable out;
  private final CSVPrinter printer;

  /** The printer hands over a quoted cell letter by letter, which a Writer would lock for. */
  private final StringBuilder line = new StringBuilder();

  public CsvWriter(Appendable out) throws IOException {
    this.out = out;
    printer = new CSVPrinter(line, FORMAT);
  }

  /** The cell, with a space before it if a spreadsheet would take it for a formula. */
  public static String asText(String cell) {
    boolean formula = !cell.isEmpty() && "=+-@".indexOf(cell.charAt(0)) >= 0;
    return formula && !NUMBER.matcher(cell).matches() ? " " + cell : cell;
  }

  /** Writes a row of text and numbers. */
  public void row(List<String> cells) throws IOException {
    for (String cell : cells) {
      printer.print(asText(cell));
    }
    printer.println();
    endLine();
  }

  /** Writes a row as it is, for a caller that has coded values and guarded its text itself. */
  public void rawRow(List<String> cells) throws IOException {
    printer.printRecord(cells);
    endLine();
  }

  private void endLine() throws IOException {
    out.append(line);
    line.setLength(0);
  }

  @Override
  public void close() throws IOException {
    if (out instanceof Closeable file) {
      file.close();
    }
  }
}
