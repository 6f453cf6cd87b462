package org.dm1bridge.cdisc.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UdpTest {
  private static final String SECOND = "http://hl7.org/fhir/uv/clinical-study-protocol/";
  private static final String FIRST = "http://hl7.org/fhir/uv/pharmaceutical-research-protocol/";
  @TempDir Path scratch;

  private static Path jpma() {
    return Needs.shared("data/protocol/udp/JPMA001-Bundle.json");
  }

  private static JsonNode resource(JsonNode bundle, String type) {
    return bundle
        .get("entry")
        .valueStream()
        .map(one -> one.get("resource"))
        .filter(one -> one.get("resourceType").asText().equals(type))
        .findFirst()
        .orElseThrow();
  }

  /** A bundle with every element that M11 maps to FHIR. */
  private static String everything() throws IOException {
    try (InputStream in = UdpTest.class.getResourceAsStream("/protocol/m11-elements.json")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private Converted convert(String bundle, String target) throws IOException {
    return Converted.of(
        Files.writeString(Files.createTempDirectory(scratch, "in").resolve("bundle.json"), bundle),
        target,
        scratch);
  }

  @Test
  void theJapaneseSampleComesBackFromR4() throws IOException {
    JsonNode before = Converted.JSON.readTree(jpma().toFile());
    Converted fhir = Converted.of(jpma(), "fhir", scratch);
    JsonNode after = fhir.to("udp").protocol();
    assertThat(fhir.report().hasErrors()).isFalse();
    assertThat(fhir.findings("dangling-id"))
        .extracting(Finding::field)
        .containsExactly("$.entry[1].resource.subject[0].reference");
    for (String element : List.of("identifier", "label", "phase", "version", "date", "status")) {
      assertThat(resource(after, "ResearchStudy").get(element))
          .as(element)
          .isEqualTo(resource(before, "ResearchStudy").required(element));
    }
    assertThat(resource(after, "ResearchStudy").get("title").asText())
        .isEqualTo(resource(before, "ResearchStudy").get("title").asText().strip());
    assertThat(((ObjectNode) resource(after, "Group")).deepCopy().<JsonNode>without("id"))
        .isEqualTo(((ObjectNode) resource(before, "Group")).without("id"));
    assertThat(resource(after, "Group").get("characteristic")).hasSize(17);
    assertThat(resource(after, "Composition").get("section"))
        .isEqualTo(resource(before, "Composition").get("section"))
        .hasSize(2);
    assertThat(resource(after, "Organization").get("name").asText()).isEqualTo("JPMA");
    assertThat(resource(after, "Composition").at("/author/0/reference").asText())
        .isEqualTo("Organization/" + resource(after, "Organization").get("id").asText());
  }

  @Test
  void asUsdmItIsValidAndItsPlaceholdersAreNoFacts() throws IOException {
    Converted usdm = Converted.of(jpma(), "usdm", scratch);
    assertThat(Converted.schemaErrors(usdm.protocol())).isEmpty();
    assertThat(usdm.findings("not-in-target"))
        .extracting(Finding::value)
        .contains("Group.characteristic.timing");
    assertThat(usdm.findings("protocol-incomplete"))
        .extracting(Finding::value)
        .contains("StudyDesignPopulation.includesHealthySubjects");
    Converted sdtm = Converted.of(jpma(), "sdtm", scratch);
    assertThat(sdtm.column("ti", "IECAT")).hasSize(17).filteredOn("INCLUSION"::equals).hasSize(6);
    assertThat(sdtm.findings("transliterated")).isNotEmpty();
    assertThat(sdtm.summary()).doesNotContainKeys("HLTSUBJI", "ADAPT", "SPONSOR");
    assertThat(usdm.to("sdtm").datasets()).isEqualTo(sdtm.datasets());
  }

  @Test
  void everyM11ElementComesBackFromR4() throws IOException {
    Converted fhir = convert(everything(), "fhir");
    assertThat(fhir.report().findings()).isEmpty();
    assertThat(leaves(fhir.to("udp").protocol()))
        .containsAll(leaves(Converted.JSON.readTree(everything())));
  }

  /** Each value with its path, but for ids. */
  private static List<String> leaves(JsonNode bundle) {
    List<String> found = new ArrayList<>();
    bundle
        .get("entry")
        .forEach(
            one -> leaves(one.get("resource"), one.at("/resource/resourceType").asText(), found));
    assertThat(found).hasSizeGreaterThan(150);
    return found;
  }

  private static void leaves(JsonNode node, String path, List<String> found) {
    if (node.isArray()) {
      node.forEach(one -> leaves(one, path + "[" + one.path("url").asText() + "]", found));
    }
    node.properties().stream()
        .filter(field -> !field.getKey().equals("id"))
        .forEach(field -> leaves(field.getValue(), path + "." + field.getKey(), found));
    if (node.isValueNode()) {
      found.add(
          path
              + "="
              + (path.endsWith(".reference")
                  ? node.asText().replaceAll("/.*", "")
                  : node.asText()));
    }
  }

  @Test
  void m11ElementsReachUsdmAndTheSummary() throws IOException {
    Converted usdm = convert(everything(), "usdm");
    assertThat(Converted.schemaErrors(usdm.protocol())).isEmpty();
    JsonNode amendment = usdm.protocol().at("/study/versions/0/amendments/0");
    assertThat(amendment.at("/primaryReason/code/code").asText()).isEqualTo("C207612");
    assertThat(amendment.at("/geographicScopes/0/code/standardCode/code").asText()).isEqualTo("DE");
    assertThat(amendment.at("/changes/0/changedSections/0/sectionNumber").asText())
        .isEqualTo("1.1");
    assertThat(usdm.findings("not-in-target"))
        .extracting(Finding::value)
        .contains("ResearchStudy.m11-confidentiality-statement");
    Converted sdtm = convert(everything(), "sdtm");
    assertThat(sdtm.column("ts", "STUDYID")).containsOnly("ABC-1");
    assertThat(sdtm.summary())
        .contains(
            entry("SPONSOR", List.of("Sample sponsor")),
            entry("REGID", List.of("NCT00000000", "EU-1", "jRCT1", "U0000-0000-0000")),
            entry("OBJPRIM", List.of("To compare")),
            entry("OUTMSPRI", List.of("Grip strength")),
            entry("PLANSUB", List.of("40")),
            entry("NARMS", List.of("1")));
    assertThat(usdm.to("sdtm").datasets()).isEqualTo(sdtm.datasets());
  }

  @Test
  void bindingsHaveTheStrengthOfTheirBallot() throws IOException {
    String badPhase = everything().replace("C15602", "C49687");
    Converted second = convert(badPhase, "fhir");
    assertThat(second.findings("code-outside-required-set"))
        .extracting(Finding::field, Finding::severity)
        .containsExactly(
            org.assertj.core.api.Assertions.tuple("ResearchStudy.phase", Severity.ERROR));
    assertThat(second.text("ResearchStudy.ndjson")).doesNotContain("C49687");
    Converted first = convert(badPhase.replace(SECOND, FIRST), "fhir");
    assertThat(first.report().hasErrors()).isFalse();
    assertThat(first.findings("code-outside-extensible-set"))
        .extracting(Finding::value)
        .containsExactly("C49687");
    assertThat(first.to("udp").findings("not-in-target"))
        .extracting(Finding::value)
        .containsExactly("C49687");
    String badScope = everything().replace("C217026", "C41065");
    assertThat(convert(badScope, "fhir").report().hasErrors()).isFalse();
    assertThat(
            convert(badScope.replace(SECOND, FIRST), "fhir").findings("code-outside-required-set"))
        .hasSize(1);
  }

  @Test
  void theFirstBallotIsWrittenAsTheSecond() throws IOException {
    String first =
        everything()
            .replace(SECOND, FIRST)
            .replace("m11-protocol-amendment", "ResearchStudyStudyAmendment")
            .replaceAll(
                "\"valueCodeableConcept\": \\{\"coding\": \\[\\{[^}]*\"C217026\"}]}",
                "\"valueCode\": \"C217026\"");
    assertThat(first).contains("\"valueCode\"");
    assertThat(convert(first, "udp").text("protocol.json"))
        .isEqualTo(convert(everything(), "udp").text("protocol.json"));
  }

  @Test
  void aBadValueOrBrokenNarrativeCostsOnlyItself() throws IOException {
    Converted fhir =
        convert(
            everything()
                .replace("\"2024-02-01\"", "\"2024-02-31\"")
                .replace("<p>Why</p>", "<p>Why <script>steal()</script> not"),
            "fhir");
    assertThat(fhir.findings("invalid-protocol-value"))
        .extracting(Finding::value)
        .containsExactly("2024-02-31");
    assertThat(fhir.text("ResearchStudy.ndjson")).doesNotContain("2024-02-31").contains("ABC-1");
    assertThat(fhir.text("Composition.ndjson")).contains("Why", "not</p>").doesNotContain("steal");
  }
}
