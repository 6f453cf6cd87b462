package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Consent, identifiers and faulty cells in the sample's RareLink forms. */
class EditedExportTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({
    "'', recorded, false, false",
    "hl7fhir_activ, recorded, true, false",
    "'', assumed, false, true",
    "hl7fhir_activ, assumed, true, false",
    "UNK, assumed, false, false"
  })
  void aBlankOrMisspeltConsentIsWithheld(
      String cell, String setting, boolean isError, boolean passes) throws IOException {
    Path study =
        Files.writeString(
            temp.resolve("study.yaml"), "missingDataCodes: [UNK]\nconsent: " + setting);
    Path export = RareLinkExport.sample().set("2", RareLinkExport.CONSENT, cell).save(temp);
    assertThat(
            Bridge.convert(Conversions.of("fhir", temp.resolve("out"), export, study)).hasErrors())
        .isEqualTo(isError);
    List<String> written = RareLinkExport.pseudonyms(new Output(temp.resolve("out")));
    assertThat(written.contains("DM1-00002")).isEqualTo(passes);
    assertThat(written).contains("DM1-00001").doesNotContain("DM1-00007");
  }

  @Test
  void consentThatExportRightsHideWithholdsEveryone() throws IOException {
    RareLinkExport export = RareLinkExport.sample();
    export.rows.forEach(row -> row.remove(RareLinkExport.CONSENT));
    assertThat(
            Conversions.convert(export.save(temp), "fhir", temp.resolve("out"))
                .report()
                .at("/subjects/withheld")
                .asInt())
        .isEqualTo(10);
  }

  @Test
  void anExportOfAllFormsButConsentWithholdsEveryone() throws IOException {
    RareLinkExport export = RareLinkExport.sample();
    export.rows.forEach(
        row ->
            row.keySet()
                .removeIf(
                    column ->
                        column.matches(
                            ".*consent.*|snomedct_(309370004|386318002|123038009)|rarelink_biobank_link")));
    Output out = Conversions.convert(export.save(temp), "fhir", temp.resolve("out"));
    assertThat(out.report().at("/subjects/withheld").asInt()).isEqualTo(10);
    assertThat(out.findings("consent-hidden")).hasSize(1);
  }

  @Test
  void identifiersInAddedColumnsAndInTextAreWithheld() throws IOException {
    RareLinkExport export = RareLinkExport.sample();
    export
        .row("1", RareLinkExport.PSEUDONYM)
        .putAll(
            Map.of(
                RareLinkExport.BIRTH_DATE + ".x",
                "1999-05-02",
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
                "",
                Conversions.convert(export.save(temp), "fhir", temp.resolve("out"))
                    .data()
                    .values()))
        .contains("cheerful")
        .doesNotContain("1999-05-02", "Ypsilon", "Quux", "example.org", "2345678");
  }

  @Test
  void anImpossibleDateIsCarriedWithAWarning() throws IOException {
    Output out =
        Conversions.convert(
            RareLinkExport.sample()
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
    RareLinkExport export = RareLinkExport.sample();
    export.rows.forEach(row -> row.replaceAll((column, cell) -> cell.isEmpty() ? "NA" : cell));
    assertThat(Conversions.refusal(export.save(temp), "fhir", temp.resolve("out")))
        .contains("export.csv:2", "na = ");
  }

  @Test
  void aBadCellCostsOnlyItself() throws IOException {
    Path export = RareLinkExport.sample().set("1", "ncit_c82577", "2023-02-29").save(temp);
    Output out = Conversions.convertWithErrors(export, "fhir", temp.resolve("out"));
    assertThat(out.report().at("/values/rejected").asInt()).isEqualTo(1);
    assertThat(out.resources("Observation"))
        .isNotEmpty()
        .hasSameSizeAs(
            Conversions.convert(
                    RareLinkExport.sample().save(Files.createDirectory(temp.resolve("clean"))),
                    "fhir",
                    temp.resolve("clean-out"))
                .resources("Observation"));
    JsonNode finding = out.findings("invalid-date").get(0);
    assertThat(Stream.of("file", "subject", "field").map(key -> finding.path(key).asText()))
        .containsExactly("export.csv", "DM1-00001", "ncit_c82577");
    assertThat(Files.readAllLines(export).get(finding.path("line").asInt() - 1))
        .contains("2023-02-29");

    assertThat(
            Bridge.convert(Conversions.of("fhir", out.folder(), export).strict(true)).hasErrors())
        .isTrue();
    assertThat(out.data()).isEmpty();
  }

  @Test
  void aMisspeltBirthDateIsNotShownAndStillHidesItsEquals() throws IOException {
    Path export =
        RareLinkExport.sample()
            .set("1", RareLinkExport.BIRTH_DATE, "born 12.1.2015")
            .set("1", "snomedct_298059007", "2015-01-12")
            .save(temp);
    Output out = Conversions.convertWithErrors(export, "fhir", temp.resolve("out"));
    assertThat(
            out.text("report/report.json")
                + out.text("report/findings.csv")
                + out.text("Condition.ndjson"))
        .doesNotContain("12.1.2015", "2015-01-12");
  }

  @Test
  void twoRecordsWithOnePseudonymAreNeverMerged() throws IOException {
    Path export =
        RareLinkExport.sample().set("2", RareLinkExport.PSEUDONYM, "DM1-00001").save(temp);
    Output out = Conversions.convertWithErrors(export, "fhir", temp.resolve("out"));
    assertThat(RareLinkExport.pseudonyms(out)).hasSize(7).doesNotContain("DM1-00001");
    assertThat(out.report().at("/subjects/rejected").asInt()).isEqualTo(2);
    assertThat(out.findings("duplicate-pseudonym")).hasSize(1);
  }

  @Test
  void secondaryResearchLeavesThoseWhoAllowReuse() throws IOException {
    Output out =
        Conversions.convert(
            RareLinkExport.sample().save(temp),
            "fhir",
            temp.resolve("out"),
            options -> options.purpose(Purpose.SECONDARY_RESEARCH));
    assertThat(RareLinkExport.pseudonyms(out))
        .containsExactly(
            "DM1-00003",
            "DM1-00004",
            "DM1-00005",
            "DM1-00006",
            "DM1-00008",
            "DM1-00009",
            "DM1-00010");
  }

  @Test
  void nobodysBirthDateIsAnywhereInTheData() throws IOException {
    RareLinkExport export = RareLinkExport.sample().set("1", "snomedct_298059007", "1999-05-02");
    List<String> birthDates =
        export.rows.stream()
            .map(row -> row.get(RareLinkExport.BIRTH_DATE))
            .filter(date -> !date.isEmpty())
            .toList();
    assertThat(birthDates).hasSize(10).contains("1999-05-02");
    assertThat(
            String.join(
                "",
                Conversions.convert(export.save(temp), "fhir", temp.resolve("out"))
                    .data()
                    .values()))
        .contains("1999-05")
        .doesNotContain(birthDates);
  }
}
