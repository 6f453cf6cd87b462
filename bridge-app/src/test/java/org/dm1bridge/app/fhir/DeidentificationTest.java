package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dm1bridge.app.fhir.FhirInputFolder.OF_PATIENT;
import static org.dm1bridge.app.fhir.FhirInputFolder.PATIENT;
import static org.dm1bridge.app.fhir.FhirInputFolder.fields;
import static org.dm1bridge.app.fhir.FhirInputFolder.glucose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Identifiers in every place where they might hide. */
class DeidentificationTest {
  private static final String OURS = "https://dm1-bridge.internal/fhir/";
  @TempDir Path work;
  private FhirInputFolder in;

  @BeforeEach
  void start() throws IOException {
    in = new FhirInputFolder(work);
  }

  private static String everything(Output out) {
    return String.join("\n", out.data().values())
        + out.text("report/report.json")
        + out.text("report/findings.csv")
        + out.text("report/index.html");
  }

  @Test
  void noIdentifierLeavesWhereverItHides() throws IOException {
    Output out =
        in.with(
                "a.ndjson",
                PATIENT.replace(
                    "'gender'",
                    "'text':{'div':'<div>Quixley <b>unclosed</div>'},'contact':[{'name':{'text':'Ottoline Vandersloot'}}],'photo':[{'data':'U0VDUkVU'}],'telecom':[{'value':'555-010-4477'}],"
                        + "'_birthDate':{'extension':[{'url':'http://hl7.org/fhir/StructureDefinition/patient-birthTime','valueDateTime':'1970-03-09T04:00:00Z'}]},'gender'"),
                glucose(
                    "LAB-99123",
                    "'subject':{'reference':'Patient/p1','display':'Zeb Quixley'},'identifier':[{'value':'ACC-55667'}],'note':[{'text':'a private remark'}],'valueString':'told ottoline on the phone',"
                        + "'performer':[{'reference':'Practitioner/dr-house','display':'Dr House'}],'meta':{'source':'ward-9','tag':[{'code':'vip'}]},'extension':[{'url':'https://ehr.test/bed','valueString':'bed 12'}]"),
                glucose(
                    "b",
                    OF_PATIENT
                        + ",'effectiveDateTime':'1970-03-09T10:00:00Z','issued':'1970-03-09T11:00:00Z','valueString':'born 9.3.1970','method':{'id':'Quixley','text':'number 7788990'},'bodySite':{'text':'write to z@example.org'}"),
                glucose(
                    "c",
                    OF_PATIENT
                        + ",'valueString':'trace','extension':[{'url':'"
                        + OURS
                        + "StructureDefinition/x','valueHumanName':{'family':'Underhill'}}]"),
                "{'resourceType':'FamilyMemberHistory','id':'f','patient':{'reference':'Patient/p1'},'name':'Aunt Wilhelmina','bornDate':'1944-11-23','deceasedString':'Wilhelmina died young'}",
                "{'resourceType':'RelatedPerson','id':'r','patient':{'reference':'Patient/p1'},'name':[{'given':['Barnaby']}],'birthDate':'1999-12-01','address':[{'city':'Ulm'}]}",
                "{'resourceType':'QuestionnaireResponse','id':'q','status':'completed',"
                    + OF_PATIENT
                    + ",'item':[{'linkId':'1','answer':[{'valueString':'my neighbour Gwen'}]},{'linkId':'2','answer':[{'valueInteger':4}]}]}",
                "{'resourceType':'DocumentReference','id':'d',"
                    + OF_PATIENT
                    + ",'description':'Quixley'}")
            .convert("fhir", 0, "--ledger");
    assertThat((everything(out) + out.text("report/ledger.csv")).toLowerCase(Locale.ROOT))
        .doesNotContain(
            "quixley",
            "zebulon",
            "ottoline",
            "vandersloot",
            "u0vdukvu",
            "555-010",
            "7788990",
            "1970-03-09",
            "9.3.1970",
            "lab-99123",
            "acc-55667",
            "private remark",
            "dr-house",
            "dr house",
            "ward-9",
            "\"vip\"",
            "bed 12",
            "z@example",
            "underhill",
            "wilhelmina",
            "1944-11-23",
            "barnaby",
            "1999-12-01",
            "\"ulm\"",
            "gwen",
            "patient/p1");
    assertThat(out.elements("Observation/valueString")).containsExactly("trace");
    assertThat(out.elements("Observation/effectiveDateTime")).containsExactly("1970-03");
    assertThat(out.text("QuestionnaireResponse.ndjson")).contains("\"valueInteger\":4");
    assertThat(out.elements("Practitioner/identifier/0/value"))
        .singleElement()
        .asString()
        .matches("[0-9A-F]{20}");
    assertThat(fields(out, "element-removed"))
        .contains(
            "Patient.name",
            "Patient.text",
            "Observation.note",
            "Observation.subject.display",
            "Observation.extension");
    assertThat(out.report().get("values").toString())
        .contains("\"read\":8", "\"mapped\":6", "\"generalised\":1", "\"withheld\":1");
  }

