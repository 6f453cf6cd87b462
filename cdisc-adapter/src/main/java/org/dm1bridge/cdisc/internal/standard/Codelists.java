package org.dm1bridge.cdisc.internal.standard;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** The part of CDISC's SDTM terminology that the product carries. A list is parsed on first use. */
public final class Codelists {
  /** The release of the terminology. */
  public static final String VERSION = "2025-03-28";

  private static final Map<String, TableRow> HEADERS = new TreeMap<>();
  private static final Map<String, Codelist> LOADED = new ConcurrentHashMap<>();
  private static final String TERMS = StandardFiles.text("terms.csv");

  static {
    StandardFiles.rows("codelists.csv").forEach(row -> HEADERS.put(row.get("codelist"), row));
  }

  private Codelists() {}

  /** The short names of all the lists, sorted. */
  public static List<String> ids() {
    return List.copyOf(HEADERS.keySet());
  }

  /** The list with this short name, or null if the product does not carry it. */
  static @Nullable Codelist find(String id) {
    Codelist known = LOADED.get(id);
    if (known != null) {
      return known;
    }
    TableRow header = HEADERS.get(id);
    return header == null
        ? null
        : LOADED.computeIfAbsent(id, key -> new Codelist(header, termsOf(key)));
  }

  /** The list with this short name, which the product must carry. */
  public static Codelist get(String id) {
    return Objects.requireNonNull(find(id), id);
  }

  /** The lists that a variable draws on. */
  public static List<Codelist> of(Column column) {
    return column.codelists().stream().map(Codelists::get).toList();
  }

  /** The questionnaire's or rating scale's codelist that has this test code, or null. */
  public static @Nullable Codelist ofInstrumentTest(String testCode) {
    return HEADERS.keySet().stream()
        .filter(id -> id.endsWith("TC"))
        .filter(id -> testCode.regionMatches(0, id, 0, Math.min(3, id.length() - 2)))
        .map(Codelists::get)
        .filter(list -> list.term(testCode) != null)
        .findFirst()
        .orElse(null);
  }

  /** Parses only one list's lines of terms.csv, where they are consecutive. */
  private static List<List<String>> termsOf(String id) {
    String mark = "\n" + id + ",";
    String lines =
        TERMS.substring(TERMS.indexOf(mark) + 1, TERMS.indexOf('\n', TERMS.lastIndexOf(mark) + 1));
    try (CSVParser parser = CSVParser.parse(lines, CSVFormat.RFC4180)) {
      return parser.stream().map(CSVRecord::toList).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
