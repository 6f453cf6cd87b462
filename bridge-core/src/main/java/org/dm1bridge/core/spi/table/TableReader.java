package org.dm1bridge.core.spi.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.input.RawRows;
import org.dm1bridge.core.internal.input.SheetRows;
import org.dm1bridge.core.internal.input.TextRows;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.jspecify.annotations.Nullable;

/**
 * Streams a table from delimited text or a workbook, however it was saved. Cells are {@linkplain
 * CellText#clean cleaned}, empty rows are passed over, and every row has one cell for each header.
 */
public final class TableReader implements Closeable {
  private static final int ROWS_TO_FIND_HEADER = 30;
  private static final Pattern NOT_A_TABLE =
      Pattern.compile(
          "\\s*+(?:[{<]|\\[\\s*+[\\[{\\]]|%PDF|HEADER RECORD\\*|PK\\p{Cntrl})|[^\0]{0,200}+\0");
  private static final Pattern ROW_NUMBER = Pattern.compile("\\d{1,9}");

  private final InputFile file;
  private final RawRows rows;
  private final Deque<RawRows.Row> ahead = new ArrayDeque<>();
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private List<String> header = List.of();
  private int headerLine;
  private int margin;
  private boolean padded;

  private TableReader(InputFile file, RawRows rows) {
    this.file = file;
    this.rows = rows;
    padded = rows instanceof SheetRows;
  }

  /** Opens a table, whose header is its first row that is not a title. */
  public static TableReader open(InputFile file) throws IOException {
    return open(file, cells -> false);
  }

  /**
   * Opens a table whose header the caller can tell, in case one of its first rows passes the test.
   */
  public static TableReader open(InputFile file, Predicate<List<String>> isHeader)
      throws IOException {
    return open(file, isHeader, null);
  }

  /**
   * Opens a table in whose text a word without quotation marks stands for an empty cell, as NA does
   * in R.
   */
  public static TableReader openWithMissing(InputFile file, String missing) throws IOException {
    return open(file, cells -> false, missing);
  }

  private static TableReader open(
      InputFile file, Predicate<List<String>> isHeader, @Nullable String missing)
      throws IOException {
    TableReader table =
        new TableReader(
            file, SheetRows.isWorkbook(file) ? SheetRows.open(file) : new TextRows(file, missing));
    try {
      table.findHeader(isHeader);
      return table;
    } catch (IOException | RuntimeException e) {
      table.close();
      throw e;
    }
  }

  /**
   * The header by which to recognise a file. It is empty for JSON, XML, binary and empty files, and
   * for prose that cannot be read as a table.
   */
  public static List<String> headerOf(InputFile file) throws IOException {
    return headerOf(file, cells -> false);
  }

  /** The same, for a caller that can tell a header. */
  public static List<String> headerOf(InputFile file, Predicate<List<String>> isHeader)
      throws IOException {
    if (!SheetRows.isWorkbook(file) && NOT_A_TABLE.matcher(file.head()).lookingAt()) {
      return List.of();
    }
    try (TableReader table = open(file, isHeader)) {
      return table.header();
    } catch (BridgeException malformed) {
      if (file.name().matches("(?is).*\\.(csv|tsv|xlsx)(\\.gz|\\[.*)?")) {
        throw malformed;
      }
      return List.of();
    }
  }

  /** Takes a row that ends early to have empty cells, as in a table that was typed by hand. */
  TableReader allowingShortRows() {
    padded = true;
    return this;
  }

  private void findHeader(Predicate<List<String>> isHeader) throws IOException {
    long held = 0;
    while (ahead.size() < ROWS_TO_FIND_HEADER && held < InputLimits.ROW) {
      RawRows.Row row = read();
      if (row == null) {
        break;
      }
      ahead.add(row);
      held += Arrays.stream(row.cells()).mapToLong(String::length).sum();
    }
    List<RawRows.Row> first = List.copyOf(ahead);
    if (first.isEmpty()) {
      return;
    }
    RawRows.Row found =
        first.stream()
            .filter(row -> isHeader.test(Arrays.asList(row.cells())))
            .findFirst()
            .orElseGet(() -> firstBelowTitle(first));
    for (RawRows.Row row = ahead.remove(); !row.equals(found); row = ahead.remove()) {
      file.note(
          Finding.info("title-passed-over", "A line above the table's header was passed over."),
          row.line());
    }
    int end = found.cells().length;
    while (found.cells()[end - 1].isEmpty()) {
      end--;
    }
    while (found.cells()[margin].isEmpty()) {
      margin++;
    }
    headerLine = found.line();
    header = List.of(Arrays.copyOfRange(found.cells(), margin, end));
    for (int i = 0; i < header.size(); i++) {
      columns.putIfAbsent(header.get(i).toLowerCase(Locale.ROOT), i);
    }
  }

