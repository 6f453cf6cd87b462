package org.dm1bridge.app.rarelink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CohortToSdtmTest {
  @TempDir static Path shared;
  @TempDir Path temp;
  private static Path study;
  private static Output xpt;
  private static Output csv;

  @BeforeAll
  static void convert() throws IOException {
    study =
        Files.writeString(
            shared.resolve("study.yaml"),
            "id: EVCO\nsite: '001'\ncountry: DEU\ntimezone: Europe/Berlin\n");
    xpt =
        Cli.convert(
            RareLinkExport.cohortFile(),
            "sdtm",
            shared.resolve("xpt"),
            "--study",
            study,
            "--ledger");
    csv =
        Cli.convert(
            RareLinkExport.cohortFile(),
            "sdtm",
            shared.resolve("csv"),
            "--study",
            study,
            "--format",
            "csv");
  }

  @Test
  void siteAndCountryComeFromTheStudyFile() {
    assertThat(csv.rows("dm.csv"))
        .hasSize(9)
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsEntry("SITEID", "001")
                    .containsEntry("COUNTRY", "DEU")
                    .containsEntry("USUBJID", "EVCO-" + row.get("SUBJID")));
    assertThat(csv.rows("lb.csv")).hasSize(45);

    Output bare = Cli.convert(RareLinkExport.cohortFile(), "sdtm", temp, "--format", "csv");
    assertThat(bare.rows("dm.csv"))
        .hasSize(9)
        .allSatisfy(
            row -> assertThat(row).containsEntry("SITEID", "").containsEntry("COUNTRY", ""));
    assertThat(
            bare.rows("report/findings.csv").stream()
                .map(row -> row.getOrDefault("setting", ""))
                .filter(setting -> setting.contains("study.yaml"))
                .collect(Collectors.joining()))
        .contains("site", "country");
  }

  @Test
  void readstatReadsEveryFileWithTheSameValues() throws Exception {
    List<String> files =
        xpt.data().keySet().stream().filter(name -> name.endsWith(".xpt")).toList();
    assertThat(files).contains("dm.xpt", "ds.xpt", "mh.xpt", "lb.xpt", "gf.xpt");
    for (String file : files) {
      String twin = file.replace(".xpt", ".csv");
      new ProcessBuilder(
              Needs.program("readstat").toString(),
              xpt.folder().resolve(file).toString(),
              temp.resolve(twin).toString())
          .start()
          .waitFor();
      assertThat(plain(new Output(temp).rows(twin))).as(file).isEqualTo(plain(csv.rows(twin)));
    }
  }

  /** The rows with numbers in one spelling, since readstat pads decimals. */
  private static List<List<String>> plain(List<Map<String, String>> rows) {
    return rows.stream()
        .map(
            row ->
                row.values().stream()
                    .map(String::strip)
                    .map(
                        cell ->
                            cell.matches("-?\\d+\\.\\d+")
                                ? new BigDecimal(cell).stripTrailingZeros().toPlainString()
                                : cell)
                    .toList())
        .toList();
  }

  @Test
  void theRouteThroughFhirGivesTheSameDatasets() {
    Output fhir =
        Cli.convert(RareLinkExport.cohortFile(), "fhir", temp.resolve("fhir"), "--study", study);
    assertThat(Cli.convert(fhir.folder(), "sdtm", temp.resolve("sdtm")).data())
        .isEqualTo(xpt.data());
  }

  @Test
  void everyResultLeadsBackToItsLineAndField() throws IOException {
    List<String> export = Files.readAllLines(RareLinkExport.cohortFile());
    List<Map<String, String>> ledger = xpt.rows("report/ledger.csv");
    for (Map<String, String> row : csv.rows("lb.csv")) {
      assertThat(ledger)
          .filteredOn(
              line ->
                  line.get("variable").equals("LBORRES")
                      && line.get("seq").equals(row.get("LBSEQ"))
                      && row.get("USUBJID").equals("EVCO-" + line.get("subject")))
          .singleElement()
          .satisfies(
              line ->
                  assertThat(export.get(Integer.parseInt(line.get("line")) - 1))
                      .contains("\"" + line.get("field") + "\": \"" + row.get("LBORRES") + "\""));
    }
  }

  @Test
  void noClinicalCellIsLostOnTheWay() {
    assertThat(
            xpt.rows("report/ledger.csv").stream()
                .filter(row -> Set.of("kept", "unmapped").contains(row.get("fate")))
                .map(row -> row.get("field"))
                .filter(field -> !field.endsWith("_complete"))
                .distinct())
        .isSubsetOf("disease_coding", "genetic_diagnosis_code", "variant_expression");
  }
}
