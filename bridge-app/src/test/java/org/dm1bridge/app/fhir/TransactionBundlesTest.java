package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.testing.FhirTestServer;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server accepts our bundles twice, and gives the registry back. */
class TransactionBundlesTest {
  @TempDir Path work;

  @Test
  void theSampleComesBackFromAServer() throws IOException {
    assertNineSubjectsComeBack(RareLinkExport.sample().save(work));
  }

  @Test
  void theRareLinkCohortComesBackFromAServer() throws IOException {
    assertNineSubjectsComeBack(RareLinkExport.cohortFile());
  }

  private void assertNineSubjectsComeBack(Path export) throws IOException {
    Output bundles = Cli.convert(export, "fhir", work.resolve("bundles"), "--format", "bundle");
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
        .isEqualTo(Cli.convert(export, "fhir", work.resolve("direct")).data());
  }
}
