package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** RareLink's evaluation cohort as SDTM. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CohortDatasetsTest {
  private Path cohort;
  private Path temp;
  private Datasets sdtm;

  @BeforeAll
  void convert(@TempDir Path folder) {
    temp = folder;
    cohort = Needs.shared("data/rarelink/cohort-redcap.json");
    sdtm = SdtmRuns.of(cohort, temp.resolve("csv"), "--ledger");
  }

  @Test
  void noCellHoldsAnInternalCode() {
    assertThat(sdtm.internalCodes()).isEmpty();
  }

  @Test
  void hasEverySubjectWhoConsentedAndEveryRecord() {
    assertThat(sdtm.view("dm", "SUBJID")).hasSize(9).doesNotContain("EvCo3").isSorted();
    assertThat(sdtm.rows("lb")).hasSize(45);
    assertThat(sdtm.rows("gf")).hasSize(12);
    assertThat(
            Stream.concat(sdtm.view("mh", "MHCAT").stream(), sdtm.view("ce", "CECAT").stream())
                .collect(Collectors.groupingBy(kind -> kind, Collectors.counting())))
        .isEqualTo(Map.of("PHENOTYPIC FEATURE", 41L, "PROBLEM LIST ITEM", 9L));
    assertThat(sdtm.view("suppgf", "QNAM QVAL"))
        .filteredOn("GFDIAGCD|MONDO:0007843"::equals)
        .hasSize(12);
  }

  @Test
  void leavesOnlyStatusesAndSelectorsUnmapped() {
    assertThat(sdtm.output().rows("report/ledger.csv"))
        .filteredOn(line -> "unmapped".equals(line.get("fate")))
        .extracting(line -> line.get("field"))
        .allMatch(
            field ->
                field.endsWith("_complete")
                    || Set.of("disease_coding", "genetic_diagnosis_code", "variant_expression")
                        .contains(field));
    assertThat(sdtm.rows("qs")).isEmpty();
  }

  @Test
  void leadsFromEachResultToItsLineInTheExport() throws IOException {
    List<String> export = Files.readAllLines(cohort);
    List<Map<String, String>> ledger = sdtm.output().rows("report/ledger.csv");
    for (Map<String, String> row : sdtm.rows("lb")) {
      List<Map<String, String>> traced =
          ledger.stream()
              .filter(
                  line ->
                      "LBORRES".equals(line.get("variable"))
                          && Objects.equals(line.get("seq"), row.get("LBSEQ"))
                          && ("STUDY-" + line.get("subject")).equals(row.get("USUBJID"))
                          && "ncit_c25712".equals(line.get("field")))
              .toList();
      assertThat(traced).hasSize(1);
      int line = Integer.parseInt(traced.get(0).get("line"));
      assertThat(
              export.stream()
                  .skip(line - 1L)
                  .filter(text -> text.contains("\"ncit_c25712\""))
                  .findFirst()
                  .orElseThrow())
          .contains("\"" + row.get("LBORRES") + "\"");
    }
  }

  @Test
  void takesSiteAndCountryFromTheStudyFileOrNamesTheKeys() throws IOException {
    assertThat(sdtm.view("dm", "SITEID COUNTRY")).containsOnly("|");
    assertThat(sdtm.output().findings("missing-study-setting"))
        .hasSize(2)
        .allMatch(finding -> finding.path("message").asText().contains("site and country"));
    Path study =
        Datasets.folder(temp, "study.yaml", "id: KAB\nsite: \"001\"\ncountry: DEU\n")
            .resolve("study.yaml");
    assertThat(
            SdtmRuns.of(cohort, temp.resolve("sited"), "--study", study)
                .view("dm", "USUBJID SITEID COUNTRY"))
        .startsWith("KAB-EvCo1|001|DEU")
        .allMatch(row -> row.endsWith("|001|DEU"));
  }

  @Test
  void givesTheSameDatasetsByWayOfFhir() {
    Path fhir = Cli.convert(cohort, "fhir", temp.resolve("fhir")).folder();
    assertThat(SdtmRuns.of(fhir, temp.resolve("second")).files()).isEqualTo(sdtm.files());
  }

  @Test
  void readstatReadsEveryFileWithTheSameValues() throws IOException, InterruptedException {
    Path readstat = Needs.program("readstat");
    Path xpt = Cli.convert(cohort, "sdtm", temp.resolve("xpt")).folder();
    Datasets judged = new Datasets(new Output(Files.createDirectory(temp.resolve("judged"))));
    for (String file : sdtm.files().keySet()) {
      String name = file.replace(".csv", "");
      new ProcessBuilder(
              readstat.toString(),
              xpt.resolve(name + ".xpt").toString(),
              judged.output().folder().resolve(file).toString())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor();
      assertThat(comparable(judged.rows(name))).as(name).isEqualTo(comparable(sdtm.rows(name)));
    }
  }

  private static List<List<String>> comparable(List<Map<String, String>> rows) {
    return rows.stream()
        .map(
            row ->
                row.entrySet().stream()
                    .map(
                        cell ->
                            cell.getKey()
                                + "="
                                + cell.getValue()
                                    .strip()
                                    .replaceFirst("^(-?\\d+)(?:\\.0*|(\\.\\d*[1-9])0*)$", "$1$2"))
                    .toList())
        .toList();
  }
}
