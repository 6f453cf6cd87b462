package org.dm1bridge.core.engine;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.table.CsvWriter;

/**
 * The text of a field map, for changing single rows. It works on cells, so that other columns,
 * people's notes and even mistakes stay as they are. A row is its non-empty cells by header, in
 * lower case.
 */
public final class FieldMapCells {
  private static final String FIELD = "field";
  private static final Pattern HEADER = Pattern.compile("(?i)(?=.*\\bfield\\b).*\\btarget\\b.*");

  private final String preamble;
  private final CSVFormat format;
  private final List<String> header = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private final Map<String, List<List<String>>> byField = new LinkedHashMap<>();
  private final Map<Integer, String> fieldsByLine = new HashMap<>();

  /** Reads a map's text. An empty text is a map without rows. */
  public FieldMapCells(String file) throws IOException {
    String whole = file.isBlank() ? String.join(",", FieldMapFile.HEADER) + "\n" : file;
    String names =
        whole
            .lines()
            .filter(line -> HEADER.matcher(line).matches())
            .findFirst()
            .orElseThrow(
                () -> new BridgeException("unreadable-input", "fields.csv is not a field map."));
    int start = whole.indexOf(names) + (names.startsWith("\ufeff") ? 1 : 0);
    preamble = whole.substring(0, start);
    char delimiter =
        Stream.of(',', ';', '\t')
            .max(Comparator.comparingInt(sign -> StringUtils.countMatches(names, sign)))
            .orElseThrow();
    format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setRecordSeparator(whole.contains("\r\n") ? "\r\n" : "\n")
            .setTrailingData(true)
            .setLenientEof(true)
            .get();

    int before = StringUtils.countMatches(preamble, '\n');
    try (CSVParser parser = CSVParser.parse(whole.substring(start), format)) {
      int line = before + 1;
      for (CSVRecord record : parser) {
        List<String> cells = new ArrayList<>(record.toList());
        if (header.isEmpty()) {
          header.addAll(cells);
        } else if (!cells.stream().allMatch(String::isBlank)) {
          String field = cellsOf(cells).getOrDefault(FIELD, "").toLowerCase(Locale.ROOT);
          add(field, cells);
          fieldsByLine.put(line, field);
        }
        line = before + (int) parser.getCurrentLineNumber() + 1;
      }
    }
  }

  private void add(String field, List<String> cells) {
    rows.add(cells);
    byField.computeIfAbsent(field, first -> new ArrayList<>(1)).add(cells);
  }

  /** The names that have a row, in order. */
  public Set<String> fields() {
    return Collections.unmodifiableSet(byField.keySet());
  }

  /** The field of the row that started on this line of the text that was read, or "". */
  public String fieldOn(int line) {
    return fieldsByLine.getOrDefault(line, "");
  }

  /** A copy of a field's first row without its name, which is empty if it has none. */
  public Map<String, String> row(String field) {
    List<List<String>> own = byField.get(field);
    Map<String, String> row = own == null ? new HashMap<>() : cellsOf(own.get(0));
    row.remove(FIELD);
    return row;
  }

  private Map<String, String> cellsOf(List<String> cells) {
    Map<String, String> row = new HashMap<>();
    for (int i = 0; i < Math.min(cells.size(), header.size()); i++) {
      if (!cells.get(i).isBlank() && !header.get(i).isBlank()) {
        row.putIfAbsent(keyOf(header.get(i)), cells.get(i).strip());
      }
    }
    return row;
  }

  private static String keyOf(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** Makes this the field's only row. */
  public void put(String field, Map<String, String> row) {
    if (!byField.containsKey(field)) {
      add(field, new ArrayList<>());
    }
    List<List<String>> own = Objects.requireNonNull(byField.get(field));
    drop(own.subList(1, own.size()));

    new TreeMap<>(row)
        .forEach(
            (name, text) -> {
              if (!text.isEmpty() && header.stream().noneMatch(one -> keyOf(one).equals(name))) {
                header.add(name);
              }
            });
    List<String> cells = pad(own.get(0));
    Set<String> written = new HashSet<>();
    for (int i = 0; i < header.size(); i++) {
      String name = keyOf(header.get(i));
      if (!name.isEmpty() && written.add(name)) {
        cells.set(i, name.equals(FIELD) ? field : row.getOrDefault(name, ""));
      }
    }
  }

  public void remove(String field) {
    drop(Objects.requireNonNullElseGet(byField.remove(field), ArrayList::new));
  }

  private void drop(List<List<String>> unwanted) {
    unwanted.forEach(cells -> rows.remove(rows.lastIndexOf(cells)));
    unwanted.clear();
  }

  private List<String> pad(List<String> cells) {
    cells.addAll(Collections.nCopies(Math.max(0, header.size() - cells.size()), ""));
    return cells;
  }

  /** The text, with its own separator and line ends. */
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
