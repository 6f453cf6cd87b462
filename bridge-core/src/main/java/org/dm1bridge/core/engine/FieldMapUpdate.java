package org.dm1bridge.core.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.ChoiceCodes;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;

/**
 * A field map that a person has edited, with what a new draft adds to it. It works on the file's
 * cells, so that other columns and even mistakes stay as they are.
 */
public final class FieldMapUpdate {
  private static final String BYTE_ORDER_MARK = "\ufeff";

  private final List<String> header;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> news = new ArrayList<>();
  private final String preamble;
  private final CSVFormat format;
  private boolean changed;

  /**
   * Reads the file.
   *
   * @throws BridgeException if it is not a field map in delimited text
   */
  public FieldMapUpdate(InputFile file) throws IOException {
    if (!file.isPlain()
        || file.head().startsWith("PK")
        || !FieldMapFiles.isHeader(TableReader.headerOf(file))) {
      throw new BridgeException(
          "output-refused",
          file.path()
              + " is not a field map in CSV, so it is not replaced. Name another file with --out.");
    }
    int headerLine;
    try (TableReader table = TableReader.open(file)) {
      header = new ArrayList<>(table.header());
      headerLine = table.headerLine();
    }
    Tables.read(file).forEach(row -> rows.add(new ArrayList<>(row.cells())));
    StringWriter whole = new StringWriter();
    try (Reader reader = file.reader()) {
      reader.transferTo(whole);
    }
    String text = whole.toString();
    String end = text.contains("\r\n") ? "\r\n" : "\n";
    List<String> lines = text.lines().limit(headerLine).toList();
    // A spreadsheet that saved another character set needs the mark to read UTF-8.
    boolean marked = !Arrays.equals(text.getBytes(UTF_8), Files.readAllBytes(file.path()));
    preamble =
        (marked ? BYTE_ORDER_MARK : "")
            + lines.stream()
                .limit(lines.size() - 1L)
                .map(line -> line + end)
                .collect(Collectors.joining());
    String names = lines.get(lines.size() - 1);
    char delimiter =
        Stream.of(',', ';', '\t')
            .max(Comparator.comparingLong(sign -> names.chars().filter(c -> c == sign).count()))
            .orElseThrow();
    format = CSVFormat.RFC4180.builder().setDelimiter(delimiter).setRecordSeparator(end).get();
  }

  /**
   * Adds the draft's new fields, each after the one before it, and the new choices of the others.
   */
  public void merge(FieldMap draft) {
    Map<String, List<String>> byName = new HashMap<>();
    Map<String, List<String>> lastOfField = new LinkedHashMap<>();
    for (List<String> row : rows) {
      String name = get(row, "field").toLowerCase(Locale.ROOT);
      byName.putIfAbsent(name, row);
      lastOfField.put(draft.rowOf(name) != null ? name : fieldOf(name), row);
    }
    List<String> added = new ArrayList<>();
    int next = 0;
    for (FieldMapping drafted : draft.rows()) {
      List<String> same = byName.get(drafted.field());
      List<String> last =
          lastOfField.getOrDefault(drafted.field(), lastOfField.get(fieldOf(drafted.field())));
      if (same != null) {
        addChoices(same, drafted);
      }
      if (last != null) {
        next = rows.indexOf(last) + 1;
      } else {
        rows.add(next++, rowOf(drafted));
        added.add(drafted.field());
      }
    }
    Set<String> present =
        draft.rows().stream()
            .flatMap(row -> Stream.of(row.field(), fieldOf(row.field())))
            .collect(Collectors.toSet());
    List<String> gone =
        lastOfField.keySet().stream()
            .filter(name -> !name.isEmpty() && !present.contains(name))
            .toList();
    if (!added.isEmpty()) {
      news.add(
          "Added " + Plural.counted(added.size(), "row") + ": " + Names.someOf(added, 20) + ".");
    }
    if (!gone.isEmpty()) {
      news.add(
          "These fields are gone from the dictionary, or hold no data. Delete or rename their rows: "
              + String.join(", ", gone)
              + ".");
    }
  }

