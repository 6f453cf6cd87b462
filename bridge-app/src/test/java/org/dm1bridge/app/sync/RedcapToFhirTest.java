package org.dm1bridge.app.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.sync.model.Change;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Enumerations.AdministrativeGender;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.junit.jupiter.api.Test;

class RedcapToFhirTest extends Rig {
  private void load(String... keys) throws IOException {
    one.rareLink(few("1", "2", "4"));
    configure(
        job(
            "up",
            "ONE",
            "FHIR",
            Stream.concat(Stream.of("study: study.yaml"), Stream.of(keys)).toArray(String[]::new)));
    run("up");
  }

  @Test
  void theCohortLoadsAndThenOnlyChangesTravel() throws IOException {
    one.rareLink(row -> true);
    configure(job("up", "ONE", "FHIR", "study: study.yaml"));
    Cli dry = cli("sync", "--dry-run");
    assertThat(dry.out()).contains("9 delivered", "create EvCo1 Patient/");
    assertThat(wire.calls).noneMatch(Wire.Call::writes);

    Cli first = cli("sync");
    assertThat(first.status()).as(first.toString()).isZero();
    assertThat(first.out()).contains("10 read, 9 delivered, 1 withheld");
    assertThat(fhir.all(Patient.class)).hasSize(9);
    assertServerEquals(one);

    assertSettled("up");
    assertThat(sync.history(sync.job("up"), 1).get(0).counts()).isEqualTo(JobRun.Counts.NONE);

    one.set(lab("1", 1), VALUE, "7.30");
    assertThat(run("up")).isEqualTo(new JobRun.Counts(1, 1, 1, 0, 0, 0, 0));
    assertThat(
            Stream.of(
                    "Patient",
                    "Observation",
                    "QuestionnaireResponse",
                    "Consent",
                    "Condition",
                    "Questionnaire")
                .flatMap(type -> fhir.all(type).stream())
                .filter(resource -> !resource.getMeta().getVersionId().equals("1")))
        .singleElement()
        .matches(
            resource ->
                ((Observation) resource).getValueQuantity().getValue().toString().equals("7.30"));

    one.age().rows.remove(lab("2", 9));
    one.delete("7");
    assertThat(run("up").retracted()).isPositive();
    assertThat(fhir.all(Patient.class)).hasSize(8);
    assertServerEquals(one);

    one.set("5", CONSENT, "hl7fhir_inactive");
    one.set(lab("5", 1), VALUE, "99");
    assertThat(run("up").written()).isEqualTo(1);
    assertThat(of("EvCo5", Consent.class))
        .singleElement()
        .extracting(Consent::getStatus)
        .isEqualTo(Consent.ConsentState.INACTIVE);
    assertThat(measurement("EvCo5", 1).getMeta().getVersionId()).isEqualTo("1");
    assertSettled("up");
  }

  @Test
  void aWithdrawalCanRemoveWhatWasSent() throws IOException {
    load("onWithdrawal: delete");
    one.set("1", CONSENT, "hl7fhir_inactive");
    run("up");
    assertThat(of("EvCo1", Observation.class)).isEmpty();
    assertThat(of("EvCo1", QuestionnaireResponse.class)).isEmpty();
    assertThat(of("EvCo1", Consent.class))
        .singleElement()
        .extracting(Consent::getStatus)
        .isEqualTo(Consent.ConsentState.INACTIVE);
    assertThat(Fhir.context().newJsonParser().encodeResourceToString(patient("EvCo1")))
        .doesNotContain("2015-01", "2025-04", "male");
    assertSettled("up");

    one.set("1", CONSENT, "hl7fhir_active");
    run("up");
    assertServerEquals(one);
  }

