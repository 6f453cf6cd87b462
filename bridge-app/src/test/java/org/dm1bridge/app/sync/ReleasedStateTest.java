package org.dm1bridge.app.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.app.Output;
import org.dm1bridge.app.release.Release;
import org.dm1bridge.app.sync.store.JobRun;
import org.dm1bridge.core.internal.hub.Fhir;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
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
  void theTargetLosesWhatAFreshConversionWithholdsButKeepsAnEarlierWithdrawal() throws IOException {
    projectWithOwnFields();
    one.set("3", CONSENT, "hl7fhir_inactive");
    restore("sync-own-fields.zip");
    Files.writeString(folder.resolve("study.yaml"), "id: REG\nidentifiers: [shoe_size]\n");
    assertThat(served()).contains("extra wide", "Kowalczyk");
    int ofTheWithdrawn = of("DM1-00003", Observation.class).size();

    Cli first = firstRun();
    assertThat(first.status()).as(first.toString()).isZero();
    assertThat(first.out()).contains("DM1-00003", "stays at the target");
    assertThat(of("DM1-00003", Observation.class)).isNotEmpty().hasSize(ofTheWithdrawn);
    Output fresh = convert(one, "fhir");
    assertThat(served()).doesNotContain("extra wide");
    assertThat(served().contains("Kowalczyk"))
        .isEqualTo(fresh.text("QuestionnaireResponse.ndjson").contains("Kowalczyk"));
    assertThat(fhir.all(Observation.class))
        .hasSize(fresh.resources("Observation").size() + ofTheWithdrawn);
    assertSettled("up");
  }

  @Test
  void aSubjectWhoIsNewlyWithheldIsTakenBackEvenAfterAFailedTry() throws Exception {
    deliverOneWithoutConsent();
    try (Connection state =
            DriverManager.getConnection(
                "jdbc:h2:file:" + folder.resolve("home/state/bridge") + ";IFEXISTS=TRUE",
                "sa",
                "");
        Statement sql = state.createStatement()) {
      sql.executeUpdate("UPDATE sync_job SET settings = 'a hash in the form of release 1.0.0'");
    }
    configureJob();
    fhir.requireToken("one that the job lacks");
    assertThat(attempt("up").run().outcome()).isNotEqualTo(JobRun.Outcome.DONE);
    fhir.requireToken(null);

    assertThat(cli("sync").out()).contains("DM1-00002", "removed from the target");
    assertThat(of("DM1-00002", Observation.class)).isEmpty();
    assertThat(of("DM1-00002", QuestionnaireResponse.class)).isEmpty();
    assertThat(patient("DM1-00002").hasBirthDate()).isFalse();
    assertThat(of("DM1-00001", Observation.class)).isNotEmpty();
    assertThat(run("up").read()).isLessThan(2);
  }

  @Test
  void withoutAnUpgradeABlankConsentDeletesNothing() throws IOException {
    deliverOneWithoutConsent();
    configureJob();
    assertThat(run("up").withheld()).isEqualTo(1);
    assertThat(of("DM1-00002", Observation.class)).isNotEmpty();
  }

  /** Delivers record 2 under lax rules, and then tightens the rules and leaves the source alone. */
  private void deliverOneWithoutConsent() throws IOException {
    one.sample("1"::equals);
    one.set("2", PSEUDONYM, "DM1-00002");
    one.set("2", BIRTH, "1980-05-06");
    one.set("2", "snomedct_1296886006", "snomedct_734875008");
    one.field("shoe_size", "contact", "", "text", "Shoe size");
    one.set("2", "shoe_size", "extra wide");
    one.age();
    Files.writeString(folder.resolve("study.yaml"), "id: REG\nconsent: assumed\n");
    configureJob();
    run("up");
    assertThat(of("DM1-00002", Observation.class)).isNotEmpty();
    disconnect();
    sync = null;
    Files.writeString(folder.resolve("study.yaml"), "id: REG\n");
  }

  private String served() {
    return fhir.all("QuestionnaireResponse").stream()
        .map(Fhir.context().newJsonParser()::encodeResourceToString)
        .collect(Collectors.joining());
  }
}
