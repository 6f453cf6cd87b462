package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The DM1 sample as SDTM, held against CDISC's own tables. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SampleToSdtmTest {
  private Path temp;
  private Datasets sdtm;

  @BeforeAll
  void convert(@TempDir Path folder) {
    temp = folder;
    sdtm = SdtmRuns.of(Needs.project("samples/registry"), temp.resolve("csv"));
  }

  private static List<Map<String, String>> standard(String file) {
    return new Output(Needs.shared("data/cdisc")).rows(file);
  }

  @Test
  void reachesEveryDomain() {
    assertThat(sdtm.files().keySet().stream().map(file -> file.replace(".csv", "")))
        .contains(
            "dm", "ds", "dd", "mh", "lb", "vs", "gf", "pr", "ho", "apmh", "apsc", "sv", "cm", "ae",
            "eg", "re", "cv", "mk", "ft", "rs", "qs", "ts", "suppdm", "sqapmh");
    assertThat(sdtm.view("ae", "AEDECOD")).doesNotContain("");
    assertThat(sdtm.view("dm", "USUBJID DTHDTC DTHFL"))
        .filteredOn(row -> row.endsWith("Y"))
        .isNotEmpty()
        .containsExactlyElementsOf(
            sdtm.view("ds", "USUBJID DSSTDTC DSDECOD").stream()
                .filter(row -> row.endsWith("|DEATH"))
                .map(row -> row.replace("DEATH", "Y"))
                .toList());
  }

  @Test
  void noCellHoldsAnInternalCode() {
    assertThat(sdtm.internalCodes()).isEmpty();
  }

  @Test
  void clinicalQualifiersAreUnderAThirdOfAllRows() throws IOException {
    Path registry = Needs.project("samples/registry");
    Path study = temp.resolve("clinical.yaml");
    Files.writeString(
        study, Files.readString(registry.resolve("study.yaml")) + "qualifiers: clinical\n");
    Datasets clinical = SdtmRuns.of(registry, temp.resolve("clinical"), "--study", study);
    int qualifiers = 0;
    int all = 0;
    for (String file : clinical.files().keySet()) {
      List<Map<String, String>> rows = clinical.output().rows(file);
      all += rows.size();
      if (file.startsWith("supp") || file.startsWith("sqap")) {
        qualifiers += rows.size();
        assertThat(sdtm.output().rows(file)).containsAll(rows);
      } else {
        assertThat(rows).isEqualTo(sdtm.output().rows(file));
      }
    }
    assertThat(qualifiers).isPositive().isLessThan(all / 3);
    assertThat(clinical.view("suppgf", "QNAM")).contains("GFZYGOS", "GFCLNSIG");
    // No variable says that an entry was amended, so that status stays.
    assertThat(clinical.view("suppqs", "QVAL"))
        .contains("amended")
        .anyMatch(text -> text.startsWith("CAREGIVER"))
        .allMatch(text -> text.startsWith("CAREGIVER") || text.equals("amended"));
    assertThat(clinical.internalCodes()).isEmpty();
  }

  @Test
  void comesBackTheSameThroughFhir() {
    Datasets first =
        new Datasets(Cli.convert(Needs.project("samples/registry"), "sdtm", temp.resolve("xpt")));
    Path fhir = Cli.convert(first.output().folder(), "fhir", temp.resolve("fhir")).folder();
    Map<String, String> again =
        new Datasets(Cli.convert(fhir, "sdtm", temp.resolve("again"))).files();
    assertThat(again.keySet()).isEqualTo(first.files().keySet()).contains("ta.xpt", "se.xpt");
    assertThat(
            first.files().entrySet().stream()
                .filter(file -> !file.getValue().equals(again.get(file.getKey())))
                .map(Map.Entry::getKey))
        .isEmpty();
  }

  @Test
  void whatCdashLacksIsDerivedOnTheWayToSdtm() {
    Datasets second =
        SdtmRuns.despiteErrors(
            Cli.convert(Needs.project("samples/registry"), "cdash", temp.resolve("cdash")).folder(),
            temp.resolve("from-cdash"));
    assertThat(second.view("dm", "ARMCD ARMNRS")).isEqualTo(sdtm.view("dm", "ARMCD ARMNRS"));
    String variables = "USUBJID VSTESTCD VSORRES VSSTRESN VSSTRESU VSDTC VSDY VSBLFL";
    assertThat(second.view("vs", variables))
        .containsExactlyInAnyOrderElementsOf(sdtm.view("vs", variables));
    String scores = "USUBJID QSTESTCD QSORRES QSSTRESC QSSTRESN";
    assertThat(second.view("qs", scores))
        .containsExactlyInAnyOrderElementsOf(sdtm.view("qs", scores));
  }

  @Test
  void everyoneHasOneDispositionAndEveryLaboratoryResultAVisit() {
    assertThat(sdtm.view("ds", "USUBJID DSCAT"))
        .filteredOn(row -> row.endsWith("|DISPOSITION EVENT"))
        .doesNotHaveDuplicates()
        .hasSameSizeAs(sdtm.view("dm", "USUBJID"));
    assertThat(sdtm.view("lb", "VISITNUM")).isNotEmpty().doesNotContain("");
  }

  @Test
  void theBaselineVisitIsFlaggedAlsoWhereEnrolmentCameEarlier() {
    assertThat(sdtm.view("vs", "VISIT VSBLFL"))
        .allMatch(row -> row.startsWith("Baseline|") == row.endsWith("|Y"));
    assertThat(sdtm.view("vs", "VSBLFL VSDY")).contains("Y|1", "Y|5");
  }

  @Test
  void aSubjectsConsentsCanBeToldApart() {
    assertThat(sdtm.view("ds", "USUBJID DSDECOD DSSCAT DSSTDTC")).doesNotHaveDuplicates();
  }

  @Test
  void labelsTypesAndOrderFollowSdtmig() throws IOException {
    Path json =
        Cli.convert(
                Needs.project("samples/registry"), "sdtm", temp.resolve("json"), "--format", "json")
            .folder();
    Map<String, List<Map<String, String>>> guide =
        standard("sdtmig-3.4-variables.csv").stream()
            .collect(Collectors.groupingBy(row -> row.get("dataset")));
    Set<String> model =
        standard("sdtm-2.0-model-variables.csv").stream()
            .map(row -> row.get("name"))
            .collect(Collectors.toSet());
    for (String file : sdtm.files().keySet()) {
      JsonNode dataset =
          new ObjectMapper().readTree(json.resolve(file.replace(".csv", ".json")).toFile());
      String name = dataset.path("name").asText();
      String base = name.matches("(SUPP|SQAP).*") ? "SUPPQUAL" : name.replaceFirst("^AP", "");
      Map<String, Map<String, String>> listed = new LinkedHashMap<>();
      guide.getOrDefault(base, List.of()).forEach(row -> listed.put(row.get("name"), row));
      List<String> inGuide = new ArrayList<>();
      for (JsonNode column : dataset.path("columns")) {
        String variable = column.path("name").asText();
        Map<String, String> row = listed.get(variable);
        if (row == null) {
          assertThat(model).as(name).containsAnyOf(variable, "--" + variable.substring(2));
        } else {
          inGuide.add(variable);
          assertThat(column.path("label").asText()).as(variable).isEqualTo(row.get("label"));
          assertThat(column.path("dataType").asText().matches("integer|float|double|decimal"))
              .as(variable)
              .isEqualTo("Num".equals(row.get("type")));
        }
      }
      assertThat(listed.keySet()).as(name).containsSubsequence(inGuide);
      assertThat(inGuide)
          .as(name)
          .containsAll(
              listed.values().stream()
                  .filter(row -> !"Perm".equals(row.get("core")))
                  .map(row -> row.get("name"))
                  .filter(variable -> !(variable.equals("USUBJID") && name.matches("(SQ)?AP.*")))
                  .toList());
    }
  }

  @Test
  void termsAreControlledTermsExceptTheDocumentedExtensions() {
    Map<String, Set<String>> terms =
        standard("sdtm-ct.csv").stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.get("codelist_code"),
                    Collectors.mapping(row -> row.get("submission_value"), Collectors.toSet())));
    Set<String> extended = new TreeSet<>();
    for (Map<String, String> variable : standard("sdtmig-3.4-variables.csv")) {
      String lists = variable.getOrDefault("codelist", "");
      String name = variable.getOrDefault("name", "");
      for (String value :
          lists.isEmpty()
              ? List.<String>of()
              : sdtm.view(variable.getOrDefault("dataset", "").toLowerCase(Locale.ROOT), name)) {
        boolean numericResult = name.endsWith("STRESC") && value.matches("[<>]?=?[\\d.]+");
        if (!value.isEmpty()
            && !numericResult
            && Arrays.stream(lists.split(";\\s*", -1))
                .noneMatch(list -> terms.getOrDefault(list, Set.of()).contains(value))) {
          extended.add(name);
        }
      }
    }
    assertThat(extended)
        .isSubsetOf(
            "DSSCAT",
            "GFMETHOD",
            "GFTSTDTL",
            "QSCAT",
            "RSCAT",
            "RSTEST",
            "RSTESTCD",
            "SCTEST",
            "SCTESTCD",
            "TSVCDREF");
  }
}