  @Test
  void theJobsPurposeDecidesWhoLeaves() throws IOException {
    load("purpose: secondary-research", "onWithdrawal: delete");
    one.hidden.add("rarelink_consent_data");
    assertThat(attempt("up").run())
        .extracting(JobRun::outcome, run -> run.counts().retracted())
        .containsExactly(JobRun.Outcome.ATTENTION, 0L);
    assertThat(fhir.all(Patient.class))
        .extracting(patient -> patient.getIdentifierFirstRep().getValue())
        .containsExactlyInAnyOrder("EvCo1", "EvCo2");
  }

  @Test
  void hiddenColumnsAreNoDeletion() throws IOException {
    load("onWithdrawal: delete");
    one.hidden.addAll(List.of(UNIT, BIRTH, PSEUDONYM));
    one.set(lab("1", 1), DAY, "2022-02-02");
    JobResult result = attempt("up");
    assertThat(result.run().message()).contains("column-hidden");
    assertThat(result.changes())
        .singleElement()
        .extracting(Change::parts)
        .isEqualTo(List.of("effective"));
    assertThat(measurement("EvCo1", 1).getValueQuantity().hasCode()).isTrue();
    assertThat(patient("EvCo1").getBirthDateElement().getValueAsString()).isEqualTo("2015-01");

    one.hidden.addAll(
        List.of(
            CONSENT,
            VALUE,
            DAY,
            "ncit_c60819",
            "measurement_category",
            "measurement_status",
            LAB + "_complete"));
    assertThat(attempt("up").changes()).isEmpty();
    one.hidden.remove(CONSENT);
    assertThat(attempt("up").changes()).isEmpty();
    one.hidden.clear();
    assertSettled("up");
    assertServerEquals(one);
  }

  @Test
  void aLargeRetractionOrAnEmptyReplyStopsAndAsks() throws IOException {
    load();
    wire.network =
        call -> "record".equals(call.form().get("content")) ? Wire.reply(200, "[]") : call.answer();
    assertThat(attempt("up").run().outcome()).isEqualTo(JobRun.Outcome.STOPPED);
    wire.mend();
    one.delete("1");
    one.delete("2");
    Cli stopped = cli("sync");
    assertThat(stopped.status()).isEqualTo(2);
    assertThat(stopped.err()).contains("would retract 2 of 3 subjects", "--confirm");
    assertThat(fhir.all(Patient.class)).hasSize(3);
    assertThat(cli("sync", "up", "--confirm").status()).isZero();
    assertServerEquals(one);
  }

  @Test
  void aFailedSubjectBlocksNobodyAndIsRetried() throws IOException {
    load();
    one.set(lab("1", 1), VALUE, "1");
    one.set(lab("2", 1), VALUE, "2");
    AtomicInteger writes = new AtomicInteger();
    wire.network =
        call ->
            call.writes() && writes.getAndIncrement() == 0 ? Wire.reply(422, "{}") : call.answer();
    Cli partly = cli("sync");
    assertThat(partly.status()).isEqualTo(1);
    assertThat(partly.out()).contains("1 delivered", "1 failed", "EvCo1");
    one.age();
    assertThat(run("up").delivered()).isEqualTo(1);
    assertServerEquals(one);
  }

  @Test
  void aWriteWhoseAnswerWasLostIsNotTakenForAnEdit() throws IOException {
    load();
    one.set(lab("1", 1), VALUE, "1");
    wire.network = call -> call.writes() ? call.answer().withStatus(502) : call.answer();
    assertThat(attempt("up").run().counts().failed()).isEqualTo(1);
    wire.mend();
    one.set(lab("1", 1), VALUE, "7.2");
    run("up");
    assertServerEquals(one);
  }

