package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An exported Consent is read the same way by the next conversion. */
class ConsentRoutesTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "policy-given",
        "policy-periods",
        "privacy-consents",
        "record-sharing",
        "repeated-data",
        "several-consents",
        "unclear-denials",
        "unclear-limits"
      })
  void aDetourThroughFhirGivesTheSameDatasets(String name) {
    assertSameByBothRoutes(inputOf(name));
  }

  @ParameterizedTest
  @CsvSource({
    "policy-periods, sdtm",
    "record-sharing, sdtm",
    "several-consents, sdtm",
    "privacy-consents, sdtm",
    "policy-periods, redcap",
    "several-consents, redcap",
    "unclear-limits, redcap"
  })
  void aSubjectWhoWasExportedToTablesIsExportedFromThemToo(String name, String target) {
    Output tables = Cli.convert(inputOf(name), target, scratch.resolve("tables"));
    Output onward = Cli.convert(tables.folder(), "fhir", scratch.resolve("onward"));
    assertThat(written(onward)).isPositive().isEqualTo(written(tables));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sdtm", "redcap", "fhir"})
  void aLimitedPermitDoesNotBecomeAPlainYes(String target) {
    Output first = Cli.convert(inputOf("limited-permits"), target, scratch.resolve("first"));
    Output onward =
        Cli.convert(
            first.folder(), "fhir", scratch.resolve("onward"), "--purpose", "secondary-research");
    assertThat(written(first)).isEqualTo(3);
    assertThat(onward.resources("Condition")).hasSize(1);
  }

  @Test
  void theFiveMiiPatientsKeepTheirDiagnosesAndResults() {
    Path input = Needs.shared("data/fhir/mii");
    Output fhir = Cli.convert(input, "fhir", scratch.resolve("all"), "--ledger");
    assertThat(written(fhir)).isEqualTo(5);
    assertThat(fhir.resources("Condition")).hasSize(8);
    List<JsonNode> results = fhir.resources("Observation");
    assertThat(results).hasSize(23);
    assertThat(results.stream().map(result -> result.at("/subject/reference")).distinct())
        .hasSize(5);
    assertThat(fhir.rows("report/ledger.csv"))
        .noneMatch(row -> row.toString().contains("consent's scope"));
    assertSameByBothRoutes(input);
  }

  private void assertSameByBothRoutes(Path input) {
    Output fhir = Cli.convert(input, "fhir", scratch.resolve("fhir"));
    Output direct = Cli.convert(input, "sdtm", scratch.resolve("direct"), "--format", "csv");
    Output detour =
        Cli.convert(fhir.folder(), "sdtm", scratch.resolve("detour"), "--format", "csv");
    assertThat(datasets(detour)).isNotEmpty().isEqualTo(datasets(direct));
  }

  private static Path inputOf(String name) {
    return Needs.project("bridge-app/src/test/cases/consent/" + name + "/input");
  }

  private static int written(Output output) {
    return output.report().at("/subjects/written").asInt();
  }

  private static Map<String, String> datasets(Output output) {
    return output.data().entrySet().stream()
        .filter(file -> file.getKey().endsWith(".csv"))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}
