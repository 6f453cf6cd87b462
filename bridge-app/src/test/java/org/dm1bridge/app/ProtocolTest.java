package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Protocols from the command line: as valid R4, and together with subject data. */
class ProtocolTest {
  private static final Pattern R5 =
      Pattern.compile("http://hl7.org/fhir/5.0/StructureDefinition/extension-([\\w.]+)");
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "usdm/CDISC_Pilot_Study",
        "usdm/EliLilly_NCT03421379_Diabetes",
        "usdm/observational",
        "udp/JPMA001-Bundle"
      })
  void isValidR4(String name) {
    assertValid(Needs.shared("data/protocol/" + name + ".json"));
  }

  @Test
  void everyM11ElementIsValidR4() {
    assertValid(Needs.project("cdisc-adapter/src/test/resources/protocol/m11-elements.json"));
  }

  /**
   * The validator has no table of other versions' elements, so the R5 model judges the extensions
   * that name one.
   */
  private void assertValid(Path protocol) {
    Output fhir = Cli.convert(protocol, "fhir", scratch.resolve("fhir"));
    assertThat(BaseR4.errors(fhir.folder())).isEmpty();
    assertThat(
            R5.matcher(String.join("", fhir.data().values()))
                .results()
                .map(url -> url.group(1))
                .distinct())
        .isNotEmpty()
        .allMatch(ProtocolTest::isInR5);
  }

  private static boolean isInR5(String path) {
    List<String> steps = List.of(path.split("\\.", -1));
    org.hl7.fhir.r5.model.Base element =
        org.hl7.fhir.r5.model.ResourceFactory.createResource(steps.get(0));
    for (String step : steps.subList(1, steps.size() - 1)) {
      element = element.addChild(step);
    }
    return element.getNamedProperty(steps.get(steps.size() - 1)) != null;
  }

  @Test
  void theSampleRegistryTakesItsVisitsAndEpochsFromItsProtocol() {
    Output sdtm =
        Cli.convert(
            Needs.project("samples/registry"), "sdtm", scratch.resolve("sdtm"), "--format", "csv");
    assertThat(sdtm.data())
        .containsKeys("ts.csv", "ta.csv", "te.csv", "tv.csv", "ti.csv", "se.csv");
    assertThat(sdtm.rows("sv.csv"))
        .filteredOn(row -> row.get("VISITNUM").equals("2"))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(row)
                    .contains(
                        entry("VISIT", "Month 3"), entry("VISITDY", "92"), entry("SVPRESP", "Y")));
    assertThat(
            sdtm.rows("se.csv").stream()
                .filter(row -> row.get("ETCD").equals("OBS"))
                .map(row -> row.get("USUBJID") + row.get("SESTDTC")))
        .containsExactlyElementsOf(
            sdtm.rows("dm.csv").stream()
                .map(row -> row.get("USUBJID") + row.get("RFSTDTC"))
                .toList());
    assertThat(sdtm.rows("ae.csv"))
        .isNotEmpty()
        .anySatisfy(row -> assertThat(row).containsEntry("EPOCH", "OBSERVATION"));
    assertThat(sdtm.rows("ts.csv"))
        .anySatisfy(
            row ->
                assertThat(row)
                    .contains(entry("TSPARMCD", "SSTDTC"), entry("TSVAL", "2022-01-10")));
  }

  @Test
  void theProtocolGivesTheStudyItsId() throws IOException {
    Path input = Files.createDirectory(scratch.resolve("in"));
    Files.copy(Needs.project("samples/registry/records.csv"), input.resolve("records.csv"));
    Files.writeString(
        input.resolve("protocol.json"),
        Files.readString(Needs.project("samples/registry/protocol.json"))
            .replace("DM1REG", "NH-7"));
    assertThat(
            Cli.convert(input, "sdtm", scratch.resolve("sdtm"), "--format", "csv").rows("dm.csv"))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row.get("USUBJID")).startsWith("NH-7-"));
  }

  @Test
  void aProtocolTargetNeedsAProtocolAndTakesNoSubjects() {
    Cli none =
        Cli.run(
            "convert",
            Needs.project("samples/registry/records.csv"),
            "--to",
            "usdm",
            "--out",
            scratch.resolve("none"));
    assertThat(none.status()).isEqualTo(2);
    assertThat(none.err()).contains("the inputs hold none");
    Output udp = Cli.convert(Needs.project("samples/registry"), "udp", scratch.resolve("udp"));
    assertThat(udp.findings("not-in-target"))
        .anyMatch(finding -> finding.get("message").asText().contains("no subject data"));
    assertThat(udp.text("protocol.json")).doesNotContain("Patient");
  }
}
