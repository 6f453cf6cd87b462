package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** SDTM that others wrote, with the faults and habits that it has. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class UntidySdtmTest {
  private static final String LONG = "word ".repeat(90).strip();
  private static final String UNBROKEN = "a".repeat(199) + "ß";

  private Path temp;
  private Output fhir;
  private Datasets again;

  @BeforeAll
  void convert(@TempDir Path folder) throws IOException {
    temp = folder;
    Path input =
        Datasets.folder(
            temp.resolve("in"),
            "dm.csv",
            """
            STUDYID,DOMAIN,USUBJID,SUBJID,RFSTDTC,SITEID,INVNAM,BRTHDTC,AGE,AGEU,SEX,COUNTRY
            S,DM,b/2,2,2024-03-01,01,Dr Quill,1980-05-17,44,YEARS,F,DEU
            S,DM,a/1,1,2024-03-01,01,Dr Quill,1990,,,M,DEU
            S,DM,c/3,3,2024-03-01,01,Dr Quill,1970,,,M,DEU
            """,
            "suppdm.csv",
            "STUDYID,RDOMAIN,USUBJID,IDVAR,IDVARVAL,QNAM,QLABEL,QVAL,QORIG\nS,DM,b/2,,,PINIT,Subject Initials,ZQX,CRF\n",
            "ds.csv",
            "STUDYID,DOMAIN,USUBJID,DSSEQ,DSTERM,DSDECOD,DSCAT,DSSTDTC\nS,DS,c/3,1,Took it back,WITHDRAWAL OF CONSENT,DISPOSITION EVENT,2024-04-01\n",
            "sv.csv",
            "STUDYID,DOMAIN,USUBJID,VISITNUM,VISIT,SVSTDTC\nS,SV,a/1,1,DAY 1,2024-03-01\nS,SV,a/1,1.1,EXTRA,2024-03-04\n",
            "ae.csv",
            """
            STUDYID,DOMAIN,USUBJID,AESEQ,AETERM,AEDECOD,AESTDTC,AESTDY
            S,AE,a/1,4,Partial,Nausea,2024-03,
            S,AE,a/1,5,Eve,Nausea,2024-02-29T23:10,-1
            S,AE,a/1,6,Leap,Nausea,2023-02-29,
            S,AE,a/1,7,Gap,Nausea,2003---15,
            S,AE,b/2,1,%s,Nausea,2024-03-01,1
            S,AE,b/2,2,%s,Nausea,2024-03-01,1
            """
                .formatted(LONG, UNBROKEN),
            "suppae.csv",
            "STUDYID,RDOMAIN,USUBJID,IDVAR,IDVARVAL,QNAM,QLABEL,QVAL,QORIG,QEVAL\nS,AE,a/1,AESEQ,5.0,AETRTEM,Treatment Emergent,N,Derived,CLINICAL STUDY SPONSOR\nS,AE,a/1,AESEQ,99,AETRTEM,Treatment Emergent,Y,Derived,\n",
            "mh.csv",
            """
            STUDYID,DOMAIN,USUBJID,MHSEQ,MHTERM,MHPRESP,MHOCCUR,MHSTDTC,MHSTDY
            S,MH,b/2,1,Club foot,,,1980-05-17,-15994
            S,MH,b/2,2,Diabetes,Y,N,,
            """,
            "cm.csv",
            "STUDYID,DOMAIN,USUBJID,CMSEQ,CMTRT,CMPRESP,CMOCCUR\nS,CM,b/2,1,Insulin,Y,N\n",
            "lb.csv",
            "STUDYID,DOMAIN,USUBJID,LBSEQ,LBTESTCD,LBTEST,LBORRES,LBORRESU,LBSTRESC,LBSTRESN,LBSTRESU,VISITNUM,VISIT,LBDTC,LBDY\nS,LB,a/1,1,GLUC,Glucose,90.0,mg/dL,0.9,0.9,g/L,1.1,EXTRA,2024-03-04,4\n",
            "relrec.csv",
            "STUDYID,RDOMAIN,USUBJID,IDVAR,IDVARVAL,RELID\nS,AE,a/1,AESEQ,5,R1\nS,LB,a/1,LBSEQ,1,R1\n");
    assertThat(
            Bridge.convert(Conversions.of("fhir", temp.resolve("fhir"), input).ledger(true))
                .hasErrors())
        .isTrue();
    fhir = new Output(temp.resolve("fhir"));
    again = Conversions.sdtmDespiteErrors(fhir.folder(), temp.resolve("again"));
  }

  @Test
  void theSourcesOwnValuesBeatDerivedOnes() {
    assertThat(again.view("dm", "USUBJID SUBJID AGE")).containsExactly("a/1|1|", "b/2|2|44");
    assertThat(again.view("lb", "LBORRES LBSTRESC LBSTRESU VISITNUM VISIT"))
        .containsExactly("90.0|0.9|g/L|1.1|EXTRA");
    assertThat(again.view("relrec", "RDOMAIN IDVARVAL RELID"))
        .containsExactly("AE|5|R1", "LB|1|R1");
    assertThat(again.view("suppae", "IDVARVAL QNAM QLABEL QVAL QORIG QEVAL"))
        .contains("5|AETRTEM|Treatment Emergent|N|Derived|CLINICAL STUDY SPONSOR");
    assertThat(fhir.findings("qualifier-without-row")).hasSize(1);
  }

  @Test
  void datesStayAsTheyAreAndOnlyWholeOnesHaveStudyDays() {
    assertThat(again.view("ae", "AESEQ AESTDTC AESTDY"))
        .startsWith("4|2024-03|", "5|2024-02-29T23:10|-1", "6||", "7|2003---15|");
  }

  @Test
  void aDayThatDoesNotExistIsRejectedWithItsRecordAndField() {
    assertThat(fhir.findings("invalid-date"))
        .extracting(
            finding ->
                Stream.of("file", "line", "subject", "field", "value")
                    .map(key -> finding.path(key).asText())
                    .toList())
        .containsExactly(List.of("ae.csv", "4", "1", "AESTDTC", "2023-02-29"));
    assertThat(fhir.report().path("values").path("rejected").asInt()).isEqualTo(1);
  }

  @Test
  void visitNumbersWithAFractionAreDeclaredFloat() throws IOException {
    Bridge.convert(Conversions.of("sdtm", temp.resolve("json"), fhir.folder()).format("json"));
    assertThat(new ObjectMapper().readTree(temp.resolve("json/sv.json").toFile()).path("columns"))
        .filteredOn(column -> column.path("name").asText().equals("VISITNUM"))
        .extracting(column -> column.path("dataType").asText())
        .containsExactly("float");
  }

  @Test
  void longTextGoesOnInQualifiersAndIsJoinedAgain() {
    assertThat(again.view("ae", "AETERM"))
        .endsWith("word ".repeat(40).strip(), "a".repeat(199) + "s");
    assertThat(again.view("suppae", "IDVARVAL QNAM QVAL"))
        .endsWith(
            "1|AETERM1|" + "word ".repeat(40).strip(),
            "1|AETERM2|" + "word ".repeat(10).strip(),
            "2|AETERM1|s");
    assertThat(again.output().findings("transliterated")).hasSize(1);
    assertThat(
            Conversions.convert(again.output().folder(), "fhir", temp.resolve("joined"))
                .resources("AdverseEvent"))
        .extracting(event -> event.at("/event/text").asText())
        .contains(LONG, "a".repeat(199) + "ss");
  }

  @Test
  void nothingIdentifyingLeaves() {
    assertThat(String.join("", fhir.data().values()) + fhir.text("report/report.json"))
        .doesNotContain("1980-05-17", "15994", "Quill", "ZQX")
        .contains("\"birthDate\":\"1980-05\"");
    assertThat(again.view("mh", "MHSTDTC MHSTDY")).startsWith("1980-05|");
    assertThat(fhir.rows("report/ledger.csv"))
        .filteredOn(line -> "generalised".equals(line.get("fate")))
        .extracting(line -> line.get("field"))
        .containsOnly("BRTHDTC", "MHSTDTC");
  }

  @Test
  void aWithdrawalOfConsentWithholdsThatSubjectAlone() {
    assertThat(fhir.report().path("subjects").path("withheld").asInt()).isEqualTo(1);
    assertThat(fhir.resources("Patient"))
        .extracting(patient -> patient.at("/identifier/0/value").asText())
        .containsExactlyInAnyOrder("1", "2");
  }

  @Test
  void whatDidNotOccurIsNoEventInFhirAndComesBackAsSuch() {
    assertThat(fhir.resources("Condition"))
        .extracting(
            condition ->
                condition.at("/code/text").asText()
                    + ":"
                    + condition.at("/verificationStatus/coding/0/code").asText())
        .contains("Diabetes:refuted");
    assertThat(fhir.resources("MedicationStatement"))
        .extracting(medication -> medication.path("status").asText())
        .containsExactly("not-taken");
    assertThat(again.view("mh", "MHTERM MHOCCUR")).contains("Diabetes|N");
    assertThat(again.view("cm", "CMTRT CMOCCUR")).containsExactly("Insulin|N");
  }

  @Test
  void anEditInFhirComesBackWithWhatFollowsFromIt() throws IOException {
    Path edited = temp.resolve("edited");
    for (String file : fhir.data().keySet()) {
      Datasets.folder(
          edited,
          file,
          fhir.text(file)
              .replace("\"value\":90.0", "\"value\":180")
              .replace(
                  "\"effectiveDateTime\":\"2024-03-04\"", "\"effectiveDateTime\":\"2024-03-05\""));
    }
    assertThat(
            Conversions.sdtmDespiteErrors(edited, temp.resolve("after"))
                .view("lb", "LBORRES LBSTRESC LBSTRESU LBDTC LBDY"))
        .containsExactly("180|9.992|mmol/L|2024-03-05|5");
  }
}
