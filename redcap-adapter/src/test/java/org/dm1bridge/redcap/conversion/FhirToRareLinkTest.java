package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** FHIR, our own and other people's, written into RareLink's forms. */
class FhirToRareLinkTest {
  @TempDir Path temp;

  private Map<String, String> back(Output fhir, String folder) {
    return RareLinkExport.cells(
        Conversions.convert(
                fhir.folder(),
                "redcap",
                temp.resolve(folder),
                options -> options.partialDatesAsFirstDay(true))
            .rows("records.csv"));
  }

  @Test
  void theCohortComesBackExceptBirthDaysAndUntouchedForms() throws IOException {
    RareLinkExport cohort = RareLinkExport.cohort();
    Map<String, String> expected = RareLinkExport.cells(cohort.rows);
    expected.keySet().removeIf(key -> key.startsWith("3/"));
    assertThat(expected).hasSize(932);
    expected.replaceAll(
        (key, value) ->
            value.equals(
                    cohort
                        .row(key.substring(0, key.indexOf('/')), RareLinkExport.BIRTH_DATE)
                        .get(RareLinkExport.BIRTH_DATE))
                ? value.substring(0, 8) + "01"
                : value);
    Map<String, String> found =
        back(
            Conversions.convert(RareLinkExport.cohortFile(), "fhir", temp.resolve("fhir")),
            "redcap");
    assertThat(expected).containsAllEntriesOf(found);
    expected.keySet().removeAll(found.keySet());
    assertThat(expected)
        .hasSize(18)
        .allSatisfy((key, value) -> assertThat(key + "=" + value).endsWith("_complete=0"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"code\":\"kg\" | \"code\":\"[lb_av]\"",
        "\"valueQuantity\":{ | \"valueQuantity\":{\"comparator\":\">\",",
        "\"status\":\"final\" | \"status\":\"entered-in-error\"",
        "\"code\":\"29463-7\" | \"code\":\"8302-2\""
      })
  void anEditThatTheFieldCannotExpressIsNeverMisread(String before, String after)
      throws IOException {
    Path export =
        Files.writeString(
            temp.resolve("export.csv"),
            "record_id,dm1_assessment_date,loinc_29463_7\n1,2024-03-01,180\n");
    Output fhir = Conversions.convert(export, "fhir", temp.resolve("fhir"));
    assertThat(back(fhir, "before").values()).contains("180");
    Files.writeString(
        fhir.folder().resolve("Observation.ndjson"),
        fhir.text("Observation.ndjson").replace(before, after));
    Output back = Conversions.convert(fhir.folder(), "redcap", temp.resolve("after"));
    assertThat(back.text("records.csv")).doesNotContain("180");
    assertThat(back.findings("edit-does-not-fit")).hasSize(1);
  }

  @Test
  void aHospitalsLaboratoryResultsGoToTheMeasurementsInstrument() throws IOException {
    Path patients = Needs.shared("data/synthea/patients");
    List<String> expected = new ArrayList<>();
    ObjectMapper json = new ObjectMapper();
    for (File file : patients.toFile().listFiles()) {
      json.readTree(file).findValues("resource").stream()
          .filter(
              found ->
                  found.at("/category/0/coding/0/code").asText().equals("laboratory")
                      && found.has("valueQuantity"))
          .forEach(
              found ->
                  expected.add(
                      found.at("/code/coding/0/code").asText()
                          + " "
                          + found.at("/valueQuantity/value").asDouble()));
    }
    List<Map<String, String>> results =
        Conversions.convert(patients, "redcap", temp).rows("records.csv").stream()
            .filter(row -> row.get("measurement_category").equals("laboratory"))
            .toList();
    assertThat(expected).hasSizeGreaterThan(400);
    assertThat(results)
        .allMatch(
            row ->
                row.get("redcap_repeat_instrument").equals("rarelink_6_3_measurements")
                    && !row.get("ncit_c92571").isEmpty())
        .extracting(
            row -> row.get("ncit_c60819") + " " + Double.parseDouble(row.get("ncit_c25712")))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void rareLinksOwnFhirConvertsUnlessARefusalNamesNobody() {
    Path folder = Needs.shared("data/rarelink/fhir");
    assertThat(Conversions.refusal(folder, "redcap", temp.resolve("whole")))
        .contains("consents.json");
    Bridge.convert(
        Conversions.of(
            "redcap",
            temp.resolve("part"),
            folder.resolve("patient.json"),
            folder.resolve("labs.json")));
    assertThat(new Output(temp.resolve("part")).rows("records.csv"))
        .anyMatch(
            row ->
                row.get("ncit_c25712").equals("15.4")
                    && row.get("ncit_c92571").equals("UO_0000175"));
  }

  @Test
  void aPartialDateIsLeftBlankAndReported() throws IOException {
    Output back =
        Conversions.convert(RareLinkExport.sample().save(temp), "redcap", temp.resolve("out"));
    assertThat(back.rows("records.csv"))
        .allMatch(row -> row.get(RareLinkExport.BIRTH_DATE).isEmpty());
    assertThat(back.findings("partial-date"))
        .anyMatch(
            finding ->
                finding.path("field").asText().equals(RareLinkExport.BIRTH_DATE)
                    && finding.path("count").asInt() == 9);
  }

  @Test
  void aTimestampThatTheSourceLackedIsNotCountedAsAValue() throws IOException {
    Output fhir =
        Conversions.convert(RareLinkExport.sample().save(temp), "fhir", temp.resolve("fhir"));
    long resources =
        fhir.report().path("outputs").valueStream().mapToLong(count -> count.asLong()).sum();
    Output back = Conversions.convert(fhir.folder(), "redcap", temp.resolve("back"));
    assertThat(back.report().at("/values/read").asLong()).isEqualTo(resources);
  }

  @Test
  void anEditInFhirComesBackInItsCellAlone() throws IOException {
    Path export = RareLinkExport.sample().set("1", "ncit_c25712", "15.4").save(temp);
    Output fhir = Conversions.convert(export, "fhir", temp.resolve("fhir"));
    Map<String, String> expected = back(fhir, "before");
    Files.writeString(
        fhir.folder().resolve("Observation.ndjson"),
        fhir.text("Observation.ndjson").replaceFirst("\"value\":15\\.4,", "\"value\":16.20,"));
    assertThat(expected.put("1/rarelink_6_3_measurements/1/ncit_c25712", "16.20"))
        .isEqualTo("15.4");
    assertThat(back(fhir, "after")).isEqualTo(expected);
  }
}
