package org.dm1bridge.core.internal.input;

import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an xlsx workbook, streamed. */
public final class SheetRows implements RawRows {
  private static final int ROWS_TO_JUDGE_BY = 30;

  /** The library knows only the spelling "true", and Excel writes 1. */
  private static final Pattern FROM_1904 = Pattern.compile("\\sdate1904\\s*=\\s*[\"']1");

  private final InputFile file;
  private final ReadableWorkbook workbook;
  private final SheetCellFormatter cells;
  private Stream<org.dhatim.fastexcel.reader.Row> stream = Stream.empty();
  private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();

  private SheetRows(InputFile file) throws IOException {
    this.file = file;
    new ZipExtractor(file).unpack(file, null);
    workbook =
        readOrRefuse(
            file, () -> new ReadableWorkbook(file.path().toFile(), new ReadingOptions(true, true)));
    cells =
        new SheetCellFormatter(
            workbook.isDate1904() || FROM_1904.matcher(ZipExtractor.workbookStart(file)).find());
  }

  /** Whether a file is an xlsx workbook, whatever its name. */
  public static boolean isWorkbook(InputFile file) throws IOException {
    return ZipExtractor.contentOf(file) == ZipExtractor.Content.WORKBOOK;
  }

  /** Opens the file's own sheet, else the one with the widest table. */
  public static SheetRows open(InputFile file) throws IOException {
    SheetRows rows = new SheetRows(file);
    try {
      String name = file.sheet();
      if (name == null) {
        name =
            rows.widths().entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
      }
      Optional<Sheet> sheet = rows.workbook.findSheet(name);
      if (sheet.isPresent()) {
        rows.openSheet(sheet.get());
      }
      return rows;
    } catch (IOException | RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  /** The names of the sheets that hold anything. */
  static List<String> sheets(InputFile file) throws IOException {
    try (SheetRows rows = new SheetRows(file)) {
      return List.copyOf(rows.widths().keySet());
    }
  }

  private Map<String, Integer> widths() throws IOException {
    Map<String, Integer> widths = new LinkedHashMap<>();
    for (Sheet sheet : workbook.getSheets().toList()) {
      openSheet(sheet);
      int seen = 0;
      for (Row row = next(); row != null && seen < ROWS_TO_JUDGE_BY; row = next()) {
        if (row.filled() > 0) {
          widths.merge(sheet.getName(), row.filled(), Math::max);
          seen++;
        }
      }
    }
    return widths;
  }

  private void openSheet(Sheet sheet) {
    stream.close();
    stream = readOrRefuse(file, sheet::openStream);
    rows = stream.iterator();
  }

  @Override
  public @Nullable Row next() {
    if (!readOrRefuse(file, rows::hasNext)) {
      return null;
    }
    return readOrRefuse(
        file,
        () -> {
          org.dhatim.fastexcel.reader.Row row = rows.next();
          return new Row(row.getRowNum(), row.stream().map(cells::text).toArray(String[]::new));
        });
  }

  /** The library reports a malformed part with whatever exception its parser meets. */
  private static <T> T readOrRefuse(InputFile file, IOSupplier<T> reading) {
    try {
      return reading.get();
    } catch (IOException | RuntimeException e) {
      throw new BridgeException(
          "unreadable-input",
          file
              + ": the workbook is damaged. Open it in a spreadsheet, and save it again as xlsx or CSV.",
          e);
    }
  }

  @Override
  public void close() throws IOException {
    try (workbook) {
      stream.close();
    }
  }
}