  /**
   * A title is at most half as wide as the table, or is narrower and has an empty line under it.
   */
  private static RawRows.Row firstBelowTitle(List<RawRows.Row> rows) {
    int widest = rows.stream().mapToInt(RawRows.Row::filled).max().orElse(0);
    int at = 0;
    while (rows.get(at).filled() < widest) {
      RawRows.Row row = rows.get(at);
      int wider = at + 1;
      while (wider < rows.size() && rows.get(wider).filled() <= row.filled()) {
        wider++;
      }
      boolean setOff =
          wider < rows.size()
              && row.filled() <= 2
              && rows.get(wider).line() > rows.get(wider - 1).line() + 1;
      if (wider == rows.size() || (row.filled() * 2 > widest && !setOff)) {
        break;
      }
      at++;
    }
    return rows.get(at);
  }

  /** The next row that holds anything. */
  private RawRows.@Nullable Row read() throws IOException {
    for (RawRows.Row row = rows.next(); row != null; row = rows.next()) {
      String[] cells = row.cells();
      if (cells.length > InputLimits.COLUMNS) {
        throw file.tooLarge(
            row.line(),
            "this row has more than the limit of "
                + InputLimits.spelt(InputLimits.COLUMNS)
                + " columns. Export fewer fields at a time.");
      }
      boolean filled = false;
      for (int i = 0; i < cells.length; i++) {
        if (!cells[i].isEmpty()) {
          CellText.checkSize(cells[i], file, row.line());
          cells[i] = CellText.clean(cells[i]);
          filled |= !cells[i].isEmpty();
        }
      }
      if (filled) {
        return row;
      }
    }
    return null;
  }

  /** The headers as they are spelt. They may repeat, and one between others may be empty. */
  public List<String> header() {
    return header;
  }

  public int headerLine() {
    return headerLine;
  }

  /** Refuses a table whose columns cannot be told apart by name. */
  public void requireDistinctHeaders() {
    for (int i = 0; i < header.size(); i++) {
      if (!header.get(i).isEmpty()
          && !Objects.equals(columns.get(header.get(i).toLowerCase(Locale.ROOT)), i)) {
        throw file.unreadable(
            headerLine,
            "the column \"" + header.get(i) + "\" is there twice. Remove or rename one.");
      }
    }
  }

  /**
   * The next row, or null at the end.
   *
   * @throws BridgeException if its cells do not line up with the header
   */
  public @Nullable TableRow next() throws IOException {
    RawRows.Row row = ahead.isEmpty() ? read() : ahead.remove();
    if (row == null) {
      return null;
    }
    String[] cells = row.cells();
    int end = margin + header.size();
    if (cells.length < end && !padded) {
      throw ragged(
          row, "The file may be cut off, or a separator or a quotation mark may be missing.");
    }
    for (int i = end; i < cells.length; i++) {
      if (!cells[i].isEmpty()) {
        throw ragged(
            row,
            "Give every column a name, and put quotation marks around a cell that holds the separator.");
      }
    }
    checkMargin(row);
    if (margin > 0 || cells.length != end) {
      String[] fitted = new String[header.size()];
      Arrays.setAll(fitted, i -> margin + i < row.cells().length ? row.cells()[margin + i] : "");
      cells = fitted;
    }
    return new TableRow(file.name(), row.line(), columns, Arrays.asList(cells));
  }

  private void checkMargin(RawRows.Row row) {
    for (int i = 0; i < Math.min(margin, row.cells().length); i++) {
      if (i == 0 && ROW_NUMBER.matcher(row.cells()[i]).matches()) {
        file.note(
            Finding.info(
                "row-numbers-passed-over",
                "The first column has no name, and was taken for row numbers, as R and pandas write them."),
            headerLine);
      } else if (!row.cells()[i].isEmpty()) {
        throw file.unreadable(
            row.line(),
            "column "
                + (i + 1)
                + " has a value, but no name on line "
                + headerLine
                + ". Name the column, or remove it.");
      }
    }
  }

  private BridgeException ragged(RawRows.Row row, String advice) {
    String cells = row.cells().length + (row.cells().length == 1 ? " cell" : " cells");
    String wanted = "the header on line " + headerLine + " has " + (margin + header.size());
    return file.unreadable(row.line(), "this row has " + cells + ", but " + wanted + ". " + advice);
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
