package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dm1bridge.app.fhir.Extract.OF_PATIENT;
import static org.dm1bridge.app.fhir.Extract.PATIENT;
import static org.dm1bridge.app.fhir.Extract.fields;
import static org.dm1bridge.app.fhir.Extract.glucose;
import static org.dm1bridge.app.fhir.Extract.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is clear is taken, and the rest is reported. */
class UntidyFhirTest {
  private Extract in;

  @BeforeEach
  void start(@TempDir Path work) throws IOException {
    in = new Extract(work);
  }

  @Test
  void aSubjectWhoLeftAStudyIsWarnedOf() throws IOException {
    String subject =
        "{'resourceType':'ResearchSubject','id':'ID','status':'ID','study':{'reference':'ResearchStudy/s'},'individual':{'reference':'Patient/p1'}}";
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                subject.replace("ID", "on-study"),
                subject.replace("ID", "withdrawn"),
                subject.replace("ID", "unheard-of"))
            .convert("fhir", 0);

    assertThat(out.findings("subject-marked-withdrawn"))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.path("count").asInt()).isOne();
              assertThat(finding.path("line").asInt()).isEqualTo(3);
              assertThat(finding.path("subject").asText())
                  .isEqualTo(out.resources("Patient").get(0).at("/identifier/0/value").asText());
            });
    assertThat(out.resources("ResearchSubject")).isEmpty();
    assertThat(out.report().at("/values/unmapped").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"umol/L", "µmol/l", "μmol/L"})
  void microIsReadInEachSpelling(String unit) throws IOException {
    String result = ",'status':'final','valueQuantity':{'value':5400,'unit':'" + unit + "'}";
    Output out =
        in.with("a.ndjson", PATIENT, glucose("a", OF_PATIENT + result))
            .convert("sdtm", 0, "--format", "csv");

    assertThat(out.rows("lb.csv").get(0))
        .containsEntry("LBORRESU", "umol/L")
        .containsEntry("LBSTRESN", "5.4")
        .containsEntry("LBSTRESU", "mmol/L");
  }

  @Test
  void aBadElementCostsOnlyItself() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT.replace("1970-03-09", "1970-02-30"),
                glucose(
                    "a",
                    OF_PATIENT
                        + ",'status':'final','effectiveDateTime':'2023-02-29','valueQuantity':{'value':5.40,'unit':'mmol/L'},'colour':'red'"),
                glucose(
                    "b",
                    OF_PATIENT
                        + ",'effectiveDateTime':'2023-02-28','valueQuantity':{'value':3,'comparator':'~'}"),
                "{'resourceType':'Observation','id':'c',",
                glucose(
                    "d",
                    OF_PATIENT
                        + ",'effectivePeriod':{'start':'2023-03-02','end':'2023-03-01'},'valueQuantity':{'value':1e999999999}"),
                glucose(
                    "f",
                    OF_PATIENT
                        + ",'valueQuantity':{'value':'1,5'},'referenceRange':[{'low':{'value':'007.0'}}]"),
                glucose("e", OF_PATIENT + ",'extension':{'url':7},'valueBoolean':'perhaps'"),
                // A status that cannot be read may mean that there was no such result.
                glucose("g", OF_PATIENT + ",'status':'done','valueString':'void'"))
            .convert("fhir", 1);
    assertThat(out.resources("Observation")).hasSize(5);
    assertThat(out.text("Observation.ndjson"))
        .contains("\"value\":5.40", "\"value\":7.0", "2023-02-28", "2023-03-02")
        .doesNotContain("2023-02-29", "\"value\":3", "2023-03-01", "perhaps", "void");
    assertThat(fields(out, "invalid-date"))
        .containsExactlyInAnyOrder("Patient.birthDate", "Observation.effective");
    assertThat(fields(out, "invalid-value"))
        .containsExactlyInAnyOrder(
            "Observation.status",
            "Observation.value",
            "Observation.value",
            "Observation.value",
            "Observation.value");
    assertThat(fields(out, "unknown-element")).containsExactly("Observation.colour");
    assertThat(out.findings("invalid-resource"))
        .singleElement()
        .satisfies(finding -> assertThat(finding.path("line").asInt()).isEqualTo(4));
    assertThat(out.text("report/findings.csv")).doesNotContain("1970-02-30");
  }

  @Test
  void timesGoToUtcAndKeepTheirOffset() throws IOException {
    Output out =
        in.with("study.yaml", "timezone: Europe/Berlin")
            .with(
                "a.ndjson",
                PATIENT.replace("1970-03-09", "1970-03-09T00:00:00+01:00"),
                glucose("a", OF_PATIENT + ",'effectiveDateTime':'2024-01-31T23:30:00-05:00'"),
                glucose("b", OF_PATIENT + ",'effectiveDateTime':'2024-07-01T10:00:00'"),
                glucose("c", OF_PATIENT + ",'effectiveDateTime':'2024-07-02 10:15'"),
                glucose("d", OF_PATIENT + ",'effectiveDateTime':'2024-07-03T10:00:00+0100'"),
                glucose("e", OF_PATIENT + ",'effectiveDateTime':'2024-07'"))
            .convert("fhir", 0);
    assertThat(values(out, "Observation", "/effectiveDateTime"))
        .containsExactlyInAnyOrder(
            "2024-02-01T04:30:00Z",
            "2024-07-01T08:00:00Z",
            "2024-07-02T08:15:00Z",
            "2024-07-03T09:00:00Z",
            "2024-07");
    assertThat(values(out, "Observation", "/_effectiveDateTime/extension/0/valueString"))
        .containsExactlyInAnyOrder("-05:00", "+01:00");
    assertThat(values(out, "Patient", "/birthDate")).containsExactly("1970-03");
    assertThat(fields(out, "time-without-zone")).hasSize(2);
  }

  @Test
  void spellingsOfSystemsAndCodesAreMended() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT.replace("'male'", "'Male'"),
                glucose(
                        "a",
                        OF_PATIENT
                            + ",'status':'FINAL','valueQuantity':{'value':2,'comparator':'≤','system':'https://unitsofmeasure.org/','code':'g'}")
                    .replace("http://loinc.org", "urn:oid:2.16.840.1.113883.6.1"),
                glucose("b", OF_PATIENT).replace("http://loinc.org", "LOINC"),
                glucose("c", OF_PATIENT).replace("'system':'http://loinc.org',", ""),
                "{'resourceType':'Encounter','id':'e','status':'on-leave','class':{'code':'inpatient'},"
                    + OF_PATIENT
                    + "}",
                "{'resourceType':'AdverseEvent','id':'ae','outcome':{'coding':[{'code':'resolved-with-sequelae'}]},"
                    + OF_PATIENT
                    + "}",
                "{'resourceType':'Condition','id':'c','verificationStatus':{'text':'Refuted'},'code':{'coding':[{'code':'HP:0002553'}]},"
                    + OF_PATIENT
                    + "}")
            .convert("fhir", 0);
    assertThat(values(out, "Patient", "/gender")).containsExactly("male");
    assertThat(values(out, "Observation", "/code/coding/0/system"))
        .containsExactly("http://loinc.org", "http://loinc.org");
    assertThat(fields(out, "coding-without-system")).containsExactly("Observation.code");
    assertThat(out.text("Observation.ndjson"))
        .contains("\"comparator\":\"<=\"", "\"http://unitsofmeasure.org\"", "\"status\":\"final\"");
    assertThat(values(out, "Encounter", "/status")).containsExactly("onleave");
    assertThat(values(out, "Encounter", "/class/code")).containsExactly("unscheduled");
    assertThat(values(out, "Encounter", "/type/0/coding/0/code")).containsExactly("IMP");
    assertThat(values(out, "AdverseEvent", "/outcome/coding/0/code"))
        .containsExactly("resolvedWithSequelae");
    assertThat(values(out, "Condition", "/verificationStatus/coding/0/code"))
        .containsExactly("refuted");
    assertThat(values(out, "Condition", "/code/coding/0/system"))
        .containsExactly("http://purl.obolibrary.org/obo/hp.owl");
  }

  @Test
  void aMistakeOrAnUnknownModifierIsNotConverted() throws IOException {
    String modifier =
        "'modifierExtension':[{'url':'https://ehr.test/negated','valueBoolean':true}]";
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                glucose("a", OF_PATIENT + ",'status':'Entered_In_Error'"),
                glucose("b", OF_PATIENT + "," + modifier),
                glucose("c", OF_PATIENT + ",'component':[{" + modifier + ",'code':{'text':'x'}}]"))
            .convert("fhir", 0);
    assertThat(out.resources("Observation")).isEmpty();
    assertThat(out.report().at("/values/unmapped").asInt()).isEqualTo(3);
    assertThat(fields(out, "modifier-extension")).hasSize(2);
  }

  @Test
  void whatDidNotHappenIsNoEventInSdtm() throws IOException {
    List<String> lines = new ArrayList<>(List.of(PATIENT));
    for (String resource :
        List.of(
            "'Condition','code':{'text':'Asthma'}",
            "'Condition','code':{'text':'Not1'},'verificationStatus':{'text':'refuted'}",
            "'Condition','code':{'text':'Not2'},'verificationStatus':{'coding':[{'code':'entered-in-error'}]}",
            "'MedicationStatement','status':'active','medicationCodeableConcept':{'text':'Aspirin'}",
            "'MedicationStatement','status':'not-taken','medicationCodeableConcept':{'text':'Not3'}",
            "'MedicationRequest','status':'active','doNotPerform':true,'medicationCodeableConcept':{'text':'Not4'}",
            "'Procedure','status':'not-done','code':{'text':'Not5'}")) {
      lines.add("{'resourceType':" + resource + "," + OF_PATIENT + "}");
    }
    Output out =
        in.with("a.ndjson", lines.toArray(String[]::new)).convert("sdtm", 0, "--format", "csv");
    assertThat(out.rows("mh.csv"))
        .filteredOn(row -> !"N".equals(row.get("MHOCCUR")))
        .extracting(row -> row.get("MHTERM"))
        .containsExactly("Asthma");
    assertThat(out.rows("cm.csv"))
        .filteredOn(row -> !"N".equals(row.get("CMOCCUR")))
        .extracting(row -> row.get("CMTRT"))
        .containsExactly("Aspirin");
    assertThat(
            out.data().containsKey("pr.csv") ? out.rows("pr.csv") : List.<Map<String, String>>of())
        .allMatch(row -> "N".equals(row.get("PROCCUR")));
  }

  @Test
  void aStrayResourceOfAnotherReleaseCostsOnlyItself() throws IOException {
    String procedure = "{'resourceType':'Procedure','status':'completed'," + OF_PATIENT;
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                procedure + ",'id':'1'}",
                procedure + ",'id':'2','notDone':true}")
            .convert("fhir", 1);
    assertThat(out.resources("Procedure")).hasSize(1);
    assertThat(out.findings("other-fhir-release").get(0).path("message").asText()).contains("STU3");
  }

  @Test
  void rareLinksRefusalNamesNoPatientAndStopsTheRun() throws IOException {
    for (String name : List.of("patient.json", "consents.json")) {
      Files.copy(Needs.shared("data/rarelink/fhir/" + name), in.path(name));
    }
    assertThat(in.refusal()).contains("consents.json", "refusal", "names no patient");
  }

  @Test
  void rareLinksExtensionsTakeTheHubsShapes() throws IOException {
    for (String name : List.of("patient.json", "labs.json", "observations.json")) {
      String text = Files.readString(Needs.shared("data/rarelink/fhir/" + name));
      Files.writeString(
          in.path(name),
          text.replaceFirst(
              "\"code\": \"410605003\",\\s*\"display\": \"Confirmed present\"",
              "\"code\": \"723511001\""));
    }
    Output out = in.convert("fhir", 0);
    assertThat(values(out, "Patient", "/identifier/0/value"))
        .hasSize(10)
        .allMatch(pseudonym -> pseudonym.startsWith("EvCo"));
    assertThat(values(out, "Observation", "/valueQuantity/system"))
        .hasSize(47)
        .containsOnly("http://unitsofmeasure.org");
    assertThat(values(out, "Observation", "/valueCodeableConcept/coding/0/code"))
        .hasSize(47)
        .containsOnlyOnce("723511001");
    assertThat(out.text("Observation.ndjson"))
        .contains("HP:0001256")
        .doesNotContain("rarelink.bih", "Measurements - Assay");
    List<Map<String, String>> rows = in.convert("redcap", 0).rows("records.csv");
    assertThat(rows)
        .extracting(row -> row.get("snomedct_363778006"))
        .containsOnlyOnce("snomedct_723511001");
    assertThat(rows).filteredOn(row -> !row.get("ncit_c25712").isEmpty()).hasSize(47);
  }

  @ParameterizedTest
  @CsvSource({"373066001,1", "373067005,0", "261665006,0"})
  void rareLinksAnswerOnReuseDecidesSecondaryResearch(String answer, int written)
      throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                "{'resourceType':'Consent','id':'c','status':'active','patient':{'reference':'Patient/p1'},'extension':[{'url':"
                    + "'https://rarelink.bih-charite.de/fhir/StructureDefinition/erdri-consent-to-reuse','valueCodeableConcept':{'coding':[{'system':'http://snomed.info/sct','code':'"
                    + answer
                    + "'}]}}]}")
            .convert("fhir", 0, "--purpose", "secondary-research");
    assertThat(out.resources("Patient")).hasSize(written);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'provision':{'type':'forbid'}|1",
        "'provision':{'typ':'deny'}|0",
        "'provision':{'period':{'end':'last year'}}|1",
        "'modifierExtension':[{'url':'urn:x','valueBoolean':true}]|0"
      })
  void aConsentThatIsNotWhollyUnderstoodWithholdsItsSubject(String part, int status)
      throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                "{'resourceType':'Consent','id':'c','status':'active','patient':{'reference':'Patient/p1'},"
                    + part
                    + "}")
            .convert("fhir", status);
    assertThat(out.resources("Patient")).isEmpty();
    assertThat(out.findings("consent-invalid")).hasSize(1);
  }

  @Test
  void aPermitForDataThatIsNotInTheInputPermitsNoOtherData() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                glucose("a", OF_PATIENT),
                "{'resourceType':'Consent','id':'c','status':'active','patient':{'reference':'Patient/p1'},"
                    + "'provision':{'type':'permit','data':[{'meaning':'instance','reference':{'reference':'Observation/other'}}]}}")
            .convert("fhir", 0);
    assertThat(out.resources("Observation")).isEmpty();
  }

  @Test
  void aRefusalWithinAPatientCounts() throws IOException {
    Output out =
        in.with(
                "a.json",
                PATIENT.replace(
                    "'gender'",
                    "'contained':[{'resourceType':'Consent','id':'c','status':'rejected','patient':{'reference':'#'}}],'gender'"))
            .convert("fhir", 0);
    assertThat(out.resources("Patient")).isEmpty();
    assertThat(out.findings("consent-refused")).hasSize(1);
  }

  @Test
  void aBrokenLineThatMayBeARefusalStopsTheRun() throws IOException {
    assertThat(in.with("a.ndjson", PATIENT, "{'resourceType':'Consent','status':'rej").refusal())
        .contains("a.ndjson:2", "refusal");
  }

  @Test
  void consentToTreatmentIsNoRecordOfResearchConsent() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                "{'resourceType':'Consent','id':'c','status':'rejected','scope':{'coding':[{'code':'treatment'}]}}")
            .convert("fhir", 1);
    assertThat(out.resources("Patient")).hasSize(1);
    assertThat(out.findings("no-consent-recorded")).hasSize(1);
  }
}
