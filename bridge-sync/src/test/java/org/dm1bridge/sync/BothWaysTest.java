package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.redcap.ProjectWriter;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.dm1bridge.testing.Needs;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Enumerations.AdministrativeGender;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.junit.jupiter.api.Test;

class BothWaysTest extends SyncFixture {
  private void runUp(String... keys) throws IOException {
    configure(job("up", "ONE", "FHIR", keys), job("down", "FHIR", "ONE", keys));
    run("up");
  }

  private void load() throws IOException {
    one.small("1", "2");
    runUp("study: study.yaml");
  }

  private void measure(String pseudonym, int instance, String value) {
    Observation observation = measurement(pseudonym, instance);
    observation.getValueQuantity().setValue(new BigDecimal(value));
    fhir.put(observation);
  }

  @Test
  void rareLinksCohortReachesAnEmptyProjectAndDoesNotEcho() throws IOException {
    one.rareLinkCohort();
    two.rareLinkCohort().rows.clear();
    configure(
        job("up", "ONE", "FHIR", "study: study.yaml"),
        job("down", "FHIR", "ONE"),
        job("copy", "FHIR", "TWO"));

    assertThat(run("up").delivered()).isEqualTo(9);
    assertServerEquals(one);
    assertThat(run("copy").delivered()).isEqualTo(9);
    assertProjectEquals(two, one);
    assertSettled("down", "up", "copy");
  }

  @Test
  void fhirFillsAnEmptyProjectAndSettles() throws IOException {
    one.sample(Set.of("1", "2", "4")::contains);
    two.sample(record -> false);
    configure(job("up", "ONE", "FHIR", "study: study.yaml"), job("down", "FHIR", "TWO"));
    run("up");
    assertThat(run("down").delivered()).isEqualTo(3);
    assertProjectEquals(two, one);
    assertSettled("down");

    one.rows.remove(lab("1", 2));
    one.delete("2");
    one.set(lab("4", 1), DAY, "");
    run("up");
    run("down");
    assertProjectEquals(two, one);
    assertSettled("up", "down");
  }

  @Test
  void theSampleDoesNotEchoAndEditsCrossInOneRound() throws IOException {
    one.sample(Set.of("1", "2")::contains);
    runUp();
    assertSettled("down", "up");
    one.set(lab("1", 2), VALUE, "1.5");
    one.set("1", COUNTRY, "FRA");
    measure("DM1-00001", 1, "8.25");
    fhir.put(patient("DM1-00001").setGender(AdministrativeGender.MALE));
    run("up");
    run("down");
    assertSettled("up", "down");
    assertThat(one.get(lab("1", 1), VALUE)).isEqualTo("8.25");
    assertThat(one.get("1", SEX)).isEqualTo("snomedct_248153007");
    assertThat(one.get("1", COUNTRY)).isEqualTo("FRA");
    assertThat(one.get("1", BIRTH)).isEqualTo("1999-05-02");
    assertThat(one.writes).hasSize(1);
    assertThat(measurement("DM1-00001", 2).getValueQuantity().getValue()).isEqualTo("1.5");
  }

  @Test
  void theDm1FormsDoNotEchoAndAWithdrawalErasesOnlyTheCopy() throws IOException {
    one.sample(Set.of("1", "4", "11")::contains);
    String study = "study: '" + Needs.project("samples/registry/study.yaml") + "'";
    configure(job("up", "ONE", "FHIR", study, "onWithdrawal: delete"), job("down", "FHIR", "ONE"));
    assertThat(run("up").delivered()).isEqualTo(3);
    assertSettled("down", "up");
    one.set("1", CONSENT, "hl7fhir_inactive");
    one.set("4", CONSENT, "hl7fhir_inactive");
    assertThat(attempt("up").run().outcome()).isEqualTo(JobRun.Outcome.STOPPED);
    run("up", Flag.CONFIRM);
    assertThat(of("DM1-00001", Encounter.class)).isEmpty();
    assertThat(of("DM1-00001", RelatedPerson.class)).isEmpty();
    assertSettled("down", "up");
  }

  @Test
  void aValueChangedOnBothSidesIsLeftOnBoth() throws IOException {
    load();
    one.set(lab("1", 1), VALUE, "1");
    one.set(lab("1", 2), VALUE, "5");
    measure("DM1-00001", 1, "2");
    for (int round = 0; round < 2; round++) {
      assertThat(Stream.of("up", "down").map(job -> attempt(job).run().outcome()))
          .containsOnly(JobRun.Outcome.ATTENTION);
      assertThat(one.get(lab("1", 1), VALUE)).isEqualTo("1");
      assertThat(measurement("DM1-00001", 1).getValueQuantity().getValue()).isEqualTo("2");
    }
    assertThat(measurement("DM1-00001", 2).getValueQuantity().getValue()).isEqualTo("5");
    assertThat(sync.conflicts(sync.job("down")))
        .singleElement()
        .extracting(Conflict::subject, Conflict::item, Conflict::part)
        .containsExactly("DM1-00001", LAB + "//1", VALUE);
    for (String subject : List.of("DM1-00002", "DM1-00001")) {
      assertThat(sync.conflicts(sync.job("up"))).hasSize(1);
      sync.run(
          sync.job("up"),
          new RunOptions("tester", false, false, false, false, RunOptions.Side.SOURCE, subject),
          (step, done, total) -> {});
    }
    assertSettled("down", "up");
    assertThat(sync.conflicts(sync.job("down"))).isEmpty();
    assertServerEquals(one);
  }

