package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.internal.fhir.write.Transactions;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.FhirTestServer;
import org.dm1bridge.testing.Output;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FhirApiTest {
  private static final SharedService SERVICE = SharedService.shared();
  private static final FhirTestServer SERVER = SERVICE.fhir();

  private static String subjectsBundle;
  private static String studyBundle;

  private Bundle bundle;

  @BeforeAll
  static void convertTheSample(@TempDir Path out) throws IOException {
    subjectsBundle =
        Cli.convert(SharedService.SAMPLE, "fhir", out, "--format", "bundle")
            .data()
            .keySet()
            .stream()
            .filter(name -> name.endsWith(".json"))
            .map(new Output(out)::text)
            .filter(text -> text.contains("\"Consent/"))
            .findFirst()
            .orElseThrow();
    studyBundle =
        new Output(out)
            .data().keySet().stream()
                .filter(name -> name.endsWith(".json"))
                .map(new Output(out)::text)
                .filter(text -> !text.contains("\"Patient/"))
                .findFirst()
                .orElseThrow();
  }

  @BeforeEach
  void startEmpty() {
    SERVER.reset();
    bundle = parse(subjectsBundle);
  }

  private static Bundle parse(String json) {
    return Fhir.context()
        .newJsonParser()
        .setOverrideResourceIdWithBundleEntryFullUrl(false)
        .parseResource(Bundle.class, json);
  }

  private static <T> List<T> all(Bundle bundle, Class<T> type) {
    return bundle.getEntry().stream()
        .map(Bundle.BundleEntryComponent::getResource)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  private static ServiceClient.Reply submit(Bundle bundle) throws Exception {
    return SERVICE
        .as("coordinator")
        .send(
            "POST",
            "/fhir",
            "application/fhir+json",
            Fhir.context().newJsonParser().encodeResourceToString(bundle).getBytes(UTF_8));
  }

  private static ServiceClient.Reply export(Resource focus, String operation) throws Exception {
    return SERVICE.as("statistician").get("/fhir/" + Fhir.key(focus) + "/$" + operation);
  }

  private Patient patient() {
    return all(bundle, Patient.class).get(0);
  }

  /** A new visit with a new result, which refer to each other as a diary app would write them. */
  private Bundle diary() {
    Observation result =
        all(bundle, Observation.class).stream()
            .filter(Observation::hasEncounter)
            .findFirst()
            .orElseThrow()
            .copy();
    String visit = "urn:uuid:" + UUID.randomUUID();
    Bundle diary = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    diary.addEntry().setFullUrl(visit).setResource(all(bundle, Encounter.class).get(0).copy());
    diary
        .addEntry()
        .setFullUrl("urn:uuid:" + UUID.randomUUID())
        .setResource(result.setEncounter(new Reference(visit)));
    diary
        .getEntry()
        .forEach(
            entry ->
                entry
                    .getRequest()
                    .setMethod(Bundle.HTTPVerb.POST)
                    .setUrl(entry.getResource().setId((String) null).fhirType()));
    return diary;
  }

  private static void assertNothingDelivered(
      ServiceClient.Reply reply, int status, String... words) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    assertThat(reply.text()).contains("OperationOutcome").contains(words);
    assertThat(SERVER.requests()).noneMatch(request -> request.startsWith("POST"));
  }

  @Test
  void aValidBundleArrivesWholeAndUnchanged() throws Exception {
    ServiceClient.Reply reply = submit(bundle);

    assertThat(reply.text()).contains("transaction-response").doesNotContain("suppressed");
    assertThat(SERVER.all(Observation.class))
        .isNotEmpty()
        .hasSameSizeAs(all(bundle, Observation.class));
    assertThat(SERVICE.audited("Bundle").get(0)).isEqualTo("key:coordinator submit core success");
  }

  @Test
  void aMaskedValueArrivesMaskedAndIsExportedSo() throws Exception {
    Extension masked = new Extension(Fhir.DATA_ABSENT, new CodeType("masked"));
    patient().getBirthDateElement().setValue(null).addExtension(masked);
    for (Observation result : all(bundle, Observation.class)) {
      if (result.getValue() instanceof Quantity quantity) {
        quantity.getUnitElement().setValue(null).addExtension(masked);
      }
    }

    assertThat(submit(bundle).text()).contains("transaction-response");
    Bundle exported = parse(export(patient(), "everything").text());
    assertThat(all(exported, Patient.class))
        .singleElement()
        .matches(one -> Fhir.isMasked(one.getBirthDateElement()));
    assertThat(all(exported, Observation.class))
        .filteredOn(Observation::hasValueQuantity)
        .isNotEmpty()
        .allMatch(result -> Fhir.isMasked(result.getValueQuantity().getUnitElement()));
  }

  @Test
  void aQuestionnaireNeedsNoSubject() throws Exception {
    assertThat(
            submit(Transactions.of(all(parse(studyBundle), Questionnaire.class).subList(0, 1)))
                .text())
        .contains("transaction-response");
    assertThat(SERVER.all(Questionnaire.class)).hasSize(1);
  }

  @Test
  void oneInvalidResourceDeliversNothing() throws Exception {
    Observation invalid = all(bundle, Observation.class).get(3).setStatus(null);

    assertNothingDelivered(
        submit(bundle),
        422,
        "Bundle.entry[" + all(bundle, Resource.class).indexOf(invalid) + "]",
        "status");
    assertThat(SERVER.all(Patient.class)).isEmpty();
    assertThat(SERVICE.audited("Bundle").get(0)).isEqualTo("key:coordinator submit core failure");
  }

  @Test
  void aDiaryJoinsItsSubjectOnTheTargetWithoutItsNarrative() throws Exception {
    assertNothingDelivered(submit(diary()), 422, "neither in the bundle nor on the target");
    SERVER.load(parse(subjectsBundle));
    Bundle diary = diary();
    all(diary, Observation.class)
        .get(0)
        .getText()
        .setStatus(Narrative.NarrativeStatus.ADDITIONAL)
        .setDivAsString("<div xmlns=\"http://www.w3.org/1999/xhtml\">A full name</div>");

    assertThat(submit(diary).text()).contains("transaction-response", "suppressed");
    Set<String> visits =
        SERVER.all(Encounter.class).stream().map(Fhir::key).collect(Collectors.toSet());
    assertThat(visits).hasSize(all(bundle, Encounter.class).size() + 1);
    assertThat(SERVER.all(Observation.class))
        .hasSize(all(bundle, Observation.class).size() + 1)
        .noneMatch(Observation::hasText)
        .allMatch(
            result ->
                !result.hasEncounter() || visits.contains(result.getEncounter().getReference()));
  }

  @Test
  void onlyPlainCreatesAndUpdatesArePassedOn() throws Exception {
    Bundle diary = diary();
    diary.addEntry().getRequest().setMethod(Bundle.HTTPVerb.DELETE).setUrl(Fhir.key(patient()));

    assertNothingDelivered(submit(diary), 422, "Bundle.entry[2]");
    assertNothingDelivered(
        SERVICE.as("admin").send("POST", "/fhir", "application/fhir+json", "{".getBytes(UTF_8)),
        422,
        "error");
  }

  @Test
  void aWithdrawalArrivesAndThenNothingMovesEitherWay() throws Exception {
    SERVER.load(parse(subjectsBundle));
    List<Consent> withdrawn =
        all(bundle, Consent.class).stream()
            .map(consent -> consent.setStatus(Consent.ConsentState.REJECTED))
            .toList();

    assertThat(submit(Transactions.of(withdrawn)).text()).contains("transaction-response");
    SERVER.requests().clear();
    assertNothingDelivered(submit(diary()), 403, "consent");
    assertNothingDelivered(export(patient(), "everything"), 403, "consent");
    assertThat(SERVICE.audited("Patient").get(0)).isEqualTo("key:statistician export core failure");
  }

  @Test
  void aSubjectOrAVisitIsExportedAsAValidBundle() throws Exception {
    SERVER.load(parse(subjectsBundle));
    Encounter visit = all(bundle, Encounter.class).get(0);
    String byPseudonym =
        SERVICE
            .as("statistician")
            .get("/fhir/Patient/" + patient().getIdentifierFirstRep().getValue() + "/$everything")
            .text();
    String document = export(visit, "document").text();

    assertThat(all(parse(byPseudonym), Observation.class))
        .hasSameSizeAs(all(bundle, Observation.class));
    assertThat(all(parse(document), Observation.class))
        .isNotEmpty()
        .hasSameSizeAs(
            all(bundle, Observation.class).stream()
                .filter(result -> Fhir.key(visit).equals(result.getEncounter().getReference()))
                .toList());
    assertThat(all(parse(document), Patient.class)).hasSize(1);
    assertThat(BaseR4.errors(document)).isEmpty();
    assertThat(BaseR4.errors(export(visit, "everything").text())).isEmpty();
    assertThat(export(new Patient().setId("nobody"), "everything").status()).isEqualTo(404);
  }

  @Test
  void aHospitalsVisitLeavesWithoutItsIdentifiersAndOnlyForTheCorePurpose() throws Exception {
    SERVER.put(
        new Patient()
            .addName(new HumanName().setFamily("Surname"))
            .setBirthDateElement(new DateType("1970-03-17"))
            .setId("mrn-4711"));
    Resource visit =
        new Encounter()
            .setStatus(Encounter.EncounterStatus.FINISHED)
            .setSubject(new Reference("Patient/mrn-4711"))
            .setId("stay-0815");
    SERVER.put(visit);

    assertThat(export(visit, "everything").text())
        .contains("searchset", "1970-03")
        .doesNotContain("Surname", "mrn-4711", "stay-0815", "1970-03-17");
    assertThat(export(visit, "everything?purpose=ehds").status()).isEqualTo(403);
    assertThat(export(visit, "everything?purpos=ehds").status()).isEqualTo(400);
  }

  @Test
  void theProfilesAreServed() throws Exception {
    ServiceClient caller = SERVICE.as("statistician");

    assertThat(caller.get("/fhir/StructureDefinition/dm1-patient").json().path("url").asText())
        .isEqualTo(Profiles.url("Patient"));
    assertThat(
            caller
                .get("/fhir/StructureDefinition?url=" + Profiles.url("Consent"))
                .json()
                .path("total")
                .asInt())
        .isOne();
    assertThat(BaseR4.errors(caller.get("/fhir/metadata").text())).isEmpty();
  }
}
