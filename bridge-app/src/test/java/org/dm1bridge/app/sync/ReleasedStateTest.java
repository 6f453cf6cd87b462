package org.dm1bridge.app.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.app.release.Release;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.Test;

/** A job goes on from the state, and the server's content, that release 1.0.0 left. */
class ReleasedStateTest extends Rig {
  private void unchangedProject() throws IOException {
    one.sample(List.of("1", "2")::contains);
  }

  /** Record 2 has withdrawn in a field that 1.0.0 did not know, and record 4 has a surname. */
  private void projectWithOwnFields() throws IOException {
    one.sample(List.of("1", "2", "3", "4")::contains);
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
    Release.unpack(name, folder);
    for (String line : Files.readAllLines(folder.resolve("server.ndjson"))) {
      fhir.put((Resource) Fhir.context().newJsonParser().parseResource(line));
    }
    configureJob();
    wire.calls.clear();
  }

  /** The stand-in servers listen on another port each time. */
  private Cli firstRun() {
    return cli("sync", "--moved");
  }

  @Test
  void everyoneIsReadAgainAndNothingIsWritten() throws IOException {
    unchangedProject();
    restore("sync-unchanged.zip");
    assertThat(fhir.all(Patient.class)).hasSize(2);

    Cli first = firstRun();
    assertThat(first.status()).as(first.toString()).isZero();
    assertThat(first.out()).contains("2 read, 0 delivered");
    assertThat(wire.calls).noneMatch(Wire.Call::writes);
    assertThat(cli("audit").out()).contains("intact");

    one.set("1", COUNTRY, "NZL");
    assertThat(run("up").written()).isEqualTo(1);
    assertServerEquals(one);
  }

  @Test
  void newlyWithheldValuesGoAndNewlyWithheldSubjectsAreNamed() throws IOException {
    projectWithOwnFields();
    restore("sync-own-fields.zip");
    assertThat(served()).contains("Kowalczyk");

    Cli first = firstRun();
    assertThat(first.status()).as(first.toString()).isZero();
    assertThat(first.out()).contains("DM1-00002", "stays at the target");
    assertThat(served()).contains("extra wide").doesNotContain("Kowalczyk");
    assertThat(of("DM1-00002", Observation.class)).isNotEmpty();
    assertThat(of("DM1-00002", Consent.class))
        .extracting(Consent::getStatus)
        .contains(Consent.ConsentState.INACTIVE);
    assertThat(cli("sync").out()).doesNotContain("stays at the target");

    configure(job("up", "ONE", "FHIR", "study: study.yaml", "onWithdrawal: delete"));
    Cli erasing = cli("sync", "--full");
    assertThat(erasing.status()).as(erasing.toString()).isZero();
    assertThat(of("DM1-00002", Observation.class)).isEmpty();
    assertThat(of("DM1-00001", Observation.class)).isNotEmpty();
  }

  private String served() {
    return fhir.all("QuestionnaireResponse").stream()
        .map(Fhir.context().newJsonParser()::encodeResourceToString)
        .collect(Collectors.joining());
  }
}
