package org.dm1bridge.cdisc.internal.sdtm.lookup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.testing.Needs;
import org.fhir.ucum.Decimal;
import org.fhir.ucum.UcumEssenceService;
import org.fhir.ucum.UcumException;
import org.fhir.ucum.UcumService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built-in tests and units, held against CDISC's terminology and UCUM's own definitions. */
class LookupTablesTest {
  private final MappingFiles files = new MappingFiles(null);
  private final List<TableRow> tests = files.rows("cdisc/lookup/tests.csv");
  private final List<TableRow> units = files.rows("cdisc/lookup/units.csv");

  private static List<TableRow> shared(String file) {
    return Tables.read(InputFile.of(Needs.shared("data/" + file)));
  }

  @Test
  void everyCodeOfSyntheaIsListed() {
    assertThat(
            tests.stream().filter(row -> row.get("within").isEmpty()).map(row -> row.get("code")))
        .doesNotHaveDuplicates()
        .containsAll(
            shared("synthea/observation-codes.csv").stream().map(row -> row.get("loinc")).toList());
  }

  @Test
  void loincCodesHaveTheirCheckDigits() {
    List<String> codes = new ArrayList<>();
    tests.stream()
        .filter(row -> row.get("system").equals("loinc"))
        .forEach(row -> codes.add(row.get("code")));
    Pattern inPath = Pattern.compile("loinc#(\\d+-\\d)");
    for (String table : List.of("gf", "shared/variant", "shared/implication")) {
      for (TableRow row : files.rows("cdisc/" + table + ".csv")) {
        inPath.matcher(row.get("path")).results().forEach(found -> codes.add(found.group(1)));
      }
    }
    assertThat(codes).hasSizeGreaterThan(400).allMatch(LookupTablesTest::hasCheckDigit);
    assertThat(hasCheckDigit("19870-2")).isFalse();
  }

  /** LOINC's check digit is Luhn's. */
  private static boolean hasCheckDigit(String code) {
    String digits = code.replace("-", "");
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int value = (digits.charAt(digits.length() - 1 - i) - '0') * (1 + i % 2);
      sum += value / 10 + value % 10;
    }
    return sum % 10 == 0;
  }

  @Test
  void testsAndUnitsAreCdiscsUnlessMarkedAsTheSponsors() {
    List<TableRow> terms = shared("cdisc/sdtm-ct.csv");
    Map<String, Set<String>> concepts =
        terms.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.get("submission_value"),
                    Collectors.mapping(row -> row.get("term_code"), Collectors.toSet())));
    Set<String> listed =
        terms.stream()
            .map(row -> row.get("codelist") + " " + row.get("submission_value"))
            .collect(Collectors.toSet());
    for (TableRow test : tests) {
      if (!test.get("testcd").isEmpty()) {
        assertThat(
                Collections.disjoint(
                    concepts.getOrDefault(test.get("testcd"), Set.of()),
                    concepts.getOrDefault(test.get("test"), Set.of())))
            .as(test.get("testcd"))
            .isEqualTo(!test.get("sponsor").isEmpty());
      }
      Map.of("specimen", "SPECTYPE", "method", "METHOD", "unit", "UNIT", "location", "LOC")
          .forEach(
              (header, list) ->
                  assertThat(
                          test.get(header).isEmpty()
                              || listed.contains(list + " " + test.get(header)))
                      .as(test.get(header))
                      .isTrue());
    }
    assertThat(units).allMatch(unit -> listed.contains("UNIT " + unit.get("unit")));
  }

  @Test
  void labTestsAgreeWithCdiscsMapping() {
    Map<String, String> published =
        shared("cdisc/loinc-to-lb.csv").stream()
            .collect(
                Collectors.toMap(
                    row -> row.get("loinc"), row -> row.get("lbtestcd"), (first, other) -> first));
    assertThat(
            tests.stream()
                .filter(
                    test ->
                        !published
                            .getOrDefault(test.get("code"), test.get("testcd"))
                            .equals(test.get("testcd")))
                .map(test -> test.get("testcd")))
        .containsOnly("RDWSD", "TROPONI");
  }

  @Test
  void factorsAgreeWithUcum() throws IOException, UcumException {
    UcumService ucum;
    try (InputStream essence = UcumService.class.getResourceAsStream("/ucum-essence.xml")) {
      ucum = new UcumEssenceService(essence);
    }
    UnitTable table = new UnitTable(files);
    Map<String, UnitTable.Unit> firstOfKind = new HashMap<>();
    for (TableRow row : units) {
      UnitTable.Unit unit = Objects.requireNonNull(table.find(row.get("unit")));
      assertThat(ucum.validate(unit.ucum())).as(unit.ucum()).isNull();
      UnitTable.Unit base = firstOfKind.computeIfAbsent(unit.kind(), kind -> unit);
      // The library has no offsets, and so no temperatures, and rounds some factors to three
      // digits.
      if (!unit.kind().isEmpty() && !unit.kind().equals("temperature")) {
        assertThat(table.convert(new BigDecimal("1.000000"), unit, base, ""))
            .as(unit.ucum())
            .isCloseTo(
                new BigDecimal(
                    ucum.convert(new Decimal("1.000000", 24), unit.ucum(), base.ucum())
                        .asDecimal()),
                withinPercentage(0.2));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "TEMP,32,F,C,0",
    "TEMP,310.15,K,C,37",
    "WEIGHT,154,LB,kg,69.85",
    "CREAT,1.0,mg/dL,umol/L,88.4",
    "CREAT,88.4,mg/dL,mmol/L,7.815",
    "CHOL,5.172,mmol/L,mg/dL,200",
    "HGB,13.456789,g/dL,g/L,134.56789"
  })
  void converts(String test, BigDecimal value, String from, String to, BigDecimal expected) {
    UnitTable table = new UnitTable(files);
    assertThat(
            table.convert(
                value,
                Objects.requireNonNull(table.find(from)),
                Objects.requireNonNull(table.find(to)),
                test))
        .isEqualByComparingTo(expected);
  }
}
