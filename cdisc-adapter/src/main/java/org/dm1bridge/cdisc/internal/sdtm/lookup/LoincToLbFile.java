package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.jspecify.annotations.Nullable;

/** Reads CDISC's LOINC-to-LB mapping, which has a row for each code and specimen. */
final class LoincToLbFile {
  private static final Set<String> PLACEHOLDERS =
      Set.of("UNSPECIFIED", "MUST BE NULL", "NULL", "N/A");

  private LoincToLbFile() {}

  /** The tests by LOINC code. */
  static Map<String, CdiscTest> read(InputFile file) {
    List<TableRow> rows = Tables.read(file);
    HeaderMatcher headers = new HeaderMatcher(rows);
    String loinc = headers.find("loinc", "loinccode", "loincnum", "loincnumber", "lbloinc");
    String testCode = headers.find("lbtestcd");
    if (loinc == null || testCode == null) {
      throw file.unreadable(
          "a LOINC-to-LB table needs rows under the columns LOINC and LBTESTCD, as in the file that CDISC publishes.");
    }
    Map<String, CdiscTest> tests = new LinkedHashMap<>();
    Map<String, List<TableRow>> byCode =
        rows.stream()
            .collect(
                Collectors.groupingBy(row -> row.get(loinc), TreeMap::new, Collectors.toList()));
    for (List<TableRow> group : byCode.values()) {
      String code = commonValue(group, testCode);
      String current = Codelists.get("LBTESTCD").nameOf(code);
      String name = current != null ? current : commonValue(group, headers.find("lbtest"));
      if (!code.isEmpty() && !name.isEmpty()) {
        Map<String, String> details =
            Map.of(
                "specimen",
                specimen(group, headers.find("lbspec")),
                "method",
                commonValue(group, headers.find("lbmethod")),
                "fasting",
                commonValue(group, headers.find("lbfast")),
                "sponsor",
                current == null ? "Y" : "");
        tests.put(group.get(0).get(loinc), new CdiscTest("LB", code, name, details));
      }
    }
    return tests;
  }

  private static List<String> values(List<TableRow> rows, @Nullable String header) {
    return rows.stream()
        .map(row -> HeaderMatcher.cell(row, header))
        .map(cell -> isValue(cell) ? cell : "")
        .distinct()
        .toList();
  }

  /** A cell in brackets is advice to the reader. */
  private static boolean isValue(String cell) {
    return !cell.startsWith("(")
        && !cell.startsWith("<")
        && !PLACEHOLDERS.contains(cell.toUpperCase(Locale.ROOT));
  }

  private static String commonValue(List<TableRow> rows, @Nullable String header) {
    List<String> values = values(rows, header);
    return values.size() == 1 ? values.get(0) : "";
  }

  /** The specimen that covers all the others, as SERUM OR PLASMA does. */
  private static String specimen(List<TableRow> rows, @Nullable String header) {
    List<String> values = values(rows, header);
    return values.stream()
        .filter(wide -> values.stream().allMatch(wide::contains))
        .findFirst()
        .orElse("");
  }
}
