package org.dm1bridge.app.redcap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Exports that other REDCap tools are known to misread. */
class KnownFaultsTest {
  @TempDir Path folder;

  private SmallProject project() throws IOException {
    return new SmallProject(folder);
  }

  private SmallProject symptoms() throws IOException {
    return project().field("sym", "exam", "checkbox", "Symptoms", "1, Pain | -7, Refused");
  }

  @Test
  void aNegativeCheckboxCode() throws IOException {
    SmallProject project = symptoms().data("id,sym___1,sym____7\na,0,1\n");
    assertThat(project.column("sym____7")).containsExactly("1");
    assertThat(project.answers("sym"))
        .extracting(answer -> answer.at("/valueCoding/code").asText())
        .containsExactly("-7");
  }

  @Test
  void aDecimalComma() throws IOException {
    SmallProject project =
        project()
            .field("fvc", "exam", "text", "FVC", "", "number_comma_decimal")
            .data("id,fvc\na,\"2,75\"\nb,\"2,750\"\n");
    assertThat(project.column("fvc")).containsExactly("2,75", "2,750");
    assertThat(project.answers("fvc"))
        .extracting(answer -> answer.path("valueDecimal").asDouble())
        .containsExactly(2.75, 2.75);
  }

  @Test
  void semicolons() throws IOException {
    assertThat(
            project()
                .field("age", "exam", "text", "Age", "", "integer")
                .data("id;age\na;41")
                .column("age"))
        .containsExactly("41");
  }

  @Test
  void choicesWithOddSpacesAndCommas() throws IOException {
    Output fhir =
        project()
            .field("grade", "exam", "radio", "Grade", "1,Mild| 2, Severe, early|3 ,Other")
            .data("id,grade\na,3\n")
            .fhir();
    assertThat(
            fhir.resources("Questionnaire")
                .get(0)
                .at("/item/1/answerOption")
                .findValuesAsText("display"))
        .containsExactly("Mild", "Severe, early", "Other");
  }

  @Test
  void aMissingDataCode() throws IOException {
    SmallProject project =
        project()
            .field("icd", "exam", "yesno", "ICD")
            .with("study.yaml", "missingDataCodes: [UNK]")
            .data("id,icd\na,1\nb,UNK\nc,\n");
    assertThat(project.column("icd")).containsExactly("1", "UNK", "");
    List<JsonNode> answers = project.answers("icd");
    assertThat(answers).hasSize(2);
    assertThat(answers.get(0).path("valueBoolean").asBoolean()).isTrue();
    assertThat(answers.get(1).has("valueBoolean")).isFalse();
    assertThat(answers.get(1).toString()).contains("data-absent-reason", "\"unknown\"");
  }

  @Test
  void aMissingDataCodeFromTheProjectsInformation() throws IOException {
    SmallProject project =
        symptoms()
            .field("seen", "exam", "text", "Seen", "", "date_ymd")
            .with(
                "project.json",
                "{\"project_id\":1,\"project_title\":\"x\",\"is_longitudinal\":0,\"missing_data_codes\":\"-999, Not asked\"}")
            .data("id,sym___1,sym____7,sym____999,seen\na,0,0,1,-999\n");
    project.fhir();
    assertThat(project.back().get(0))
        .containsEntry("seen", "-999")
        .containsEntry("sym____999", "1");
  }

  @Test
  void anUntouchedForm() throws IOException {
    Output fhir = symptoms().data("id,sym___1,exam_complete\na,0,0\n").fhir();
    assertThat(fhir.data())
        .containsOnlyKeys("Patient.ndjson", "Questionnaire.ndjson", "study.yaml");
  }

  @Test
  void theDecimalPlacesOfTheField() throws IOException {
    SmallProject project =
        project().field("wt", "exam", "text", "Weight", "", "number_1dp").data("id,wt\na,71.5\n");
    Output fhir = project.fhir();
    Files.writeString(
        fhir.folder().resolve("QuestionnaireResponse.ndjson"),
        fhir.text("QuestionnaireResponse.ndjson").replace("71.5", "70"));
    assertThat(project.back().get(0)).containsEntry("wt", "70.0");
  }

  @Test
  void aCheckboxThatOnlyOneEventHas() throws IOException {
    SmallProject project =
        symptoms()
            .field("wt", "follow", "text", "Weight")
            .data(
                "id,redcap_event_name,sym___1,sym____7,wt\na,base_arm_1,1,0,\na,later_arm_1,,,70\n");
    assertThat(project.column("sym____7")).containsExactly("0", "");
  }