  @Test
  void claimingOurProfileAndPseudonymProvesNothing() throws IOException {
    Output out =
        in.with(
                "a.json",
                PATIENT
                    .replace("'p1'", "'MRN-4455'")
                    .replace(
                        "'identifier':[",
                        "'meta':{'profile':['"
                            + OURS
                            + "StructureDefinition/dm1-patient']},'identifier':[{'system':'"
                            + OURS
                            + "sid/pseudonym','value':'S-01'},{'system':'"
                            + OURS
                            + "sid/site','value':'123-45-6789'},"))
            .convert("fhir", 0);
    assertThat(out.elements("Patient/identifier/0/value")).containsExactly("S-01");
    assertThat(everything(out))
        .doesNotContain("Quixley", "7788990", "MRN-4455", "123-45-6789", "1970-03-09");
  }

  @Test
  void pseudonymsAndIdsDependOnTheKey() throws IOException {
    Output first = in.with("a.ndjson", PATIENT, glucose("a", OF_PATIENT)).convert("fhir", 0);
    Output second = new Output(work.resolve("other"));
    Cli.runWith(
        Map.of("BRIDGE_PSEUDONYM_KEY", "another key"),
        "convert",
        in.path("a.ndjson"),
        "--to",
        "fhir",
        "--out",
        second.folder());
    assertThat(second.elements("Patient/identifier/0/value"))
        .hasSize(1)
        .doesNotContainAnyElementsOf(first.elements("Patient/identifier/0/value"));
    assertThat(second.elements("Observation/id"))
        .hasSize(1)
        .doesNotContainAnyElementsOf(first.elements("Observation/id"));
  }

  @Test
  void aStudyMayAllowAnExtensionAndAType() throws IOException {
    Path tables = Files.createDirectories(work.resolve("mappings/fhir"));
    Files.writeString(
        tables.resolve("allowed-extensions.csv"),
        "resource,url\nObservation,https://ehr.test/fasting\n");
    Files.writeString(
        tables.resolve("allowed-elements.csv"), "resource,role,elements\nImmunization,subject,\n");
    Output out =
        in.with(
                "a.ndjson",
                PATIENT,
                glucose(
                    "a",
                    OF_PATIENT
                        + ",'extension':[{'url':'https://ehr.test/fasting','valueBoolean':true}]"),
                "{'resourceType':'Immunization','id':'i','patient':{'reference':'Patient/p1'},'vaccineCode':{'text':'Influenza'},'lotNumber':'L1'}")
            .convert("fhir", 0, "--mappings", tables.getParent());
    assertThat(out.text("Observation.ndjson")).contains("https://ehr.test/fasting");
    assertThat(out.text("Immunization.ndjson")).contains("Influenza").doesNotContain("lotNumber");
  }

  @Test
  void aRedcapAnswerThatRepeatsAnIdentifierIsWithheld() throws IOException {
    Output out =
        in.with(
                "dictionary.csv",
                "Variable / Field Name,Form Name,Field Type,Field Label,Identifier?",
                "record_id,intake,text,Record,",
                "surname,intake,text,Surname,y",
                "remark,intake,notes,Remark,")
            .with(
                "records.csv",
                "record_id,surname,remark",
                "1,Quixley,Mr Quixley walks well",
                "2,Abbott,walks with a stick")
            .convert("fhir", 0, "--ledger");
    assertThat(everything(out))
        .contains("walks with a stick")
        .doesNotContain("Quixley", "walks well");
    assertThat(out.rows("report/ledger.csv"))
        .filteredOn(row -> row.get("field").equals("remark"))
        .extracting(row -> row.get("fate"))
        .containsExactly("withheld", "kept");
  }

  @Test
  void eachCriterionOfTheCohortHasItsCount() throws IOException {
    List<String> lines = new ArrayList<>();
    String[][] subjects = {
      {"in", "2005-05-20", "E11.9", "confirmed", "finished"},
      {"young", "2005-07-01", "E11", "confirmed", "finished"},
      {"type1", "1960", "E10.9", "confirmed", "finished"},
      {"refuted", "1960", "E11", "refuted", "finished"},
      {"once", "1960", "E11", "confirmed", "cancelled"}
    };
    for (String[] subject : subjects) {
      String of = "'subject':{'reference':'Patient/" + subject[0] + "'}";
      lines.add(
          "{'resourceType':'Patient','id':'" + subject[0] + "','birthDate':'" + subject[1] + "'}");
      lines.add(
          "{'resourceType':'Condition',"
              + of
              + ",'verificationStatus':{'text':'"
              + subject[3]
              + "'},'code':{'coding':[{'system':'http://hl7.org/fhir/sid/icd-10','code':'"
              + subject[2]
              + "'}]}}");
      lines.add(
          "{'resourceType':'Encounter',"
              + of
              + ",'status':'finished','period':{'start':'2024-06-10'}}");
      lines.add(
          "{'resourceType':'Encounter',"
              + of
              + ",'status':'"
              + subject[4]
              + "','period':{'start':'2020-01-01'}}");
    }
    Output out =
        in.with("a.ndjson", lines.toArray(String[]::new))
            .convert(
                "fhir", 0, "--study", Needs.project("samples/phuse-pilot/study.yaml"), "--ledger");
    assertThat(out.elements("Patient/birthDate")).containsExactly("2005-05");
    assertThat(out.rows("report/ledger.csv"))
        .filteredOn(row -> row.get("field").equals("Patient") && row.get("fate").equals("withheld"))
        .extracting(row -> row.get("reason"))
        .containsExactlyInAnyOrder(
            "cohort: none of the conditions",
            "cohort: none of the conditions",
            "cohort: not older than 18",
            "cohort: fewer than 2 encounters");
    assertThat(out.text("report/index.html")).contains("not older than 18");
  }
}
