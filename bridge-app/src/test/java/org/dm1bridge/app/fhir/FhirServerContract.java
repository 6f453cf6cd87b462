package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.FhirTestServer;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.hl7.fhir.r4.model.Bundle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * What must hold when patients are read from HAPI's own server, in pages of 20. Five of them are in
 * the cohort of samples/phuse-pilot.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class FhirServerContract {
  private static final String TOKEN = "t0ken-for-the-test";
  private FhirTestServer server;
  private Path patients;
  @TempDir Path work;

  /** A folder of JSON bundles, which may be the empty one that is given. */
  abstract Path patients(Path empty) throws IOException;

  /** How many pages the searches have at least, beyond their first ones. */
  abstract int furtherPages();

  @BeforeAll
  void serve(@TempDir Path empty) throws IOException {
    patients = patients(empty);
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
  void stop() {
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
        .hasSizeGreaterThanOrEqualTo(furtherPages());
    assertThat(server.requests()).noneMatch(request -> request.contains("/Claim"));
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
}
