package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CohortToFhirTest {
  private static final Set<String> SELECTORS =
      Set.of(
          "disease_coding",
          "genetic_diagnosis_code",
          "variant_expression",
          "procedure",
          "procedure_ontology");

  @TempDir static Path work;
  @TempDir Path temp;
  private static Output fhir;

  @BeforeAll
  static void convert() {
    fhir =
        Conversions.convert(
            RareLinkExport.cohortFile(),
            "fhir",
            work.resolve("fhir"),
            options -> options.ledger(true));
  }

  private static long observations(Output output, String category) {
    return output.resources("Observation").stream()
        .filter(found -> found.path("category").findValuesAsText("code").contains(category))
        .count();
  }

  @Test
  void holdsTheNineWhoConsented() {
    assertThat(RareLinkExport.pseudonyms(fhir))
        .containsExactly(
            "EvCo1", "EvCo2", "EvCo4", "EvCo5", "EvCo6", "EvCo7", "EvCo8", "EvCo9", "EvCo10");
    assertThat(fhir.resources("Patient"))
        .allSatisfy(
            patient -> assertThat(patient.path("birthDate").asText()).matches("\\d{4}-\\d\\d"));
    assertThat(fhir.data().values())
        .noneMatch(text -> text.contains("EvCo3") || text.contains("ORPHA:273"));
    assertThat(
            List.of(
                observations(fhir, "laboratory"),
                observations(fhir, "phenotype"),
                observations(fhir, "genomics")))
        .containsExactly(45L, 41L, 12L);
  }

  @Test
  void everyReferenceResolvesAndTheValidatorFindsNoError() {
    List<JsonNode> all =
        fhir.data().keySet().stream()
            .filter(name -> name.endsWith(".ndjson"))
            .flatMap(name -> fhir.resources(name.replace(".ndjson", "")).stream())
            .toList();
    List<String> keys =
        all.stream()
            .map(
                resource ->
                    resource.path("resourceType").asText() + "/" + resource.path("id").asText())
            .toList();
    assertThat(keys).doesNotHaveDuplicates();
    assertThat(all.stream().flatMap(resource -> resource.findValuesAsText("reference").stream()))
        .isNotEmpty()
        .isSubsetOf(keys);
    assertThat(BaseR4.errors(fhir.folder())).isEmpty();
  }

  @Test
  void everyValueHasOneFateAndEveryClinicalCellIsMapped() {
    JsonNode values = fhir.report().path("values");
    assertThat(values.path("read").asInt()).isEqualTo(1029);
    assertThat(
            Arrays.stream(Fate.values()).mapToInt(fate -> values.path(fate.code()).asInt()).sum())
        .isEqualTo(1029);
    List<Map<String, String>> ledger = fhir.rows("report/ledger.csv");
    assertThat(
            ledger.stream()
                .map(row -> List.of(row.get("line"), row.get("field"), row.get("fate")))
                .distinct())
        .hasSize(1029);
    assertThat(ledger)
        .filteredOn(
            row -> !row.get("field").endsWith("_complete") && !SELECTORS.contains(row.get("field")))
        .allSatisfy(
            row ->
                assertThat(row.get("fate"))
                    .isIn(
                        row.get("subject").equals("EvCo3")
                            ? List.of("withheld")
                            : List.of("mapped", "generalised")));
  }

  @Test
  void nobodysBirthDateIsAnywhereInTheirData() throws IOException {
    Output bundles =
        Conversions.convert(
            RareLinkExport.cohortFile(), "fhir", temp, options -> options.format("bundle"));
    int checked = 0;
    for (Map<String, String> row : RareLinkExport.cohort().rows) {
      for (String bundle : bundles.data().values()) {
        if (!row.get(RareLinkExport.BIRTH_DATE).isEmpty()
            && bundle.contains("\"" + row.get(RareLinkExport.PSEUDONYM) + "\"")) {
          assertThat(bundle).doesNotContain(row.get(RareLinkExport.BIRTH_DATE));
          checked++;
        }
      }
    }
    assertThat(checked).isEqualTo(9);
  }

  @Test
  void secondaryResearchLeavesThoseWhoAllowReuse() {
    assertThat(
            RareLinkExport.pseudonyms(
                Conversions.convert(
                    RareLinkExport.cohortFile(),
                    "fhir",
                    temp,
                    options -> options.purpose(Purpose.SECONDARY_RESEARCH))))
        .containsExactly("EvCo1", "EvCo2", "EvCo5", "EvCo7", "EvCo9", "EvCo10");
  }

  @Test
  void theFileFormAndTheOrderOfRowsDoNotMatter() throws IOException {
    RareLinkExport cohort = RareLinkExport.cohort();
    Collections.shuffle(cohort.rows, new Random(1));
    assertThat(Conversions.convert(cohort.save(temp), "fhir", temp.resolve("out")).data())
        .isEqualTo(fhir.data());
  }
}
