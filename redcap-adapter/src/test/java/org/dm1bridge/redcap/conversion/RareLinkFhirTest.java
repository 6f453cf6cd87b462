package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The FHIR that RareLink itself writes. */
class RareLinkFhirTest {
  @TempDir Path in;
  @TempDir Path work;

  @Test
  void rareLinksRefusalNamesNoPatientAndStopsTheRun() throws IOException {
    for (String name : List.of("patient.json", "consents.json")) {
      Files.copy(Needs.shared("data/rarelink/fhir/" + name), in.resolve(name));
    }
    assertThat(Conversions.refusal(in, "fhir", work.resolve("fhir")))
        .contains("consents.json", "refusal", "names no patient");
  }

  @Test
  void rareLinksExtensionsTakeTheHubsShapes() throws IOException {
    for (String name : List.of("patient.json", "labs.json", "observations.json")) {
      String text = Files.readString(Needs.shared("data/rarelink/fhir/" + name));
      Files.writeString(
          in.resolve(name),
          text.replaceFirst(
              "\"code\": \"410605003\",\\s*\"display\": \"Confirmed present\"",
              "\"code\": \"723511001\""));
    }
    Output out = Conversions.convert(in, "fhir", work.resolve("fhir"));
    assertThat(out.elements("Patient/identifier/0/value"))
        .hasSize(10)
        .allMatch(pseudonym -> pseudonym.startsWith("EvCo"));
    assertThat(out.elements("Observation/valueQuantity/system"))
        .hasSize(47)
        .containsOnly("http://unitsofmeasure.org");
    assertThat(out.elements("Observation/valueCodeableConcept/coding/0/code"))
        .hasSize(47)
        .containsOnlyOnce("723511001");
    assertThat(out.text("Observation.ndjson"))
        .contains("HP:0001256")
        .doesNotContain("rarelink.bih", "Measurements - Assay");
    List<Map<String, String>> rows =
        Conversions.convert(in, "redcap", work.resolve("redcap")).rows("records.csv");
    assertThat(rows)
        .extracting(row -> row.get("snomedct_363778006"))
        .containsOnlyOnce("snomedct_723511001");
    assertThat(rows).filteredOn(row -> !row.get("ncit_c25712").isEmpty()).hasSize(47);
  }
}
