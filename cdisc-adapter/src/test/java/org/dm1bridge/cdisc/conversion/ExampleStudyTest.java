package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** The datasets that come in both formats, in one of them, and FT, which comes as JSON only. */
  private Path copy(String format) throws IOException {
    Path folder = Files.createDirectory(temp.resolve(format));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(example, "*.xpt")) {
      for (Path file : files) {
        String name = String.valueOf(file.getFileName()).replace("xpt", format);
        Files.copy(example.resolve(name), folder.resolve(name));
      }
    }
    Files.copy(example.resolve("ft.json"), folder.resolve("ft.json"));
    return folder;
  }

  /**
   * The source's rows of a dataset, as Dataset-JSON has them, with the one cut that privacy makes.
   */
  private static List<Map<String, String>> rowsOf(JsonNode dataset) {
    List<Map<String, String>> rows = new ArrayList<>();
    for (JsonNode row : dataset.path("rows")) {
      Map<String, String> cells = new HashMap<>();
      for (int i = 0; i < row.size(); i++) {
        cells.put(
            dataset.path("columns").path(i).path("name").asText(),
            row.get(i).isNumber()
                ? row.get(i).decimalValue().stripTrailingZeros().toPlainString()
                : row.get(i).asText(""));
      }
      if ("SERIAL".equals(cells.get("DIPARMCD"))) {
        cells.remove("DIVAL");
      }
      rows.add(filled(cells));
    }
    return rows;
  }

  @Test
  void everyRowOfEveryDatasetComesBack() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(example)) {
      files = all.filter(file -> file.toString().endsWith(".json")).toList();
    }
    int rows = 0;
    for (Path file : files) {
      JsonNode source = JSON.readTree(file.toFile());
      String name = source.path("name").asText().toLowerCase(Locale.ROOT);
      Multiset<Map<String, String>> expected = HashMultiset.create(rowsOf(source));
      Multiset<Map<String, String>> found =
          HashMultiset.create(again.rows(name).stream().map(ExampleStudyTest::filled).toList());
      assertThat(Multisets.difference(expected, found).stream().limit(2))
          .as("lost from %s", name)
          .isEmpty();
      assertThat(found.size()).as(name).isEqualTo(expected.size());
      assertThat(
              Files.readAllLines(temp.resolve("again").resolve(name + ".csv"))
                  .get(0)
                  .split(",", -1))
          .as(name)
          .containsSubsequence(
              source.path("columns").findValuesAsText("name").toArray(String[]::new));
      rows += found.size();
    }
    assertThat(files).hasSize(27 + 1);
    assertThat(rows).as("the XPT files' rows and those of FT").isEqualTo(9_909 + 4_488);
  }

  @Test
  void aDoseCountsOnce() throws IOException {
    Map<String, Integer> doses = new TreeMap<>();
    for (String line :
        Files.readAllLines(fhir.folder().resolve("MedicationAdministration.ndjson"))) {
      JsonNode dose = JSON.readTree(line);
      doses.merge(
          dose.at("/category/coding/0/code").asText()
              + " "
              + dose.path("status").asText()
              + (dose.has("partOf") ? " part" : ""),
          1,
          Integer::sum);
    }
    assertThat(doses)
        .isEqualTo(
            Map.of(
                "exposure completed",
                1583,
                "exposure-as-collected completed part",
                1583,
                "exposure-as-collected not-done",
                7));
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
