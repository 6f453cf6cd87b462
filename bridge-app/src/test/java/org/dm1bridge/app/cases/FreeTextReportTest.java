package org.dm1bridge.app.cases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report's list of free text, and {@code freeText: withhold} across a route. */
class FreeTextReportTest {
  private static final Path REDCAP = input("text-withhold-redcap");
  private static final Path FHIR = input("text-withhold-fhir").resolve("data.ndjson");

  @TempDir private Path scratch;

  private static Path input(String name) {
    return CasesTest.CASES.resolve("identifiers").resolve(name).resolve("input");
  }

  private Path convert(String target, Path... inputs) throws IOException {
    Path out = Files.createTempDirectory(scratch, target);
    Conversion conversion =
        Conversion.of(inputs)
            .to(target)
            .out(out)
            .environment(Map.of("BRIDGE_PSEUDONYM_KEY", "0123456789abcdef".repeat(4)));
    Bridge.convert(target.equals("sdtm") ? conversion.format("csv") : conversion);
    return out;
  }

  private static List<String> listed(Path out) throws IOException {
    List<String> fields = new ArrayList<>();
    JsonNode report = new ObjectMapper().readTree(out.resolve("report/report.json").toFile());
    for (JsonNode text : report.get("freeText")) {
      fields.add(
          text.get("from").asText() + " " + text.get("field").asText() + " " + text.get("values"));
    }
    return fields;
  }

  @Test
  void listsAProjectsTextFieldsAndNeverTheirText() throws IOException {
    Path out = convert("fhir", REDCAP.resolve("dictionary.csv"), REDCAP.resolve("records.csv"));
    assertThat(listed(out)).containsExactly("visit gait 1", "visit remarks 1", "visit walk_aid 1");
    assertThat(out.resolve("report/index.html"))
        .content()
        .contains("Free text that left", "walk_aid")
        .doesNotContain("Bellweather");
    assertThat(out.resolve("study.yaml")).content().doesNotContain("freeText");
  }

  @Test
  void listsOnlyTheElementsThatTheTargetTook() throws IOException {
    Path input =
        Files.writeString(
            scratch.resolve("data.ndjson"),
            Files.readString(FHIR)
                .replace(
                    "\"onsetString\"",
                    "\"evidence\": [{\"code\": [{\"text\": \"seen at Medlar\"}]}], \"onsetString\""));
    String evidence = "Condition Condition.evidence.code.text 1";
    String result = "Observation Observation.valueString 1";
    assertThat(listed(convert("fhir", input))).contains(evidence, result);
    Path out = convert("sdtm", input);
    assertThat(new Output(out).data().values()).noneMatch(text -> text.contains("Medlar"));
    assertThat(listed(out)).contains(result).doesNotContain(evidence);
  }

  @Test
  void listsNothingOfASubjectWhoIsLeftOut() throws IOException {
    Path study = Files.writeString(scratch.resolve("study.yaml"), "cohort: {minEncounters: 9}\n");
    assertThat(listed(convert("fhir", FHIR, study))).isEmpty();
  }

  @Test
  void givesTheSameByWayOfFhir() throws IOException {
    Path direct = convert("sdtm", REDCAP);
    assertThat(listed(direct)).containsExactly("visit gait 1");
    assertThat(convert("sdtm", convert("fhir", REDCAP)).resolve("qs.csv"))
        .hasSameTextualContentAs(direct.resolve("qs.csv"));
  }

  @Test
  void knowsAnExceptedVariableInTheFhirThatItBecame() throws IOException {
    assertThat(convert("sdtm", convert("fhir", input("text-withhold-sdtm"))).resolve("lb.csv"))
        .content()
        .contains("slightly cloudy");
  }
}
