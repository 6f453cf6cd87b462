package org.dm1bridge.app.rarelink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.Fate;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CohortToFhirTest {
  private static final Set<String> SELECTORS =
      Set.of(
          "disease_coding",
          "genetic_diagnosis_code",
          "variant_expression",
          "procedure",
          "procedure_ontology");

  @TempDir static Path shared;
  @TempDir Path temp;
  private static Output fhir;

  @BeforeAll
  static void convert() {
    fhir = Cli.convert(Cohort.file(), "fhir", shared.resolve("fhir"), "--ledger");
  }

  private static long observations(Output output, String category) {
    return output.resources("Observation").stream()
        .filter(found -> found.path("category").findValuesAsText("code").contains(category))
        .count();
  }

  @Test
  void holdsTheNineWhoConsented() {
    assertThat(Cohort.pseudonyms(fhir))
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
    Output bundles = Cli.convert(Cohort.file(), "fhir", temp, "--format", "bundle");
    int checked = 0;
    for (Map<String, String> row : new Cohort().rows) {
      for (String bundle : bundles.data().values()) {
        if (!row.get(Cohort.BIRTH_DATE).isEmpty()
            && bundle.contains("\"" + row.get(Cohort.PSEUDONYM) + "\"")) {
          assertThat(bundle).doesNotContain(row.get(Cohort.BIRTH_DATE));
          checked++;
        }
      }
    }
    assertThat(checked).isEqualTo(9);
  }

  @Test
  void secondaryResearchLeavesThoseWhoAllowReuse() {
    assertThat(
            Cohort.pseudonyms(
                Cli.convert(Cohort.file(), "fhir", temp, "--purpose", "secondary-research")))
        .containsExactly("EvCo1", "EvCo2", "EvCo5", "EvCo7", "EvCo9", "EvCo10");
  }

  @ParameterizedTest
  @CsvSource({
    "'', recorded, 0, false",
    "hl7fhir_activ, recorded, 1, false",
    "'', assumed, 0, true",
    "hl7fhir_activ, assumed, 1, false",
    "UNK, assumed, 0, false"
  })
  void aBlankOrMisspeltConsentIsWithheld(String cell, String setting, int status, boolean passes)
      throws IOException {
    Path study =
        Files.writeString(
            temp.resolve("study.yaml"), "missingDataCodes: [UNK]\nconsent: " + setting);
    assertThat(
            Cli.run(
                    "convert",
                    new Cohort().set("2", Cohort.CONSENT, cell).save(temp),
                    study,
                    "--to",
                    "fhir",
                    "--out",
                    temp.resolve("out"))
                .status())
        .isEqualTo(status);
    List<String> written = Cohort.pseudonyms(new Output(temp.resolve("out")));
    assertThat(written.contains("EvCo2")).isEqualTo(passes);
    assertThat(written).contains("EvCo1").doesNotContain("EvCo3");
  }

  @Test
  void consentThatExportRightsHideWithholdsEveryone() throws IOException {
    Cohort cohort = new Cohort();
    cohort.rows.forEach(row -> row.remove(Cohort.CONSENT));
    assertThat(
            Cli.convert(cohort.save(temp), "fhir", temp.resolve("out"))
                .report()
                .at("/subjects/withheld")
                .asInt())
        .isEqualTo(10);
  }

  @Test
  void anExportOfAllFormsButConsentWithholdsEveryone() throws IOException {
    Cohort cohort = new Cohort();
    cohort.rows.forEach(
        row ->
            row.keySet()
                .removeIf(
                    column ->
                        column.matches(
                            ".*consent.*|snomedct_(309370004|386318002|123038009)|rarelink_biobank_link")));
    Output out = Cli.convert(cohort.save(temp), "fhir", temp.resolve("out"));
    assertThat(out.report().at("/subjects/withheld").asInt()).isEqualTo(10);
    assertThat(out.findings("consent-hidden")).hasSize(1);
  }

  @Test
  void identifiersInAddedColumnsAndInTextAreWithheld() throws IOException {
    Cohort cohort = new Cohort();
    cohort
        .row("1", Cohort.PSEUDONYM)
        .putAll(
            Map.of(
                Cohort.BIRTH_DATE + ".x",
                "2015-01-12",
                "Unnamed: 130",
                "Xaver Ypsilon",
                "caregiver",
                "Zita Quux",
                "rarelink_biobank_link",
                "ask cg@example.org",
                "remark",
                "ring 0171 2345678",
                "mood",
                "cheerful"));
    assertThat(
            String.join(
                "", Cli.convert(cohort.save(temp), "fhir", temp.resolve("out")).data().values()))
        .contains("cheerful")
        .doesNotContain("2015-01-12", "Ypsilon", "Quux", "example.org", "2345678");
  }

  @Test
  void anImpossibleDateIsCarriedWithAWarning() throws IOException {
    Output out =
        Cli.convert(
            new Cohort()
                .set("1", "ncit_c82577", "2204-01-10")
                .set("2", "ncit_c82577", "1990-01-10")
                .save(temp),
            "fhir",
            temp.resolve("out"));
    assertThat(out.findings("date-in-future"))
        .extracting(finding -> finding.path("value").asText())
        .containsExactly("2204-01-10");
    assertThat(out.findings("date-before-birth"))
        .extracting(finding -> finding.path("value").asText())
        .contains("1990-01-10");
    assertThat(out.text("Observation.ndjson")).contains("2204-01-10", "1990-01-10");
  }

  @Test
  void blanksThatRWroteAsNaAreNamed() throws IOException {
    Cohort cohort = new Cohort();
    cohort.rows.forEach(row -> row.replaceAll((column, cell) -> cell.isEmpty() ? "NA" : cell));
    Cli run = Cli.run("convert", cohort.save(temp), "--to", "fhir", "--out", temp.resolve("out"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("export.csv:2", "na = ");
  }

  @Test
  void aBadCellCostsOnlyItself() throws IOException {
    Path export = new Cohort().set("1", "ncit_c82577", "2023-02-29").save(temp);
    assertThat(Cli.run("convert", export, "--to", "fhir", "--out", temp.resolve("out")).status())
        .isEqualTo(1);
    Output out = new Output(temp.resolve("out"));
    assertThat(out.report().at("/values/rejected").asInt()).isEqualTo(1);
    assertThat(observations(out, "laboratory")).isEqualTo(45);
    JsonNode finding = out.findings("invalid-date").get(0);
    assertThat(Stream.of("file", "subject", "field").map(key -> finding.path(key).asText()))
        .containsExactly("export.csv", "EvCo1", "ncit_c82577");
    assertThat(Files.readAllLines(export).get(finding.path("line").asInt() - 1))
        .contains("2023-02-29");

    assertThat(
            Cli.run("convert", export, "--to", "fhir", "--out", out.folder(), "--strict").status())
        .isEqualTo(1);
    assertThat(out.data()).isEmpty();
  }

  @Test
  void aMisspeltBirthDateIsNotShownAndStillHidesItsEquals() throws IOException {
    Path export =
        new Cohort()
            .set("1", Cohort.BIRTH_DATE, "born 12.1.2015")
            .set("1", "snomedct_298059007", "2015-01-12")
            .save(temp);
    Cli run = Cli.run("convert", export, "--to", "fhir", "--out", temp.resolve("out"));
    Output out = new Output(temp.resolve("out"));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out() + out.text("report/findings.csv") + out.text("Condition.ndjson"))
        .doesNotContain("12.1.2015", "2015-01-12");
  }

  @Test
  void twoRecordsWithOnePseudonymAreNeverMerged() throws IOException {
    assertThat(
            Cli.run(
                    "convert",
                    new Cohort().set("2", Cohort.PSEUDONYM, "EvCo1").save(temp),
                    "--to",
                    "fhir",
                    "--out",
                    temp.resolve("out"))
                .status())
        .isEqualTo(1);
    Output out = new Output(temp.resolve("out"));
    assertThat(Cohort.pseudonyms(out)).hasSize(7).doesNotContain("EvCo1");
    assertThat(out.report().at("/subjects/rejected").asInt()).isEqualTo(2);
    assertThat(out.findings("duplicate-pseudonym")).hasSize(1);
  }

  @Test
  void theFileFormAndTheOrderOfRowsDoNotMatter() throws IOException {
    Cohort cohort = new Cohort();
    Collections.shuffle(cohort.rows, new Random(1));
    assertThat(Cli.convert(cohort.save(temp), "fhir", temp.resolve("out")).data())
        .isEqualTo(fhir.data());
  }

  @ParameterizedTest
  @CsvSource({
    "missing.csv,, no such file",
    "empty.csv, '', empty",
    "letter.txt, Dear colleague, not a kind",
    "cut.json, '[{\"record_id\": \"1\", \"snomedct_422549004\": \"a', cut.json"
  })
  void anUnusableFileIsNamedAndLeavesNoFolder(String name, String content, String cause)
      throws IOException {
    if (content != null) {
      Files.writeString(temp.resolve(name), content);
    }
    Cli run = Cli.run("convert", temp.resolve(name), "--to", "fhir", "--out", temp.resolve("out"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(name, cause).doesNotContain("Exception");
    assertThat(temp.toFile().list()).isSubsetOf(name);
  }
}
