package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** A study's own coding of verbatim terms or source codes, in MedDRA or WHODrug. */
public final class CodingTable {
  /** The variables that a table can give, without their prefix, each with its other headers. */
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

  private void read(InputFile file) {
    List<TableRow> rows = Tables.read(file);
    HeaderMatcher headers = new HeaderMatcher(rows);
    Map<String, String> columns = new HashMap<>();
    VARIABLES.forEach(
        (variable, others) -> {
          String header =
              headers.find(
                  Stream.concat(
                          Stream.of("", "ae", "mh", "cm")
                              .map(prefix -> prefix + variable.toLowerCase(Locale.ROOT)),
                          others.stream())
                      .toArray(String[]::new));
          if (header != null) {
            columns.put("--" + variable, header);
          }
        });
    String term = headers.find("term", "verbatim", "trt", "aeterm", "mhterm", "cmtrt");
    String code = headers.find("code");
    if (!columns.containsKey("--DECOD") || (term == null && code == null)) {
      throw file.unreadable(
          "a coding table needs rows under the column decod, and under term or else system and code.");
    }
    for (TableRow row : rows) {
      Map<String, String> coding = new HashMap<>();
      columns.forEach((variable, header) -> coding.put(variable, row.get(header)));
      coding.put("--BODSYS", coding.getOrDefault("--SOC", ""));
      coding.put("--BDSYCD", coding.getOrDefault("--SOCCD", ""));
      enter(byTerm, fold(HeaderMatcher.cell(row, term)), coding, row, term);
      enter(
          byCode,
          HeaderMatcher.cell(row, code).isEmpty()
              ? ""
              : system(row) + "|" + HeaderMatcher.cell(row, code),
          coding,
          row,
          code);
      // A preferred term's code says nothing of the lowest level term.
      Map<String, String> upward = new HashMap<>(coding);
      upward.keySet().removeAll(List.of("--LLT", "--LLTCD"));
      byPreferredCode.putIfAbsent(coding.getOrDefault("--PTCD", ""), upward);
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

  private static void enter(
      Map<String, Map<String, String>> index,
      String key,
      Map<String, String> coding,
      TableRow row,
      @Nullable String header) {
    Map<String, String> earlier = key.isEmpty() ? null : index.putIfAbsent(key, coding);
    if (earlier != null && !Objects.equals(earlier.get("--DECOD"), coding.get("--DECOD"))) {
      throw row.mistake(
          String.valueOf(header), "an earlier row codes this differently. Keep one of them.");
    }
  }

  private static String fold(String term) {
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
            Stream.ofNullable(byTerm.get(fold(verbatim))),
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
