package org.dm1bridge.app.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.dm1bridge.app.fhir.Extract.OF_PATIENT;
import static org.dm1bridge.app.fhir.Extract.PATIENT;
import static org.dm1bridge.app.fhir.Extract.bundle;
import static org.dm1bridge.app.fhir.Extract.entry;
import static org.dm1bridge.app.fhir.Extract.fields;
import static org.dm1bridge.app.fhir.Extract.glucose;
import static org.dm1bridge.app.fhir.Extract.values;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of file, forms of reference, and copies of one resource. */
class FhirReferencesTest {
  private static final String URN = "urn:uuid:11111111-2222-4333-8444-555555555555";
  private Extract in;

  @BeforeEach
  void start(@TempDir Path work) throws IOException {
    in = new Extract(work);
  }

  private static String result(int value, String elements) {
    return glucose("o" + value, "'valueInteger':" + value + "," + elements);
  }

  @Test
  void everyFormOfReferenceResolvesAcrossFiles() throws IOException {
    in.with("z.json", bundle("collection", entry(URN, PATIENT)))
        .with(
            "a.ndjson",
            result(1, OF_PATIENT),
            result(2, "'subject':{'reference':'https://ehr.test/fhir/Patient/p1/_history/3'}"),
            result(3, "'subject':{'reference':'" + URN + "'}"),
            result(4, "'subject':{'reference':'Patient?identifier=urn:mrn%7CMRN%207788990'}"),
            result(5, "'subject':{'identifier':{'system':'urn:mrn','value':'MRN 7788990'}}"),
            result(
                6,
                "'contained':["
                    + PATIENT.replace("'p1'", "'me'")
                    + "],'subject':{'reference':'#me'}"))
        .with(
            "keys-sorted.json",
            "{'entry':[{'resource':{'code':{'text':'Glucose'},'id':'o7','resourceType':'Observation',"
                + OF_PATIENT
                + ",'valueInteger':7}}],",
            "'resourceType':'Bundle','type':'searchset'}")
        .with(
            "b.xml",
            "<?xml version='1.0'?><Bundle xmlns='http://hl7.org/fhir'><type value='transaction'/><entry><resource><Observation><id value='o8'/><code><text value='a &amp; b'/></code>",
            "<subject><reference value='Patient/p1'/></subject><valueInteger value='8'/></Observation></resource></entry></Bundle>")
        .with("Condition.ndjson");
    try (OutputStream gzip =
        new GZIPOutputStream(Files.newOutputStream(in.path("Observation.1.ndjson.gz")))) {
      gzip.write(result(9, OF_PATIENT).replace('\'', '"').getBytes(UTF_8));
    }
    Output out = in.convert("fhir", 0);
    assertThat(values(out, "Observation", "/valueInteger"))
        .containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6", "7", "8", "9");
    assertThat(out.resources("Patient")).hasSize(1);
    assertThat(values(out, "Observation", "/subject/reference"))
        .containsOnly("Patient/" + values(out, "Patient", "/id").get(0));
    assertThat(values(out, "Observation", "/code/text")).contains("a & b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void ndjsonIsReadInAnyEncodingWithAnyLineLength(String encoding) throws IOException {
    String longText = "x".repeat(200_000);
    String lines =
        String.join(
            "\r\n",
            PATIENT,
            "",
            glucose("a", OF_PATIENT + ",'valueString':'" + longText + "'"),
            glucose("b", OF_PATIENT + ",'valueString':'erhöht'"),
            glucose("c", OF_PATIENT + ",'valueString':'last'"));
    Files.writeString(in.path("a.ndjson"), lines.replace('\'', '"'), Charset.forName(encoding));
    Output out = in.convert("fhir", 0, "--ledger");
    assertThat(values(out, "Observation", "/valueString"))
        .containsExactlyInAnyOrder(longText, "erhöht", "last");
    assertThat(out.rows("report/ledger.csv"))
        .extracting(row -> row.get("line"))
        .containsExactly("1", "3", "4", "5");
    assertThat(out.findings("duplicate-resource")).isEmpty();
  }

  @Test
  void aDocumentGivesItsEntriesAndNotItsComposition() throws IOException {
    Output out =
        in.with(
                "document.json",
                bundle(
                    "document",
                    entry(
                        "urn:uuid:c",
                        "{'resourceType':'Composition','id':'0b6e1f3c-5d1e-3a55-9c11-222222222222','title':'Letter on Quixley','subject':{'reference':'"
                            + URN
                            + "'}}"),
                    entry(URN, PATIENT.replace("'id':'p1',", "")),
                    entry(
                        "urn:uuid:o",
                        result(1, "'subject':{'reference':'" + URN + "'}")
                            .replace("'id':'o1',", ""))))
            .convert("fhir", 0);
    assertThat(out.data().keySet())
        .containsExactly("Observation.ndjson", "Patient.ndjson", "study.yaml");
    assertThat(out.report().at("/values/unmapped").asInt()).isOne();
  }

  @Test
  void theNewestVersionCountsOnceEvenIfItMovedToAnotherPatient() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                PATIENT,
                "{'resourceType':'Patient','id':'p2','gender':'female'}",
                glucose(
                    "v",
                    "'meta':{'versionId':'10'},'valueInteger':10,'subject':{'reference':'Patient/p2'}"),
                glucose("v", "'meta':{'versionId':'9'},'valueInteger':9," + OF_PATIENT),
                glucose(
                    "t",
                    "'meta':{'lastUpdated':'2024-01-01T23:00:00-05:00'},'valueInteger':2,"
                        + OF_PATIENT),
                glucose(
                    "t",
                    "'meta':{'lastUpdated':'2024-01-02T01:00:00Z'},'valueInteger':1," + OF_PATIENT),
                glucose("gone", "'meta':{'versionId':'1'},'valueInteger':5," + OF_PATIENT))
            .with(
                "history.json",
                bundle(
                    "history",
                    "{'request':{'method':'DELETE','url':'Observation/gone'},'response':{'status':'204','etag':'W/\\'2\\''}}"))
            .convert("fhir", 0);
    assertThat(values(out, "Observation", "/valueInteger")).containsExactlyInAnyOrder("10", "2");
    assertThat(out.report().at("/values/read").asInt()).isEqualTo(4);
  }

  @Test
  void copiesThatDifferWithoutAVersionAreReported() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                glucose("x", "'valueInteger':1," + OF_PATIENT),
                glucose("x", "'valueInteger':2," + OF_PATIENT))
            .convert("fhir", 0);
    assertThat(values(out, "Observation", "/valueInteger")).containsExactly("2");
    assertThat(fields(out, "conflicting-copies")).containsExactly("Observation");
  }

  @Test
  void twoPeopleWithOneIdAreNeverMerged() throws IOException {
    Output out =
        in.with("a.json", bundle("collection", entry(URN, PATIENT)))
            .with(
                "b.json",
                PATIENT
                    .replace("7788990", "1122334")
                    .replace("'gender'", "'meta':{'lastUpdated':'2024-01-01T00:00:00Z'},'gender'"))
            .with(
                "c.json",
                PATIENT.replace(
                    "'gender'", "'meta':{'lastUpdated':'2023-01-01T00:00:00Z'},'gender'"))
            .convert("fhir", 1);
    assertThat(out.resources("Patient")).isEmpty();
    assertThat(out.findings("duplicate-patient-id")).hasSize(1);
  }

  @Test
  void aResultOfAnUnknownOrDistantPatientIsRejected() throws IOException {
    Output out =
        in.with("p.json", bundle("searchset", entry("https://a.test/fhir/Patient/p1", PATIENT)))
            .with(
                "o.ndjson",
                result(1, OF_PATIENT),
                result(2, "'subject':{'reference':'Patient/nobody'}"),
                result(3, "'subject':{'reference':'https://b.test/fhir/Patient/p1'}"),
                result(4, "'status':'final'"))
            .convert("fhir", 1);
    assertThat(values(out, "Observation", "/valueInteger")).containsExactly("1");
    assertThat(out.report().at("/values/rejected").asInt()).isEqualTo(3);
  }

  @Test
  void aMedicationIsInlinedWhereverItLies() throws IOException {
    String statement =
        "{'resourceType':'MedicationStatement','status':'active'," + OF_PATIENT + ",";
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                statement + "'id':'1','medicationReference':{'reference':'Medication/m'}}",
                statement
                    + "'id':'2','contained':[{'resourceType':'Medication','id':'c','code':{'text':'Mexiletine'}}],'medicationReference':{'reference':'#c'}}",
                statement
                    + "'id':'3','medicationReference':{'reference':'Medication/lost','display':'Modafinil'}}")
            .with("m.json", "{'resourceType':'Medication','id':'m','code':{'text':'Metformin'}}")
            .convert("fhir", 0);
    assertThat(values(out, "MedicationStatement", "/medicationCodeableConcept/text"))
        .containsExactlyInAnyOrder("Metformin", "Mexiletine", "Modafinil");
    assertThat(out.findings("unresolved-medication")).hasSize(1);
    assertThat(out.report().at("/values/unmapped").asInt()).isZero();
  }

  @Test
  void aContainedResultIsLiftedOutAndAMissingTargetIsReported() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                glucose(
                    "panel",
                    OF_PATIENT
                        + ",'encounter':{'reference':'Encounter/lost'},'hasMember':[{'reference':'#o1'},{'reference':'#o2'}],'contained':["
                        + result(1, "'status':'final'")
                        + ","
                        + result(2, "'subject':{'reference':'Patient/mother'}")
                        + "]"))
            .convert("fhir", 0);
    assertThat(values(out, "Observation", "/valueInteger")).containsExactly("1");
    assertThat(values(out, "Observation", "/hasMember/0/reference"))
        .hasSize(1)
        .allMatch(
            member -> out.text("Observation.ndjson").contains("\"id\":\"" + member.substring(12)));
    assertThat(values(out, "Observation", "/encounter/reference")).isEmpty();
    assertThat(fields(out, "unresolved-reference")).hasSize(2);
  }

  @Test
  void aLonePageOfASearchIsReported() throws IOException {
    Output out =
        in.with(
                "page.json",
                bundle("searchset", entry(URN, PATIENT))
                    .replace(
                        "'entry'",
                        "'link':[{'relation':'next','url':'https://ehr.test/2'}],'entry'"))
            .convert("fhir", 0);
    assertThat(out.findings("more-pages")).hasSize(1);
  }

  @Test
  void malformedJsonIsRefusedByLineWithoutItsText() throws IOException {
    assertThat(
            in.with("cut.json", "{", "'resourceType':'Patient',", "'name':[{'family':Quixley")
                .refusal())
        .contains("cut.json:3")
        .doesNotContain("Quixley");
  }

  @Test
  void xmlWithADoctypeIsRefused() throws IOException {
    in.with(
        "p.xml",
        "<!DOCTYPE Patient [<!ENTITY x 'p1'>]>",
        "<Patient xmlns='http://hl7.org/fhir'><id value='&x;'/></Patient>");
    assertThat(in.refusal()).contains("p.xml", "DOCTYPE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "STU3|{'resourceType':'Condition','clinicalStatus':'active'}",
            "STU3|{'resourceType':'MedicationStatement','taken':'n'}",
        "R5|{'resourceType':'Encounter','class':[{'text':'x'}]}",
            "R5|{'resourceType':'Consent','decision':'deny'}"
      })
  void anotherReleaseIsNamed(String release, String resource) throws IOException {
    assertThat(in.with("a.ndjson", PATIENT, resource).refusal())
        .contains("a.ndjson:2", "FHIR " + release, "R4");
  }
}
