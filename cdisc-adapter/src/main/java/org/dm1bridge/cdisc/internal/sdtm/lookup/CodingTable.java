package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.spi.text.Names;

/** A study's own coding of verbatim terms or source codes, in MedDRA or WHODrug. */
public final class CodingTable {
  /** The variables that a table can fill, without their prefix, with further headers for each. */
  private static final Map<String, List<String>> VARIABLES =
      Map.ofEntries(
          Map.entry("LLT", List.of("lltname")), Map.entry("LLTCD", List.of("lltcode")),
          Map.entry("DECOD", List.of("pt", "ptname", "preferredterm", "preferredname")),
              Map.entry("PTCD", List.of("ptcode")),
          Map.entry("HLT", List.of("hltname")), Map.entry("HLTCD", List.of("hltcode")),
          Map.entry("HLGT", List.of("hlgtname")), Map.entry("HLGTCD", List.of("hlgtcode")),
          Map.entry("SOC", List.of("socname", "bodsys", "aebodsys")),
              Map.entry("SOCCD", List.of("soccode", "bdsycd", "aebdsycd")),
          Map.entry("CLAS", List.of("class", "atctext")),
              Map.entry("CLASCD", List.of("classcode", "atc", "atccode")));

  private final CodeSystems systems;
  private final Map<String, Map<String, String>> byTerm = new HashMap<>();
  private final Map<String, Map<String, String>> byCode = new HashMap<>();
  private final Map<String, Map<String, String>> byPreferredCode = new HashMap<>();

  public CodingTable(List<Path> files, CodeSystems systems) {
    this.systems = systems;
    files.forEach(file -> read(InputFile.of(file)));
  }

  /** A file's rows, with their cells under the usual headers alone. */
  public static List<TableRow> rowsOf(InputFile file) {
    List<TableRow> rows = Tables.read(file);
    HeaderMatcher headers = new HeaderMatcher(rows);
    Map<String, Integer> columns = new HashMap<>();
    BiConsumer<String, List<String>> find =
        (usual, names) -> {
          String header = headers.find(names.toArray(String[]::new));
          if (header != null) {
            columns.put(usual, rows.get(0).columns().get(header));
          }
        };
    VARIABLES.forEach(
        (variable, further) -> {
          String name = variable.toLowerCase(Locale.ROOT);
          find.accept(
              name,
              Stream.concat(
                      Stream.of(name, "ae" + name, "mh" + name, "cm" + name), further.stream())
                  .toList());
        });
    find.accept("term", List.of("term", "verbatim", "trt", "aeterm", "mhterm", "cmtrt"));
    find.accept("system", List.of("system"));
    find.accept("code", List.of("code"));
    if (!columns.containsKey("decod")
        || !(columns.containsKey("term") || columns.containsKey("code"))) {
      throw file.unreadable(
          "a coding table needs rows under the column decod, and under term or else system and code.");
    }
    return rows.stream()
        .map(row -> new TableRow(row.file(), row.line(), columns, row.cells()))
        .toList();
  }

  private void read(InputFile file) {
    for (TableRow row : rowsOf(file)) {
      Map<String, String> coding = new HashMap<>();
      for (String variable : VARIABLES.keySet()) {
        if (row.columns().containsKey(variable.toLowerCase(Locale.ROOT))) {
          coding.put("--" + variable, row.get(variable));
        }
      }
      coding.put("--BODSYS", coding.getOrDefault("--SOC", ""));
      coding.put("--BDSYCD", coding.getOrDefault("--SOCCD", ""));
      index(byTerm, normalise(row.get("term")), coding, row, "term");
      String source = row.get("code");
      index(byCode, source.isEmpty() ? "" : system(row) + "|" + source, coding, row, "code");
      // A preferred term's code says nothing of the lowest level term.
      Map<String, String> fromPreferredUp = new HashMap<>(coding);
      fromPreferredUp.keySet().removeAll(List.of("--LLT", "--LLTCD"));
      byPreferredCode.putIfAbsent(coding.getOrDefault("--PTCD", ""), fromPreferredUp);
    }
  }

  private String system(TableRow row) {
    String url = systems.url(row.get("system"));
    if (url == null) {
      throw row.mistake(
          "system",
          "name the system of this code, such as snomed or rxnorm."
              + Names.didYouMean(row.get("system"), systems.names()));
    }
    return url;
  }

  private static void index(
      Map<String, Map<String, String>> index,
      String key,
      Map<String, String> coding,
      TableRow row,
      String header) {
    Map<String, String> earlier = key.isEmpty() ? null : index.putIfAbsent(key, coding);
    if (earlier != null && !Objects.equals(earlier.get("--DECOD"), coding.get("--DECOD"))) {
      throw row.mistake(header, "an earlier row codes this differently. Keep one of them.");
    }
  }

  private static String normalise(String term) {
    return StringUtils.normalizeSpace(Ascii.of(term)).toUpperCase(Locale.ROOT);
  }

  /**
   * The dictionary's variables, such as --DECOD, for a record; none if the table lacks it. Where
   * the source has a preferred term's code, only a row with that code counts.
   *
   * @param codes the source's codes, each as system|code
   */
  public Map<String, String> find(String verbatim, List<String> codes, String preferredCode) {
    if (byTerm.isEmpty() && byCode.isEmpty()) {
      return Map.of();
    }
    return Stream.concat(
            Stream.ofNullable(byTerm.get(normalise(verbatim))),
            codes.stream().map(byCode::get).filter(Objects::nonNull))
        .filter(coding -> preferredCode.isEmpty() || preferredCode.equals(coding.get("--PTCD")))
        .findFirst()
        .orElseGet(
            () ->
                preferredCode.isEmpty()
                    ? Map.of()
                    : byPreferredCode.getOrDefault(preferredCode, Map.of()));
  }
}
