package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.testing.Needs;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.Test;

/** A job goes on from the state, and the server's content, that release 1.0.0 left. */
class ReleasedStateTest extends SyncFixture {
  private void unchangedProject() throws IOException {
    one.releasedSample("1", "2");
  }

  /** Record 2 has withdrawn in a field that 1.0.0 did not know, and record 4 has a surname. */
  private void projectWithOwnFields() throws IOException {
    one.releasedSample("1", "2", "3", "4");
    one.field("withdrawn", "exit", "", "yesno", "Has the participant withdrawn consent?");
    one.field("nazwisko", "contact", "", "text", "Nazwisko pacjenta");
    one.field("shoe_size", "contact", "", "text", "Shoe size");
    one.set("2", "withdrawn", "1");
    one.set("4", "nazwisko", "Kowalczyk");
    one.set("4", "shoe_size", "extra wide");
  }

  private void configureJob() throws IOException {
    configure(job("up", "ONE", "FHIR", "study: study.yaml"));
  }

  private void restore(String name) throws IOException {
    try (ZipFile zip =
        new ZipFile(Needs.project("bridge-app/src/test/release-1.0.0/" + name).toFile())) {
      for (ZipEntry entry : zip.stream().filter(each -> !each.isDirectory()).toList()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.write(file, zip.getInputStream(entry).readAllBytes());
      }
    }
    for (String line : Files.readAllLines(folder.resolve("server.ndjson"))) {
      fhir.put((Resource) Fhir.context().newJsonParser().parseResource(line));
    }
    configureJob();
    network.calls.clear();
  }

  @Test
  void everyoneIsReadAgainAndNothingIsWritten() throws IOException {
    unchangedProject();
    restore("sync-unchanged.zip");
    assertThat(fhir.all(Patient.class)).hasSize(2);

    // The stand-in servers listen on another port each time.
    assertThat(run("up", Flag.MOVED).inWords()).contains("2 read, 0 delivered");
    assertThat(network.calls).noneMatch(FakeNetwork.Call::writes);
    assertThat(sync.audit().verify().intact()).isTrue();

    one.set("1", COUNTRY, "NZL");
    assertThat(run("up").written()).isEqualTo(1);
    assertServerEquals(one);
  }

  @Test
  void newlyWithheldValuesGoAndNewlyWithheldSubjectsAreNamed() throws IOException {
    projectWithOwnFields();
    restore("sync-own-fields.zip");
    assertThat(served()).contains("Kowalczyk");

    JobResult first = attempt("up", Flag.MOVED);
    assertThat(first.run().outcome()).isEqualTo(JobRun.Outcome.DONE);
    assertThat(subjectsWith("withheld-but-kept", first)).contains("DM1-00002");
    assertThat(served()).contains("extra wide").doesNotContain("Kowalczyk");
    assertThat(of("DM1-00002", Observation.class)).isNotEmpty();
    assertThat(of("DM1-00002", Consent.class))
        .extracting(Consent::getStatus)
        .contains(Consent.ConsentState.INACTIVE);
    assertThat(subjectsWith("withheld-but-kept", attempt("up"))).isEmpty();

    configure(job("up", "ONE", "FHIR", "study: study.yaml", "onWithdrawal: delete"));
    run("up", Flag.FULL);
    assertThat(of("DM1-00002", Observation.class)).isEmpty();
    assertThat(of("DM1-00001", Observation.class)).isNotEmpty();
  }

  private String served() {
    return fhir.all("QuestionnaireResponse").stream()
        .map(Fhir.context().newJsonParser()::encodeResourceToString)
        .collect(Collectors.joining());
  }
}
