package org.dm1bridge.cdisc.internal.dataset;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.store.Rows;

/**
 * Decides for a study's tables together whether an NA without quotation marks is R's missing value
 * or a term, and reads them so.
 */
public final class NaReading {
  private static final String NA = "NA";
  private static final int ROWS_TO_JUDGE = 1_000;
  private static final Pattern QUOTED_TEXT = Pattern.compile("\"[^\r\n]*+[\r\n]++[^\r\n\"]*+\"");
  private static final Pattern NEVER_A_TERM =
      Pattern.compile("\\w*(DTC|DY|STRESN|DOSE|STNRLO|STNRHI)|VISITNUM|AGE");

  /** What a file's first rows show of how its writer spells a missing value. */
  private enum Spelling {
    /** It quotes its text, or at least the term "NA". */
    QUOTES,
    /** It has NA for a date or a number, and no empty cell. */
    BARE_NA,
    EMPTY_CELLS,
    UNKNOWN
  }

  private record Evidence(Spelling spelling, boolean hasBareNa) {}

  private final IdentityHashMap<InputFile, Evidence> files = new IdentityHashMap<>();
  private final Map<String, List<String>> terms = new HashMap<>();
  private final boolean mostlyFromR;
  private final Run run;

  /** Judges the tables of one study. */
  public NaReading(List<InputFile> tables, Run run) throws IOException {
    this.run = run;
    int fromR = 0;
    int others = 0;
    for (InputFile file : tables) {
      Evidence found = evidenceIn(file);
      files.put(file, found);
      if (found.spelling == Spelling.EMPTY_CELLS) {
        others++;
      } else if (found.spelling != Spelling.UNKNOWN && found.hasBareNa) {
        fromR++;
      }
    }
    mostlyFromR = fromR > 0 && fromR >= others;
    for (TableRow row : run.mappings().rows("cdisc/lookup/na-terms.csv")) {
      terms.putIfAbsent(row.get("variable"), List.of(StringUtils.split(row.get("unless"))));
    }
  }

  /** Whether a table that is read by itself has NA for what is missing. */
  static boolean isMissingIn(InputFile file) throws IOException {
    Spelling spelling = evidenceIn(file).spelling;
    return spelling == Spelling.QUOTES || spelling == Spelling.BARE_NA;
  }

  private static Evidence evidenceIn(InputFile file) throws IOException {
    boolean quotes = file.sheet() == null && QUOTED_TEXT.matcher(file.head()).lookingAt();
    boolean bare = false;
    boolean noTerm = false;
    boolean empty = false;
    boolean quotedNa = false;
    try (TableReader written = TableReader.open(file);
        TableReader blanked = TableReader.openWithMissing(file, NA)) {
      List<String> names = written.header();
      for (int count = 0; count < ROWS_TO_JUDGE; count++) {
        TableRow row = written.next();
        TableRow other = blanked.next();
        if (row == null || other == null) {
          break;
        }
        for (int i = 0; i < names.size(); i++) {
          empty |= row.cells().get(i).isEmpty();
          if (row.cells().get(i).equals(NA) && other.cells().get(i).isEmpty()) {
            bare = true;
            noTerm =
                noTerm || NEVER_A_TERM.matcher(names.get(i).toUpperCase(Locale.ROOT)).matches();
          } else {
            quotedNa |= row.cells().get(i).equals(NA);
          }
        }
      }
    }
    return new Evidence(
        quotes || (quotedNa && !empty)
            ? Spelling.QUOTES
            : empty ? Spelling.EMPTY_CELLS : noTerm ? Spelling.BARE_NA : Spelling.UNKNOWN,
        bare);
  }

  /** One of the tables as a dataset. If it has such an NA, a finding says how that is read. */
  public Dataset read(InputFile file) throws IOException {
    Evidence found = files.getOrDefault(file, new Evidence(Spelling.UNKNOWN, false));
    boolean missing =
        found.spelling == Spelling.UNKNOWN ? mostlyFromR : found.spelling != Spelling.EMPTY_CELLS;
    Dataset table = CsvDatasets.read(file, missing);
    Map<Integer, int[]> excepted =
        missing && found.spelling != Spelling.QUOTES ? termColumns(table) : Map.of();
    if (found.hasBareNa) {
      List<String> names = new ArrayList<>();
      excepted.keySet().stream().sorted().forEach(at -> names.add(table.columnNames().get(at)));
      run.report(describe(found.spelling, missing, names).at(file.name(), 0));
    }
    return excepted.isEmpty()
        ? table
        : table.with(table.columns(), visitor -> readWithTerms(file, excepted, visitor));
  }

  private static Finding describe(Spelling spelling, boolean missing, List<String> excepted) {
    String why =
        switch (spelling) {
          case QUOTES -> "this file puts a term in quotation marks";
          case BARE_NA -> "this file has it for a date or a number, and has no empty cell";
          case EMPTY_CELLS -> "this file leaves a missing value empty";
          case UNKNOWN ->
              missing
                  ? "the study's other files write a missing value so"
                  : "the study's files do not show that it stands for a missing value";
        };
    String message =
        "An NA without quotation marks was read as %s, since %s.%s If that is wrong, write the file with empty cells for what is missing."
            .formatted(
                missing ? "missing" : "a term",
                why,
                excepted.isEmpty() ? "" : " In " + String.join(", ", excepted) + " it is a term.");
    return spelling == Spelling.UNKNOWN
        ? Finding.warning("na-guessed", message)
        : Finding.info("na-reading", message);
  }

  /** The columns in which NA is a term, each with those that say by a value that it is not. */
  private Map<Integer, int[]> termColumns(Dataset table) {
    Map<Integer, int[]> columns = new HashMap<>();
    List<String> names = table.columnNames();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      List<String> unless =
          terms.getOrDefault(name, terms.get("--" + StringUtils.substring(name, 2)));
      if (unless != null) {
        columns.put(i, unless.stream().mapToInt(names::indexOf).filter(at -> at >= 0).toArray());
      }
    }
    return columns;
  }

  private static void readWithTerms(InputFile file, Map<Integer, int[]> terms, Rows.Visitor visitor)
      throws IOException {
    try (TableReader written = TableReader.open(file);
        TableReader blanked = TableReader.openWithMissing(file, NA)) {
      TableRow row = written.next();
      for (TableRow other = blanked.next(); other != null; other = blanked.next()) {
        // A row of nothing but NA is blank to one of the readers.
        while (row != null && row.line() < other.line()) {
          row = written.next();
        }
        String[] cells = other.cells().toArray(String[]::new);
        for (Map.Entry<Integer, int[]> term : terms.entrySet()) {
          boolean missing = false;
          for (int at : term.getValue()) {
            missing |= !cells[at].isEmpty();
          }
          if (row != null && !missing) {
            cells[term.getKey()] = row.cells().get(term.getKey());
          }
        }
        visitor.row(cells, other.line());
      }
    }
  }
}
