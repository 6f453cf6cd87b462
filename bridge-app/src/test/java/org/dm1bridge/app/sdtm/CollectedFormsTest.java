package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** CDASH forms as sites fill them in. */
class CollectedFormsTest {
  @TempDir static Path temp;
  private static Output sdtm;
  private static Output fhir;

  @BeforeAll
  static void convert() throws IOException {
    Path in = Files.createDirectory(temp.resolve("in"));
    Files.writeString(
        in.resolve("dm.csv"),
        """
        STUDYID,SITEID,SUBJID,BRTHDAT,SEX
        X,01,001,17-MAR-1980,F
        X,02,001,18-APR-1990,M
        X,01,002,18-APR-1991,Male
        X,01,003,18-APR-1992,F
        """);
    Files.writeString(
        in.resolve("ds.csv"),
        """
        STUDYID,SITEID,SUBJID,DSTERM,DSDECOD,DSSTDAT
        X,01,001,Consent,INFORMED CONSENT OBTAINED,01-JAN-2024
        X,01,002,Consent,Informed consent obtained,01-JAN-2024
        X,01,003,Consent,INFORMED CONSENT OBTAINED,01-JAN-2024
        """);
    Files.writeString(
        in.resolve("ae.csv"),
        """
        STUDYID,SITEID,SUBJID,AETERM,AESTDAT,AEENDAT,AEONGO,AESER,AESEV
        X,02,001,Unconsented,05-MAR-2024,,Y,N,MILD
        X,,001,Siteless,05-MAR-2024,,Y,N,MILD
        X,02,003,Elsewhere,05-MAR-2024,,Y,N,MILD
        X,01,001,Headache,05-MAR-2024,,Yes,N,MILD
        X,01,002,Cough,05-MAR-2024,,N,Yes,Severe
        X,01,002,Fever,06-MAR-2024,31-FEB-2024,,no,mild
        """);
    Files.writeString(
        in.resolve("mh.csv"),
        """
        STUDYID,SITEID,SUBJID,MHTERM,MHPRESP,MHOCCUR
        X,01,002,Diabetes,Y,No
        X,01,002,Epilepsy,Y,nein
        X,01,002,Asthma,Y,Unknown
        """);
    Files.writeString(
        in.resolve("cm.csv"), "STUDYID,SITEID,SUBJID,CMTRT,CMOCCUR\nX,01,002,Aspirin,No\n");
    sdtm = run(in, "sdtm", "csv");
    fhir = run(in, "fhir", "ndjson");
  }

  private static Output run(Path in, String target, String format) {
    Path out = temp.resolve(in.getFileName() + "-" + target);
    Cli run = Cli.run("convert", in, "--to", target, "--format", format, "--out", out);
    assertThat(run.status()).as(run.out() + run.err()).isLessThan(2);
    return new Output(out);
  }

  private static List<String> view(Output output, String file, String... names) {
    return output.rows(file).stream()
        .map(row -> Stream.of(names).map(row::get).collect(Collectors.joining("|")))
        .toList();
  }

  @Test
  void sitesThatShareASubjidAreNeverMerged() {
    assertThat(view(sdtm, "dm.csv", "USUBJID", "SEX"))
        .containsExactlyInAnyOrder("X-01-001|F", "X-002|M");
    assertThat(view(sdtm, "ae.csv", "USUBJID", "AESEQ", "AETERM"))
        .containsExactlyInAnyOrder("X-01-001|1|Headache", "X-002|1|Cough", "X-002|2|Fever");
    assertThat(sdtm.findings("subject-site-unclear")).hasSize(1);
  }

  @Test
  void whatEndedOrMayHaveIsNotOngoing() {
    assertThat(view(sdtm, "ae.csv", "AETERM", "AEENRTPT"))
        .containsExactlyInAnyOrder("Headache|ONGOING", "Cough|BEFORE", "Fever|");
    assertThat(sdtm.text("report/findings.csv"))
        .contains("31-FEB-2024", "DD-MMM-YYYY")
        .doesNotContain("2024-02-31");
  }

  @Test
  void answersInWordsReachTheirElements() {
    assertThat(fhir.resources("Condition"))
        .singleElement()
        .asString()
        .contains("Diabetes", "refuted");
    assertThat(fhir.findings("invalid-occurrence")).hasSize(1);
    assertThat(fhir.resources("MedicationStatement"))
        .singleElement()
        .asString()
        .contains("not-taken");
    assertThat(fhir.resources("Patient"))
        .anyMatch(patient -> patient.path("gender").asText().equals("male"));
    assertThat(fhir.resources("AdverseEvent"))
        .anyMatch(
            event ->
                event.path("severity").toString().contains("severe") && event.has("seriousness"));
  }

  @Test
  void aDoseOnSomeWeekdaysIsNotDaily() throws IOException {
    Path in = Files.createDirectory(temp.resolve("weekdays"));
    Files.writeString(
        in.resolve("data.ndjson"),
"""
{"resourceType":"Patient","id":"p"}
{"resourceType":"MedicationStatement","id":"m","status":"active","subject":{"reference":"Patient/p"},"medicationCodeableConcept":{"text":"Aspirin"},"dosage":[{"timing":{"repeat":{"frequency":1,"period":1,"periodUnit":"d","dayOfWeek":["mon","wed","fri"]}}}]}
""");
    assertThat(view(run(in, "sdtm", "csv"), "cm.csv", "CMDOSFRQ"))
        .containsExactly("1 PER DAY ON MON, WED, FRI");
  }

  @Test
  void anAgeInDaysDoesNotGiveTheBirthDateAway() throws IOException {
    Path in = Files.createDirectory(temp.resolve("infant"));
    Files.writeString(
        in.resolve("dm.csv"),
        """
        STUDYID,DOMAIN,USUBJID,SUBJID,RFSTDTC,BRTHDTC,AGE,AGEU,SEX
        X,DM,X-1,1,2024-01-10,2024-01-01,9,DAYS,Male
        """);
    assertThat(view(run(in, "sdtm", "csv"), "dm.csv", "BRTHDTC", "AGE", "AGEU", "SEX"))
        .containsExactly("2024-01|0|YEARS|M");
  }
}
