package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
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

class RedcapToFhirTest extends SyncFixture {
  private void load(String... keys) throws IOException {
    one.small("1", "2", "4");
    configure(
        job(
            "up",
            "ONE",
            "FHIR",
            Stream.concat(Stream.of("study: study.yaml"), Stream.of(keys)).toArray(String[]::new)));
    run("up");
  }

  @Test
  void theSampleLoadsAndThenOnlyChangesTravel() throws IOException {
    one.sample(record -> Integer.parseInt(record) <= 7);
    configure(job("up", "ONE", "FHIR", "study: study.yaml"));
    JobResult dry = attempt("up", Flag.DRY_RUN);
    assertThat(dry.run().counts().delivered()).isEqualTo(6);
    assertThat(dry.changes())
        .anyMatch(
            change ->
                (change.action() + " " + change.subject() + " " + change.item())
                    .startsWith("create DM1-00001 Patient/"));
    assertThat(network.calls).noneMatch(FakeNetwork.Call::writes);

    assertThat(run("up").inWords()).contains("7 read, 6 delivered, 1 withheld");
    assertThat(fhir.all(Patient.class)).hasSize(6);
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

    one.age().rows.remove(lab("2", 2));
    one.delete("6");
    assertThat(run("up").retracted()).isPositive();
    assertThat(fhir.all(Patient.class)).hasSize(5);
    assertServerEquals(one);

    one.set("5", CONSENT, "hl7fhir_inactive");
    one.set(
        new FakeProject.Row("5", "", "dm1_consent", 1), "dm1_consent_status", "hl7fhir_inactive");
    one.set(lab("5", 1), VALUE, "99");
    assertThat(run("up").written()).isEqualTo(2);
    assertThat(of("DM1-00005", Consent.class))
        .extracting(Consent::getStatus)
        .containsOnly(Consent.ConsentState.INACTIVE);
    assertThat(measurement("DM1-00005", 1).getMeta().getVersionId()).isEqualTo("1");
    assertSettled("up");
  }

  @Test
  void aWithdrawalCanRemoveWhatWasSent() throws IOException {
    load("onWithdrawal: delete");
    one.set("1", CONSENT, "hl7fhir_inactive");
    run("up");
    assertThat(of("DM1-00001", Observation.class)).isEmpty();
    assertThat(of("DM1-00001", QuestionnaireResponse.class)).isEmpty();
    assertThat(of("DM1-00001", Consent.class))
        .singleElement()
        .extracting(Consent::getStatus)
        .isEqualTo(Consent.ConsentState.INACTIVE);
    assertThat(Fhir.context().newJsonParser().encodeResourceToString(patient("DM1-00001")))
        .doesNotContain("1999-05", "2024-04", "male");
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
        .containsExactly("DM1-00004");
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
    assertThat(measurement("DM1-00001", 1).getValueQuantity().hasCode()).isTrue();
    assertThat(patient("DM1-00001").getBirthDateElement().getValueAsString()).isEqualTo("1999-05");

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
    network.handler =
        call ->
            "record".equals(call.form().get("content"))
                ? FakeNetwork.reply(200, "[]")
                : call.answer();
    assertThat(attempt("up").run().outcome()).isEqualTo(JobRun.Outcome.STOPPED);
    network.mend();
    one.delete("1");
    one.delete("2");
    JobRun stopped = attempt("up").run();
    assertThat(stopped.outcome()).isEqualTo(JobRun.Outcome.STOPPED);
    assertThat(stopped.message()).contains("would retract 2 of 3 subjects", "--confirm");
    assertThat(fhir.all(Patient.class)).hasSize(3);
    run("up", Flag.CONFIRM);
    assertServerEquals(one);
  }

  @Test
  void aFailedSubjectBlocksNobodyAndIsRetried() throws IOException {
    load();
    one.set(lab("1", 1), VALUE, "1");
    one.set(lab("2", 1), VALUE, "2");
    AtomicInteger writes = new AtomicInteger();
    network.handler =
        call ->
            call.writes() && writes.getAndIncrement() == 0
                ? FakeNetwork.reply(422, "{}")
                : call.answer();
    JobRun partly = attempt("up").run();
    assertThat(partly.outcome()).isEqualTo(JobRun.Outcome.ATTENTION);
    assertThat(partly.counts().inWords()).contains("1 delivered", "1 failed");
    assertThat(partly.message()).contains("not-delivered (DM1-00001)");
    one.age();
    assertThat(run("up").delivered()).isEqualTo(1);
    assertServerEquals(one);
  }