  @Test
  void textThatLooksLikeAFormula() throws IOException {
    SmallProject project =
        project()
            .field("note", "exam", "notes", "Note")
            .field("grade", "exam", "radio", "Grade", "-a, Low | b, High")
            .data("id,note,grade\na,=1+1,-a\n");
    project.fhir();
    assertThat(project.back().get(0)).containsEntry("note", " =1+1").containsEntry("grade", "-a");
  }

  @Test
  void aDictionaryThatIsOlderAndNewerThanTheData() throws IOException {
    SmallProject project =
        project()
            .field("age", "exam", "text", "Age")
            .field("added", "exam", "text", "Added")
            .data("id,age,dropped,last_name,exam_complete\na,41,x,Brontë,2\n");
    assertThat(project.column("dropped")).containsExactly("x");
    assertThat(project.output().findings("unknown-column")).hasSize(2);
    assertThat(project.output().text("QuestionnaireResponse.ndjson")).doesNotContain("Bront");
  }

  @Test
  void eventsAreInTheProjectsOrderOrItIsSaidThatTheyAreNot() throws IOException {
    SmallProject project =
        project()
            .data(
                "record_id,redcap_event_name,snomedct_8116006\n1,screening_arm_1,HP:0002486\n1,month_1_arm_1,HP:0002486\n");
    Files.delete(project.in().resolve("dictionary.csv"));
    assertThat(project.fhir().findings("event-order-unknown")).hasSize(1);
    project.with(
        "events.csv",
        "event_name,unique_event_name\nScreening,screening_arm_1\nMonth 1,month_1_arm_1\n");
    assertThat(project.column("redcap_event_name"))
        .containsExactly("screening_arm_1", "month_1_arm_1");
    assertThat(project.output().findings("event-order-unknown")).isEmpty();
  }

  @Test
  void aColumnThatSomebodyAdded() throws IOException {
    SmallProject project =
        project()
            .field("age", "exam", "text", "Age")
            .field("wt", "lab", "text", "Weight")
            .data(
                "id,redcap_repeat_instrument,redcap_repeat_instance,age,wt,checked\na,,,41,,x\na,lab,1,,70,x\n");
    Output fhir = project.fhir();
    assertThat(fhir.report().at("/values/unmapped").asInt()).isEqualTo(1);
    assertThat(fhir.findings("column-of-no-form")).hasSize(1);
  }

  @Test
  void aTargetProjectThatLacksAField() throws IOException {
    SmallProject project =
        project()
            .field("age", "exam", "text", "Age")
            .field("wt", "exam", "text", "Weight")
            .data("id,age,wt\na,41,70\n");
    Output fhir = project.fhir();
    Path target = project().field("age", "exam", "text", "Age").in().resolve("dictionary.csv");
    assertThat(project.back("--dictionary", target).get(0))
        .containsEntry("age", "41")
        .doesNotContainKey("wt");
    assertThat(new Output(fhir.folder().resolveSibling("back")).findings("no-such-field"))
        .hasSize(1);
  }

  @Test
  void rareLinkInALongitudinalProjectBesideAFormOfItsOwn() throws IOException {
    SmallProject project =
        project()
            .field(
                "snomedct_281053000",
                "rarelink_2_personal_information",
                "dropdown",
                "Sex",
                "snomedct_248152002, Female")
            .field(
                "snomedct_8116006",
                "rarelink_6_2_phenotypic_feature",
                "text",
                "Feature",
                "BIOPORTAL:HP")
            .field("mood", "diary", "text", "Mood")
            .data(
                """
            id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,snomedct_281053000,snomedct_8116006,mood
            a,base_arm_1,,,snomedct_248152002,,fine
            a,later_arm_1,rarelink_6_2_phenotypic_feature,2,,HP:0002486,
            """);
    Output fhir = project.fhir();
    assertThat(fhir.resources("Patient").get(0).path("gender").asText()).isEqualTo("female");
    assertThat(fhir.resources("Observation").get(0).at("/encounter/reference").asText())
        .isEqualTo("Encounter/" + fhir.resources("Encounter").get(1).path("id").asText());
    project.back();
    assertThat(ExportCells.of(fhir.folder().resolveSibling("back/records.csv")))
        .isEqualTo(ExportCells.of(project.in().resolve("data.csv")));
  }
}
