package org.dm1bridge.app.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twelve Synthea patients, from FHIR that we did not write to each target. */
class PhusePilotTest {
  private static final Map<String, Output> CONVERTED = new HashMap<>();
  @TempDir static Path work;

  private static Path patients() {
    return Needs.shared("data/synthea/patients");
  }

  private static Output everyone(String target, String format) {
    return CONVERTED.computeIfAbsent(
        target + format,
        name ->
            Cli.convert(patients(), target, work.resolve(name), "--format", format, "--ledger"));
  }

  private static Output pilot(String target) {
    return CONVERTED.computeIfAbsent(
        target,
        name ->
            Cli.convert(
                patients(),
                target,
                work.resolve(name),
                "--study",
                Needs.project("samples/phuse-pilot/study.yaml")));
  }

  private static Map<String, Long> count(List<Map<String, String>> rows, String column) {
    return rows.stream()
        .collect(Collectors.groupingBy(row -> row.get(column), Collectors.counting()));
  }

  private static void assertValid(Output out) {
    Cli run = Cli.run("validate", out.folder());
    assertThat(run.status()).as(run.out() + run.err()).isZero();
  }

  @Test
  void everyResultReachesItsDomain() {
    Output sdtm = everyone("sdtm", "csv");
    assertThat(sdtm.rows("dm.csv"))
        .hasSize(12)
        .allSatisfy(row -> assertThat(row.get("RACE") + row.get("ETHNIC")).isNotEmpty());
    assertThat(count(sdtm.rows("lb.csv"), "LBLOINC"))
        .containsAllEntriesOf(Map.of("2339-0", 15L, "4548-4", 18L, "14959-1", 13L, "33914-3", 16L));
    assertThat(count(sdtm.rows("vs.csv"), "VSLOINC"))
        .containsAllEntriesOf(
            Map.of("8302-2", 49L, "29463-7", 49L, "39156-5", 45L, "8480-6", 49L, "8462-4", 49L));
    assertThat(count(sdtm.rows("vs.csv"), "VSTESTCD"))
        .containsAllEntriesOf(Map.of("SYSBP", 49L, "DIABP", 49L));
    assertThat(sdtm.rows("ho.csv")).hasSize(112);
    assertThat(sdtm.rows("pr.csv")).hasSize(43);
  }

  @Test
  void everyObservationConditionAndRequestIsMapped() {
    Map<String, Long> mapped =
        everyone("sdtm", "csv").rows("report/ledger.csv").stream()
            .filter(row -> row.get("fate").equals("mapped"))
            .map(row -> List.of(row.get("field"), row.get("file"), row.get("line")))
            .distinct()
            .collect(Collectors.groupingBy(place -> place.get(0), Collectors.counting()));
    assertThat(mapped)
        .containsAllEntriesOf(
            Map.of("Observation", 789L, "Condition", 71L, "MedicationRequest", 30L));
  }

  @Test
  void thePilotsSelectionCriteriaLeaveFiveAdults() {
    assertThat(pilot("cdash").rows("dm.csv")).hasSize(5);
    assertThat(pilot("cdash").data()).containsKeys("odm.xml", "acrf.html");
    assertThat(pilot("sdtm").data()).containsKeys("dm.xpt", "define.xml", "acrf.pdf");
    assertThat(pilot("sdtm").report().at("/subjects/written").asInt()).isEqualTo(5);
    assertValid(pilot("sdtm"));
    assertValid(pilot("cdash"));
  }

  @Test
  void theFhirMeetsTheProfiles() {
    assertValid(everyone("fhir", "ndjson"));
  }

  @Test
  void aDetourThroughFhirGivesTheSameDatasets() {
    assertThat(
            Cli.convert(
                    everyone("fhir", "ndjson").folder(),
                    "sdtm",
                    work.resolve("via"),
                    "--format",
                    "csv")
                .data())
        .isEqualTo(everyone("sdtm", "csv").data());
  }

  @Test
  void laboratoryResultsReachTheMeasurementsInstrument() {
    assertThat(
            count(
                everyone("redcap", "csv").rows("records.csv").stream()
                    .filter(
                        row ->
                            row.get("redcap_repeat_instrument").equals("rarelink_6_3_measurements"))
                    .toList(),
                "ncit_c60819"))
        .containsAllEntriesOf(Map.of("2339-0", 15L, "4548-4", 18L, "14959-1", 13L, "33914-3", 16L));
  }

  @Test
  void noFileThatIsHandedOnIdentifiesAnyone() throws IOException {
    Set<String> identifying = identifyingTexts();
    assertThat(identifying)
        .hasSizeGreaterThan(120)
        .contains("Riojas", "555-413-6221", "1064 Bartell Trail", "1963-10-05");
    for (Output out :
        List.of(
            everyone("fhir", "ndjson"),
            everyone("sdtm", "csv"),
            everyone("redcap", "csv"),
            pilot("sdtm"),
            pilot("cdash"))) {
      out.data()
          .forEach(
              (name, bytes) -> {
                String text = bytes.toLowerCase(Locale.ROOT);
                assertThat(identifying)
                    .as(out.folder().getFileName() + "/" + name)
                    .noneMatch(
                        secret ->
                            containsWord(
                                text,
                                new String(secret.getBytes(UTF_8), StandardCharsets.ISO_8859_1)
                                    .toLowerCase(Locale.ROOT)));
              });
    }
  }

  /**
   * As a whole word, since "Conn" is in "connection" and a postcode may be among a result's digits.
   */
  private static boolean containsWord(String text, String word) {
    for (int at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      int end = at + word.length();
      if ((at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)))
          && (end == text.length()
              || text.charAt(end) == 't'
              || !Character.isLetterOrDigit(text.charAt(end)))) {
        return true;
      }
    }
    return false;
  }

  private static Set<String> identifyingTexts() throws IOException {
    Set<String> texts = new TreeSet<>();
    try (Stream<Path> files = Files.list(patients())) {
      for (Path file : files.toList()) {
        JsonNode patient = new ObjectMapper().readTree(file.toFile()).at("/entry/0/resource");
        for (String field :
            List.of("id", "birthDate", "family", "given", "line", "city", "postalCode", "value")) {
          patient
              .findValues(field)
              .forEach(
                  found ->
                      (found.isArray() ? found.valueStream() : Stream.of(found))
                          .forEach(text -> texts.add(text.asText())));
        }
        patient
            .path("extension")
            .valueStream()
            .filter(extension -> extension.path("url").asText().endsWith("mothersMaidenName"))
            .forEach(name -> texts.add(name.path("valueString").asText()));
      }
    }
    return texts;
  }
}