  @Test
  void anEditThatIsTakenBackIsNotRestoredByTheOtherJob() throws IOException {
    load();
    one.set(lab("1", 1), VALUE, "1");
    run("up");
    one.set(lab("1", 1), VALUE, "5.3");
    assertSettled("down");
    run("up");
    assertThat(measurement("DM1-00001", 1).getValueQuantity().getValue()).isEqualTo("5.3");
  }

  @Test
  void aMonthNeverReplacesADay() throws IOException {
    one.small("1");
    runUp("partialDates: first-day");
    Observation observation = measurement("DM1-00001", 1);
    fhir.put(observation.setEffective(new DateTimeType("2021-03")));
    assertSettled("down", "up");
    assertThat(one.get(lab("1", 1), DAY)).isEqualTo("2024-04-22");
    assertThat(one.get("1", BIRTH)).isEqualTo("1999-05-02");
  }

  @Test
  void whatCameFromTheServerIsNotSentBackAsNew() throws IOException {
    load();
    Observation theirs = measurement("DM1-00001", 1).setEffective(new DateTimeType("2024-05-06"));
    fhir.put(theirs.setExtension(null).setId("lab-77"));
    Patient patient =
        new Patient()
            .setGender(AdministrativeGender.FEMALE)
            .addName(new HumanName().setFamily("Hidden"));
    fhir.put(patient.setId("mrn-4711"));
    fhir.put(
        of("DM1-00001", Consent.class)
            .get(0)
            .setPatient(new Reference("Patient/mrn-4711"))
            .setExtension(null)
            .setId("c-1"));
    assertThat(run("down").delivered()).isEqualTo(2);
    assertThat(one.get(lab("1", 3), DAY)).isEqualTo("2024-05-06");
    assertThat(one.rows.toString()).doesNotContain("Hidden", "4711");
    assertSettled("up", "down", "up");
  }

  @Test
  void whatOneJobWithholdsIsNotErasedByTheOther() throws IOException {
    one.small("1", "2");
    runUp("study: study.yaml", "onWithdrawal: delete");
    Files.writeString(folder.resolve("study.yaml"), "id: REG\nidentifiers: [" + DAY + "]\n");
    one.set("2", CONSENT, "hl7fhir_inactive");
    run("up");
    assertThat(of("DM1-00002", Observation.class)).isEmpty();
    attempt("down");
    attempt("down");
    assertThat(one.writes).isEmpty();
  }

  @Test
  void deletionsCrossButARecordStaysWhereItWasEntered() throws IOException {
    load();
    of("DM1-00001", QuestionnaireResponse.class).stream()
        .filter(response -> ProjectWriter.itemOf(response).equals(LAB + "//2"))
        .forEach(response -> fhir.delete(Fhir.key(response)));
    fhir.delete(Fhir.key(measurement("DM1-00001", 2)));
    run("down");
    assertThat(one.writes).containsExactly("delete 1 " + LAB);
    assertSettled("up", "down");

    Stream.of(Observation.class, Consent.class, QuestionnaireResponse.class, Patient.class)
        .forEach(
            type -> of("DM1-00002", type).forEach(resource -> fhir.delete(Fhir.key(resource))));
    fhir.delete(Fhir.key(patient("DM1-00002")));
    assertThat(attempt("down").run().counts().conflicts()).isPositive();
    assertThat(one.writes).hasSize(1);
  }

  @Test
  void anotherProjectsRecord1IsNotBroughtHome() throws IOException {
    one.small("1");
    two.small("1", "2").set(lab("1", 1), VALUE, "2");
    configure(job("up", "ONE", "FHIR"), job("down", "FHIR", "ONE"), job("other", "TWO", "FHIR"));
    run("other");
    run("up");
    assertSettled("down", "up");
  }

  @Test
  void aRecordThatMayBeAnotherPersonsIsLeftAlone() throws IOException {
    one.small("1");
    two.small().set("1", PSEUDONYM, "Somebody");
    configure(job("across", "ONE", "TWO"));
    assertThat(attempt("across").run().counts().conflicts()).isEqualTo(1);
    assertThat(attempt("across").run().counts().conflicts()).isEqualTo(1);
    assertThat(two.writes).isEmpty();
  }
}
