package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A protocol together with subject data. */
class ProtocolTest {

  @TempDir Path scratch;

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
            sdtm.rows("sv.csv").stream()
                .filter(row -> row.get("VISIT").equals("Baseline"))
                .map(row -> row.get("USUBJID") + row.get("SVSTDTC"))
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
