package org.dm1bridge.app.service.setup.coding;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.setup.coding.OpenTermFinder.OpenTerm;
import org.dm1bridge.cdisc.CodingFile;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/** The filled-in rows of a coding table, each under what it codes. */
record CodingSheet(CodingKind kind, Map<String, TableRow> rows) {
  private static final int MOST_MISTAKES = 10;
  private static final Pattern MEDDRA_CODE = Pattern.compile("|\\d{8}");
  private static final Pattern ROUNDED_NUMBER = Pattern.compile("\\d[.,]?\\d*E\\+\\d+");

  /**
   * Reads a table as people save it. Rows that nobody filled in are passed over.
   *
   * @throws BridgeException with a line for each mistake
   */
  static CodingSheet read(CodingKind kind, InputFile file) {
    List<TableRow> all = kind == CodingKind.LABELS ? Tables.read(file) : CodingFile.read(file);
    Map<String, TableRow> rows = new LinkedHashMap<>();
    List<String> mistakes = new ArrayList<>();
    for (TableRow row : all) {
      String mistake = mistakeIn(kind, row);
      TableRow earlier =
          mistake == null && !row.get(kind.answer()).isEmpty()
              ? rows.putIfAbsent(keyOf(row), row)
              : null;
      if (earlier != null && !answersOf(kind, earlier).equals(answersOf(kind, row))) {
        mistake =
            "line " + earlier.line() + " has the same term, coded differently. Keep one of them.";
      }
      if (mistake != null && mistakes.size() < MOST_MISTAKES) {
        mistakes.add("Line " + row.line() + ": " + mistake);
      }
    }
    if (!mistakes.isEmpty()) {
      throw new BridgeException("table-mistake", String.join("\n", mistakes));
    }
    return new CodingSheet(kind, rows);
  }

  private static @Nullable String mistakeIn(CodingKind kind, TableRow row) {
    for (CodingKind other : CodingKind.values()) {
      if (other.answers().stream()
          .anyMatch(column -> !kind.answers().contains(column) && !row.get(column).isEmpty())) {
        return "this looks like a row of the table for " + other.title() + ". Upload it there.";
      }
    }
    if (row.get(kind.answer()).isEmpty()) {
      return String.join("", answersOf(kind, row)).isEmpty()
          ? null
          : "fill in the column " + kind.answer() + " too.";
    }
    if (kind.keys().stream()
        .allMatch(column -> column.equals("system") || row.get(column).isEmpty())) {
      return "the row does not say which term or code it is for.";
    }
    if (ROUNDED_NUMBER.matcher(row.get("code")).matches()) {
      return "the spreadsheet has rounded this code. Download the table again, and open its column code as text.";
    }
    return kind != CodingKind.MEDDRA
        ? null
        : kind.answers().stream()
            .filter(
                column -> column.endsWith("cd") && !MEDDRA_CODE.matcher(row.get(column)).matches())
            .map(column -> column + " must be a MedDRA code, which has eight digits.")
            .findFirst()
            .orElse(null);
  }

  private static List<String> answersOf(CodingKind kind, TableRow row) {
    return kind.answers().stream().map(row::get).toList();
  }

  private static String keyOf(TableRow row) {
    return row.get("term").isEmpty()
        ? keyOf(row.get("system"), row.get("code"))
        : keyOf("", row.get("term"));
  }

  /** As in a conversion, case, accents and spaces do not tell terms apart. */
  static String keyOf(String system, String text) {
    return StringUtils.normalizeSpace(system + " " + Ascii.of(text)).toUpperCase(Locale.ROOT);
  }

  /** The lines of those of another sheet's rows that this one codes differently. */
  List<String> contradictedBy(CodingSheet newer) {
    return newer.rows.entrySet().stream()
        .filter(
            row ->
                rows.containsKey(row.getKey())
                    && !answersOf(kind, rows.get(row.getKey()))
                        .equals(answersOf(kind, row.getValue())))
        .map(row -> Integer.toString(row.getValue().line()))
        .toList();
  }

  /** The project's table: these rows with another sheet's over them, and no further column. */
  String with(CodingSheet newer) throws IOException {
    Map<String, TableRow> merged = new TreeMap<>(rows);
    merged.putAll(newer.rows);
    StringBuilder text = new StringBuilder();
    try (CsvWriter csv = new CsvWriter(text)) {
      csv.row(kind.columns());
      for (TableRow row : merged.values()) {
        csv.row(kind.columns().stream().map(row::get).toList());
      }
    }
    return text.toString();
  }

  /** The table to fill in. It starts with the mark by which Excel knows UTF-8. */
  static String blank(CodingKind kind, List<OpenTerm> terms) throws IOException {
    StringBuilder text = new StringBuilder("\ufeff");
    try (CsvWriter csv = new CsvWriter(text)) {
      csv.row(
          Stream.concat(
                  Stream.of("rows", kind == CodingKind.LABELS ? "system" : "term", "code")
                      .limit(kind == CodingKind.LABELS ? 3 : 2),
                  kind.answers().stream())
              .toList());
      for (OpenTerm term : terms) {
        List<String> cells = new ArrayList<>(List.of(Long.toString(term.rows())));
        cells.addAll(
            kind == CodingKind.LABELS ? List.of(term.system(), term.text()) : List.of(term.text()));
        cells.addAll(Collections.nCopies(kind.answers().size(), ""));
        csv.row(cells);
      }
    }
    return text.toString();
  }
}
