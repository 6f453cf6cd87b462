package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.testing.FhirTestServer;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.hl7.fhir.r4.model.Bundle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Synthea patients, served by HAPI's own server in pages of 20. */
class FhirServerInputTest {
  private static final String TOKEN = "t0ken-for-the-test";
  private static FhirTestServer server;
  private static Path patients;
  @TempDir Path work;

  @BeforeAll
  static void serve() throws IOException {
    patients = Needs.shared("data/synthea/patients");
    server = FhirTestServer.start(20);
    server.requireToken(TOKEN);
    try (Stream<Path> files = Files.list(patients)) {
      for (Path file : files.toList()) {
        server.load(
            FhirContext.forR4Cached()
                .newJsonParser()
                .setOverrideResourceIdWithBundleEntryFullUrl(false)
                .parseResource(Bundle.class, Files.readString(file)));
      }
    }
  }

  @AfterAll
  static void stop() {
    if (server != null) {
      server.close();
    }
  }

  private Output fromServer(String target, Object... options) {
    server.requests().clear();
    Path out = work.resolve("server");
    Cli run =
        Cli.runWith(
            Map.of("BRIDGE_FHIR_TOKEN", TOKEN),
            Stream.concat(
                    Stream.of("convert", server.url(), "--to", target, "--out", out, "--verbose"),
                    Stream.of(options))
                .toArray());
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    return new Output(out);
  }

  @Test
  void theServerGivesWhatTheFilesDo() {
    Output served = fromServer("sdtm");
    assertThat(served.data())
        .containsKeys("dm.xpt", "lb.xpt", "vs.xpt", "mh.xpt", "cm.xpt")
        .isEqualTo(Cli.convert(patients, "sdtm", work.resolve("files")).data());
    assertThat(server.requests())
        .filteredOn(request -> request.contains("_getpages"))
        .hasSizeGreaterThanOrEqualTo(39);
    assertThat(server.requests())
        .noneMatch(request -> request.contains("/Claim") || request.contains("/Immunization"));
    assertThat(served.text("report/report.json") + served.text("report/index.html"))
        .doesNotContain(TOKEN);
  }

  @Test
  void theCohortIsFoundBySearchAndNobodyElseIsFetched() {
    Path study = Needs.project("samples/phuse-pilot/study.yaml");
    Output served = fromServer("fhir", "--study", study);
    Output read = Cli.convert(patients, "fhir", work.resolve("files"), "--study", study);
    assertThat(served.resources("Patient")).hasSize(5);
    assertThat(served.data()).isEqualTo(read.data());
    assertThat(served.report().get("subjects")).isEqualTo(read.report().get("subjects"));
    String asked = String.join("\n", server.requests());
    assertThat(asked).contains("Condition?code=44054006");
    assertThat(server.all("Patient"))
        .filteredOn(patient -> asked.contains(patient.getIdPart()))
        .hasSize(5);
  }

  @Test
  void aMissingTokenIsNamed() {
    Cli run = Cli.run("convert", server.url(), "--to", "fhir", "--out", work.resolve("out"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("401", "BRIDGE_FHIR_TOKEN");
    assertThat(work.resolve("out")).doesNotExist();
  }

  @Test
  void aServerAcceptsOurBundlesTwiceAndGivesTheRegistryBack() throws IOException {
    Path cohort = Needs.shared("data/rarelink/cohort-redcap.json");
    Output bundles = Cli.convert(cohort, "fhir", work.resolve("bundles"), "--format", "bundle");
    try (FhirTestServer empty = FhirTestServer.start(50);
        FhirClient client = FhirClient.connect(empty.url(), (String) null)) {
      for (int time = 0; time < 2; time++) {
        bundles.data().keySet().stream()
            .filter(name -> name.endsWith(".json"))
            .forEach(name -> client.transaction(bundles.text(name)));
      }
      assertThat(empty.all("Patient")).hasSize(9);
      assertThat(
              Cli.run("convert", empty.url(), "--to", "fhir", "--out", work.resolve("back"))
                  .status())
          .isZero();
    }
    assertThat(new Output(work.resolve("back")).data())
        .isEqualTo(Cli.convert(cohort, "fhir", work.resolve("direct")).data());
  }
}