  @Test
  void aWriteWhoseAnswerWasLostIsNotTakenForAnEdit() throws IOException {
    load();
    one.set(lab("1", 1), VALUE, "1");
    network.handler = call -> call.writes() ? call.answer().withStatus(502) : call.answer();
    assertThat(attempt("up").run().counts().failed()).isEqualTo(1);
    network.mend();
    one.set(lab("1", 1), VALUE, "5.3");
    run("up");
    assertServerEquals(one);
  }

  @Test
  void aChangedStudyOrMappingReEvaluatesEveryone() throws IOException {
    Path labels = Files.createDirectories(folder.resolve("tables/terminology/labels"));
    load("mappings: tables");
    Files.writeString(labels.resolve("own.csv"), "system,code,label\nloinc,4548-4,Our assay\n");
    assertThat(run("up").read()).isEqualTo(3);
    assertThat(measurement("DM1-00001", 1).getCode().getCodingFirstRep().getDisplay())
        .isEqualTo("Our assay");
    assertThat(run("up").read()).isZero();
    Files.writeString(folder.resolve("study.yaml"), "id: REG\nidentifiers: [" + SEX + "]\n");
    assertThat(run("up").delivered()).isEqualTo(3);
    assertThat(patient("DM1-00001").getGender()).isNotEqualTo(AdministrativeGender.FEMALE);
  }

  @Test
  void twoProjectsWithARecord1StayApart() throws IOException {
    one.small("1");
    two.small("1").set(lab("1", 1), VALUE, "2");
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
    one.set("2", PSEUDONYM, "DM1-00001");
    assertThat(attempt("up").run().counts()).isEqualTo(new JobRun.Counts(1, 0, 0, 0, 0, 0, 1));
  }

  @Test
  void anotherProjectOrKeyIsRefused() throws IOException {
    load();
    two.small("1", "2", "4");
    String up = job("up", "ONE", "FHIR", "study: study.yaml");
    String key = environment.put("BRIDGE_PSEUDONYM_KEY", "another");
    configure(up);
    assertThat(attempt("up").run().message()).contains("pseudonym key");

    environment.putAll(Map.of("BRIDGE_PSEUDONYM_KEY", key, "ONE", two.token()));
    configure(up);
    assertThat(attempt("up").run().message()).contains("project 1", "project 2", "--moved");
    assertThat(run("up", Flag.MOVED).inWords()).contains("0 written, 0 retracted");
  }

  @Test
  void anEditAtTheTargetStaysUntilTheSourceIsMadeToWin() throws IOException {
    load();
    fhir.put(
        patient("DM1-00001")
            .setGender(AdministrativeGender.OTHER)
            .addName(new HumanName().setFamily("Theirs")));
    one.set("1", COUNTRY, "FRA");
    run("up");
    assertThat(patient("DM1-00001").getGender()).isEqualTo(AdministrativeGender.OTHER);
    assertThat(run("up", Flag.FULL, Flag.SOURCE_WINS).written()).isEqualTo(1);
    assertThat(patient("DM1-00001").getGender()).isEqualTo(AdministrativeGender.FEMALE);
    assertThat(patient("DM1-00001").getNameFirstRep().getFamily()).isEqualTo("Theirs");
  }

  @Test
  void oauthClientCredentialsOpenTheServer() throws IOException {
    one.small("1");
    fhir.requireToken("granted");
    Files.writeString(folder.resolve("secret"), "s3cret\n");
    network.handler =
        call ->
            !call.path().equals("/token")
                ? call.answer()
                : call.authorization().equals("Basic YnJpZGdlOnMzY3JldA==")
                        && call.form()
                            .equals(
                                Map.of("grant_type", "client_credentials", "scope", "system/*.*"))
                    ? FakeNetwork.reply(200, "{\"access_token\":\"granted\",\"expires_in\":600}")
                    : FakeNetwork.reply(401, "{}");
    configure(
        job(
            "up",
            "ONE",
            "FHIR, oauth: {tokenUrl: '"
                + network.url("/token")
                + "', clientId: bridge, clientSecretFile: secret, scope: 'system/*.*'}"));
    assertThat(run("up").delivered()).isEqualTo(1);
    assertThat(network.calls).filteredOn(call -> call.path().equals("/token")).hasSize(1);
  }
}
