package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Made-up projects on the way to FHIR and back. */
class SmallRoundTripsTest {
  @TempDir Path folder;

  @Test
  void aNumberThatWasEditedInFhirGetsTheDecimalPlacesOfItsField() throws IOException {
    SmallProject project =
        new SmallProject(folder)
            .field("wt", "exam", "text", "Weight", "", "number_1dp")
            .data("id,wt\na,71.5\n");
    Output fhir = project.fhir();
    Files.writeString(
        fhir.folder().resolve("QuestionnaireResponse.ndjson"),
        fhir.text("QuestionnaireResponse.ndjson").replace("71.5", "70"));
    assertThat(project.back().get(0)).containsEntry("wt", "70.0");
  }

  @Test
  void rareLinkInALongitudinalProjectBesideAFormOfItsOwnComesBackWhole() throws IOException {
    SmallProject project =
        new SmallProject(folder)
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