  @Test
  void aChangedStudyOrMappingReEvaluatesEveryone() throws IOException {
    Path labels = Files.createDirectories(folder.resolve("tables/terminology/labels"));
    load("mappings: tables");
    Files.writeString(labels.resolve("own.csv"), "system,code,label\nloinc,LP14672-7,Our assay\n");
    assertThat(run("up").read()).isEqualTo(3);
    assertThat(measurement("EvCo1", 1).getCode().getCodingFirstRep().getDisplay())
        .isEqualTo("Our assay");
    assertThat(run("up").read()).isZero();
    Files.writeString(folder.resolve("study.yaml"), "id: REG\nidentifiers: [" + SEX + "]\n");
    assertThat(run("up").delivered()).isEqualTo(3);
    assertThat(patient("EvCo1").getGender()).isNotEqualTo(AdministrativeGender.MALE);
  }

  @Test
  void twoProjectsWithARecord1StayApart() throws IOException {
    one.rareLink(few("1"));
    two.rareLink(few("1")).set(lab("1", 1), VALUE, "2");
    configure(job("a", "ONE", "FHIR"), job("b", "TWO", "FHIR"));
    run("a");
    int observations = fhir.all(Observation.class).size();
    run("b");
    assertThat(fhir.all(Patient.class)).hasSize(2);
    assertThat(fhir.all(Observation.class)).hasSize(2 * observations);
    assertSettled("a", "b");
  }

  @Test
  void aPseudonymThatIsAlreadyDeliveredIsRefused() throws IOException {
    load();
    one.set("2", PSEUDONYM, "EvCo1");
    assertThat(attempt("up").run().counts()).isEqualTo(new JobRun.Counts(1, 0, 0, 0, 0, 0, 1));
  }

  @Test
  void anotherProjectOrKeyIsRefused() throws IOException {
    load();
    two.rareLink(few("1", "2", "4"));
    assertThat(
            Cli.runWith(
                    Map.of(
                        "BRIDGE_HOME",
                        environment.get("BRIDGE_HOME"),
                        "BRIDGE_PSEUDONYM_KEY",
                        "another",
                        "ONE",
                        one.token()),
                    "sync",
                    "--config",
                    config())
                .err())
        .contains("pseudonym key");
    environment.put("ONE", two.token());
    assertThat(cli("sync").err()).contains("project 1", "project 2", "--moved");
    assertThat(cli("sync", "up", "--moved").out()).contains("0 written, 0 retracted");
  }

  @Test
  void anEditAtTheTargetStaysUntilTheSourceIsMadeToWin() throws IOException {
    load();
    fhir.put(
        patient("EvCo1")
            .setGender(AdministrativeGender.OTHER)
            .addName(new HumanName().setFamily("Theirs")));
    one.set("1", COUNTRY, "FRA");
    run("up");
    assertThat(patient("EvCo1").getGender()).isEqualTo(AdministrativeGender.OTHER);
    assertThat(cli("sync", "up", "--full", "--resolve", "source").out()).contains("1 written");
    assertThat(patient("EvCo1").getGender()).isEqualTo(AdministrativeGender.MALE);
    assertThat(patient("EvCo1").getNameFirstRep().getFamily()).isEqualTo("Theirs");
  }

  @Test
  void oauthClientCredentialsOpenTheServer() throws IOException {
    one.rareLink(few("1"));
    fhir.requireToken("granted");
    Files.writeString(folder.resolve("secret"), "s3cret\n");
    wire.network =
        call ->
            !call.path().equals("/token")
                ? call.answer()
                : call.authorization().equals("Basic YnJpZGdlOnMzY3JldA==")
                        && call.form()
                            .equals(
                                Map.of("grant_type", "client_credentials", "scope", "system/*.*"))
                    ? Wire.reply(200, "{\"access_token\":\"granted\",\"expires_in\":600}")
                    : Wire.reply(401, "{}");
    configure(
        job(
            "up",
            "ONE",
            "FHIR, oauth: {tokenUrl: '"
                + wire.url("/token")
                + "', clientId: bridge, clientSecretFile: secret, scope: 'system/*.*'}"));
    assertThat(run("up").delivered()).isEqualTo(1);
    assertThat(wire.calls).filteredOn(call -> call.path().equals("/token")).hasSize(1);
  }
}
