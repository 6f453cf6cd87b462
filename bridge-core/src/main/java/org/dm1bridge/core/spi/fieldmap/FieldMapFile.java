package org.dm1bridge.core.spi.fieldmap;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.spi.text.Names;

/** Reads and writes {@code fields.csv}. */
public final class FieldMapFile {
  public static final String NAME = "fields.csv";
  public static final List<String> HEADER =
      List.of("field", "target", "unit", "choices", "basis", "note");

  /** The one column that a map need not have. */
  public static final String FIXED = "fixed";

  private FieldMapFile() {}

  /** The rows that can be read. The map lists the mistakes of the others. */
  public static FieldMap read(InputFile file) {
    TableMistakes mistakes = new TableMistakes();
    List<FieldMapping> rows = new ArrayList<>();
    Map<String, Integer> lines = new HashMap<>();
    for (TableRow row : Tables.read(file)) {
      mistakes.collect(
          () -> {
            FieldMapping mapping = mappingOf(row);
            Integer first = lines.putIfAbsent(mapping.field(), row.line());
            if (first != null) {
              throw row.mistake(
                  "field",
                  "%s has a row on line %s too. Put its targets in one row, with ; between them."
                      .formatted(mapping.field(), first));
            }
            rows.add(mapping);
          });
    }
    return new FieldMap(file.name(), rows, mistakes.all());
  }

  private static FieldMapping mappingOf(TableRow row) {
    if (row.get("field").isEmpty()) {
      throw row.mistake("field", "Name the field that this row is about.");
    }
    String basis = row.get("basis");
    return new FieldMapping(
        row.get("field").toLowerCase(Locale.ROOT),
        TableMistakes.inCell(row, "target", () -> FieldTarget.parse(row.get("target"))),
        row.get("unit"),
        TableMistakes.inCell(row, "choices", () -> pairsOf(row.get("choices"), "1=M | 2=F")),
        TableMistakes.inCell(row, FIXED, () -> fixedOf(row.get(FIXED))),
        basis.isEmpty()
            ? Basis.CONFIRMED
            : TableMistakes.inCell(
                row,
                "basis",
                () -> Names.choose("basis", basis, List.of(Basis.values()), Basis::toString)),
        row.get("note"),
        row.line());
  }

  private static Map<String, String> fixedOf(String cell) {
    Map<String, String> fixed = new LinkedHashMap<>();
    pairsOf(cell, "LBSPEC=URINE")
        .forEach((name, value) -> fixed.put(name.toUpperCase(Locale.ROOT), value));
    return Collections.unmodifiableMap(fixed);
  }

  /** Pairs as they stand in the columns choices and fixed. */
  public static String spelling(Map<String, String> pairs) {
    return pairs.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + pair.getValue())
        .collect(Collectors.joining(" | "));
  }

  private static Map<String, String> pairsOf(String cell, String example) {
    Map<String, String> choices = new LinkedHashMap<>();
    for (String pair : cell.split("\\|", -1)) {
      int sign = pair.indexOf('=');
      if (sign >= 0) {
        String code = pair.substring(0, sign).strip();
        if (choices.put(code, pair.substring(sign + 1).strip()) != null) {
          throw TableMistakes.of(code + " is listed twice.");
        }
      } else if (!pair.isBlank()) {
        throw TableMistakes.of(
            "\"" + pair.strip() + "\" has no =. Write it as in " + example + ".");
      }
    }
    return Collections.unmodifiableMap(choices);
  }

  /** The map as CSV, which reads back as the same map. */
  public static String write(FieldMap map) throws IOException {
    StringBuilder text = new StringBuilder();
    try (CsvWriter csv = new CsvWriter(text)) {
      boolean fixes = map.rows().stream().anyMatch(row -> !row.fixed().isEmpty());
      int width = HEADER.size() + (fixes ? 1 : 0);
      csv.row(Stream.concat(HEADER.stream(), Stream.of(FIXED)).limit(width).toList());
      for (FieldMapping row : map.rows()) {
        csv.row(
            List.of(
                    row.field(),
                    row.targets().stream().map(Object::toString).collect(Collectors.joining("; ")),
                    row.unit(),
                    spelling(row.choices()),
                    row.targets().isEmpty() ? "" : row.basis().toString(),
                    row.note(),
                    spelling(row.fixed()))
                .subList(0, width));
      }
    }
    return text.toString();
  }
}
