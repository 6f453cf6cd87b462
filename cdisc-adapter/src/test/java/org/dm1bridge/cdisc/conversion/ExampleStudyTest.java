package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.TestEnvironment;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CDISC's example study, read into FHIR and written again. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExampleStudyTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Path example;
  private Path temp;
  private Output fhir;
  private Datasets again;

  @BeforeAll
  void convert(@TempDir Path folder) throws IOException {
    temp = folder;
    example = Needs.shared("data/cdisc/example-study");
    fhir = Conversions.convert(copy("xpt"), "fhir", temp.resolve("fhir"));
    again = Conversions.sdtmDespiteErrors(fhir.folder(), temp.resolve("again"));
  }

  /** The datasets that come in both formats, in one of them. */
  private Path copy(String format) throws IOException {
    Path folder = Files.createDirectory(temp.resolve(format));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(example, "*.xpt")) {
      for (Path file : files) {
        String name = String.valueOf(file.getFileName()).replace("xpt", format);
        Files.copy(example.resolve(name), folder.resolve(name));
      }
    }
    return folder;
  }

  @ParameterizedTest
  @CsvSource({
    "dm,dm,18",
    "ex,ex,1583",
    "oe,oe,285",
    "ie,ie,1",
    "ae,ae,74",
    "cm,cm,68",
    "mh,mh,17",
    "vs,vs,1414",
    "lb,lb,3488",
    "ds,ds,53",
    "sv,sv,164",
    "qs,qsph qssl,465",
    "rs,rs,375",
    "dd,dd,3",
    "se,se,43",
    "ts,ts,51",
    "tv,tv,14"
  })
  void everyCellComesBack(String domain, String files, int rows) throws IOException {
    List<Map<String, String>> source = new ArrayList<>();
    for (String file : files.split(" ", -1)) {
      JsonNode dataset = JSON.readTree(example.resolve(file + ".json").toFile());
      for (JsonNode row : dataset.path("rows")) {
        Map<String, String> cells = new HashMap<>();
        for (int i = 0; i < row.size(); i++) {
          cells.put(
              dataset.path("columns").path(i).path("name").asText(),
              row.get(i).isNumber()
                  ? row.get(i).decimalValue().stripTrailingZeros().toPlainString()
                  : row.get(i).asText(""));
        }
        source.add(filled(cells));
      }
    }
    assertThat(source).hasSize(rows);
    assertThat(again.rows(domain)).hasSize(rows);
    assertThat(
            again.rows(domain).stream()
                .map(ExampleStudyTest::filled)
                .filter(Predicate.not(new HashSet<>(source)::contains))
                .limit(3))
        .isEmpty();
  }

  private static Map<String, String> filled(Map<String, String> row) {
    return row.entrySet().stream()
        .filter(cell -> !cell.getValue().isBlank())
        .collect(Collectors.toMap(Map.Entry::getKey, cell -> cell.getValue().strip()));
  }

  @Test
  void severalRacesComeBack() {
    assertThat(again.view("suppdm", "USUBJID QNAM QVAL"))
        .containsExactly(
            "CDISC008|RACE1|ASIAN",
            "CDISC008|RACE2|BLACK OR AFRICAN AMERICAN",
            "CDISC008|RACE3|WHITE");
  }

  @Test
  void xptAndJsonGiveTheSameFhir() throws IOException {
    Map<String, String> fromJson =
        Conversions.convert(copy("json"), "fhir", temp.resolve("from-json")).data();
    assertThat(fromJson.keySet()).isEqualTo(fhir.data().keySet());
    fhir.data()
        .forEach((file, text) -> assertThat(text.equals(fromJson.get(file))).as(file).isTrue());
  }

  @Test
  void noDatasetIsLeftOut() {
    assertThat(fhir.findings("unmapped-domain")).isEmpty();
  }

  /** One resource of each shape, since the validator takes minutes over all. */
  @Test
  void theFhirIsValid() {
    Map<String, String> byShape = new TreeMap<>();
    fhir.data()
        .forEach(
            (file, text) ->
                text.lines()
                    .filter(line -> file.endsWith(".ndjson"))
                    .forEach(
                        line ->
                            byShape.putIfAbsent(
                                line.replaceAll(
                                        "\\{\"url\":\"[^\"]*sdtm-variable\",\"extension\":\\[[^]]*]},?",
                                        "")
                                    .replaceAll(
                                        "(\"(?!code\")\\w+\":)(\"[^\"]*\"|-?[\\d.]+)", "$1"),
                                line)));
    assertThat(byShape.size()).isGreaterThan(100);
    assertThat(BaseR4.errorsInJson(List.copyOf(byShape.values()))).isEmpty();
  }

  @Test
  void validationFindsOnlyItsOwnFaults() {
    Path out = temp.resolve("validated");
    assertThat(
            Bridge.validate(Conversion.of(example).out(out).environment(TestEnvironment.VARIABLES))
                .hasErrors())
        .isTrue();
    // Empty AEDECOD, MedDRA codes as text, ".94" as a standard result, and misspelt terms.
    assertThat(
            new Output(out)
                .rows("report/findings.csv").stream()
                    .filter(row -> "error".equals(row.get("severity")))
                    .map(row -> row.get("code")))
        .containsOnly("CORE-000356", "CORE-001082", "CORE-000732", "define-codelist");
  }
}