  /** The checkbox whose box a name is, or else the name. */
  private static String fieldOf(String name) {
    return name.split("___", 2)[0];
  }

  private void addChoices(List<String> row, FieldMapping drafted) {
    List<String> now = ChoiceCodes.in(drafted.note());
    List<String> before = ChoiceCodes.in(get(row, "note"));
    if (get(row, "target").isEmpty()) {
      return;
    }
    Set<String> listed =
        Arrays.stream(get(row, "choices").split("\\|", -1))
            .map(pair -> pair.split("=", 2)[0].strip())
            .collect(Collectors.toSet());
    boolean sameTarget =
        get(row, "target").replace(" ", "").equalsIgnoreCase(targetOf(drafted).replace(" ", ""));
    if (now == null || before == null) {
      List<String> lacking =
          drafted.choices().keySet().stream().filter(code -> !listed.contains(code)).toList();
      if (sameTarget && !lacking.isEmpty()) {
        news.add(
            drafted.field()
                + ": your row was left as it is. The draft also has "
                + pairs(drafted, lacking)
                + ".");
      }
      return;
    }
    List<String> fresh =
        now.stream().filter(code -> !before.contains(code) && !listed.contains(code)).toList();
    if (fresh.isEmpty()) {
      return;
    }
    String terms = sameTarget ? pairs(drafted, fresh) : "";
    if (!terms.isEmpty()) {
      set(
          row,
          "choices",
          get(row, "choices").isEmpty() ? terms : get(row, "choices") + " | " + terms);
    }
    set(row, "note", ChoiceCodes.with(get(row, "note"), now));
    news.add(
        drafted.field()
            + " has new choices: "
            + String.join(", ", fresh)
            + ". "
            + (terms.isEmpty() ? "Check whether they need terms." : "Added " + terms + "."));
  }

  private static String pairs(FieldMapping row, Collection<String> codes) {
    return codes.stream()
        .filter(row.choices()::containsKey)
        .map(code -> code + "=" + row.choices().get(code))
        .collect(Collectors.joining(" | "));
  }

  private static String targetOf(FieldMapping row) {
    return row.targets().stream().map(Object::toString).collect(Collectors.joining("; "));
  }

  private List<String> rowOf(FieldMapping drafted) {
    List<String> row = new ArrayList<>();
    set(row, "field", drafted.field());
    set(row, "target", targetOf(drafted));
    set(row, "unit", drafted.unit());
    set(row, "choices", pairs(drafted, drafted.choices().keySet()));
    set(row, "basis", drafted.targets().isEmpty() ? "" : drafted.basis().toString());
    set(row, "note", drafted.note());
    if (!drafted.fixed().isEmpty()) {
      set(row, FieldMapFile.FIXED, FieldMapFile.spelling(drafted.fixed()));
    }
    return row;
  }

  private int column(String name) {
    return header.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList().indexOf(name);
  }

  private String get(List<String> row, String name) {
    int column = column(name);
    return column < 0 || column >= row.size() ? "" : row.get(column);
  }

  private void set(List<String> row, String name, String text) {
    if (text.isEmpty()) {
      return;
    }
    if (column(name) < 0) {
      header.add(name);
    }
    pad(row).set(column(name), text);
    changed = true;
  }

  private List<String> pad(List<String> row) {
    row.addAll(Collections.nCopies(header.size() - row.size(), ""));
    return row;
  }

  public boolean isChanged() {
    return changed;
  }

  /** What the merge did and found, a sentence or two each. */
  public List<String> news() {
    return news;
  }

  /** The file's new text, with its own separator and line ends. */
  public String text() throws IOException {
    StringBuilder text = new StringBuilder(preamble);
    try (CSVPrinter csv = new CSVPrinter(text, format)) {
      csv.printRecord(header);
      for (List<String> row : rows) {
        csv.printRecord(pad(row).stream().map(CsvWriter::asText));
      }
    }
    return text.toString();
  }
}
