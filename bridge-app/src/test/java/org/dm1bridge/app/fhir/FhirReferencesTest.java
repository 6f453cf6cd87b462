package org.dm1bridge.app.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.dm1bridge.app.fhir.FhirInputFolder.OF_PATIENT;
import static org.dm1bridge.app.fhir.FhirInputFolder.PATIENT;
import static org.dm1bridge.app.fhir.FhirInputFolder.bundle;
import static org.dm1bridge.app.fhir.FhirInputFolder.entry;
import static org.dm1bridge.app.fhir.FhirInputFolder.fields;
import static org.dm1bridge.app.fhir.FhirInputFolder.glucose;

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

/** Kinds of file, encodings and forms of reference. */
class FhirReferencesTest {
  private static final String URN = "urn:uuid:11111111-2222-4333-8444-555555555555";
  private FhirInputFolder in;

  @BeforeEach
  void start(@TempDir Path work) throws IOException {
    in = new FhirInputFolder(work);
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
    assertThat(out.elements("Observation/valueInteger"))
        .containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6", "7", "8", "9");
    assertThat(out.resources("Patient")).hasSize(1);
    assertThat(out.elements("Observation/subject/reference"))
        .containsOnly("Patient/" + out.elements("Patient/id").get(0));
    assertThat(out.elements("Observation/code/text")).contains("a & b");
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
    assertThat(out.elements("Observation/valueString"))
        .containsExactlyInAnyOrder(longText, "erhöht", "last");
    assertThat(out.rows("report/ledger.csv"))
        .extracting(row -> row.get("line"))
        .containsExactly("1", "3", "4", "5");
    assertThat(out.findings("duplicate-resource")).isEmpty();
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
    assertThat(out.elements("Observation/valueInteger")).containsExactly("1");
    assertThat(out.elements("Observation/hasMember/0/reference"))
        .hasSize(1)
        .allMatch(
            member -> out.text("Observation.ndjson").contains("\"id\":\"" + member.substring(12)));
    assertThat(out.elements("Observation/encounter/reference")).isEmpty();
    assertThat(fields(out, "unresolved-reference")).hasSize(2);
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
