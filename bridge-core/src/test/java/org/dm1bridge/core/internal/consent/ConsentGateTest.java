package org.dm1bridge.core.internal.consent;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ConsentState;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsentGateTest {
  private static final Terminology TERMS = new Terminology(new MappingFiles(null));
  private static final Instant NOW = Instant.parse("2026-06-01T00:00:00Z");

  private final SubjectRecord record = new SubjectRecord(Study.NONE, "1");
  private boolean assumed;
  private boolean keepEarlier;

  private Consent consent(ConsentState status, String date) {
    Consent consent =
        new Consent()
            .setStatus(status)
            .setDateTimeElement(date == null ? null : new DateTimeType(date));
    record.add(consent.setId("c" + record.resources().size()));
    return consent;
  }

  private static ProvisionComponent say(
      Consent consent, ConsentProvisionType type, Purpose purpose) {
    return consent
        .getProvision()
        .addProvision()
        .setType(type)
        .addPurpose(new Coding(Fhir.PURPOSES, purpose.code(), null));
  }

  private static void withdraw(Consent consent, String date) {
    consent
        .addExtension()
        .setUrl(Fhir.extension("withdrawal-details"))
        .addExtension("date", new DateTimeType(date));
  }

  private void observe(String id, String date, String category) {
    record.add(
        new Observation()
            .setEffective(date == null ? null : new DateTimeType(date))
            .addCategory(new CodeableConcept(new Coding(Fhir.CODES, category, null)))
            .setId(id));
  }

  private String verdict(Purpose purpose) {
    return verdict(purpose, true);
  }

  static Study study(boolean assumed, boolean keepEarlier) {
    return new Study(
        null,
        null,
        null,
        null,
        ZoneOffset.UTC,
        null,
        Map.of(),
        assumed,
        keepEarlier,
        Map.of(),
        Set.of(),
        Set.of(),
        Map.of(),
        Map.of(),
        Study.NONE.cohort(),
        Study.FreeText.KEEP,
        Study.NONE.visits(),
        false,
        Map.of(),
        Set.of(),
        Set.of());
  }

  private String verdict(Purpose purpose, boolean sourceRecordsConsent) {
    Study study = study(assumed, keepEarlier);
    Withholding withheld =
        new ConsentGate(study, purpose, TERMS, NOW).read(record).apply(sourceRecordsConsent);
    return withheld == null ? "passes" : withheld.finding().code();
  }

  @ParameterizedTest
  @CsvSource({
    "ACTIVE, passes",
    "REJECTED, consent-refused",
    "INACTIVE, consent-withdrawn",
    "DRAFT, consent-not-active",
    "PROPOSED, consent-not-active",
    "ENTEREDINERROR, consent-not-active"
  })
  void onlyAnActiveConsentPassesEvenWhereConsentIsAssumed(ConsentState status, String expected) {
    assumed = true;
    consent(status, null);
    assertThat(verdict(Purpose.CORE)).isEqualTo(expected);
  }

  @Test
  void aBlankConsentPassesOnlyWhereNoneIsRecordedOrItIsAssumed() {
    assertThat(verdict(Purpose.CORE)).isEqualTo("consent-missing");
    assertThat(verdict(Purpose.CORE, false)).isEqualTo("passes");
    assertThat(verdict(Purpose.EHDS, false)).isEqualTo("purpose-not-permitted");
    assumed = true;
    assertThat(verdict(Purpose.CORE)).isEqualTo("passes");
    record.consentUnread("status");
    assertThat(verdict(Purpose.CORE)).isEqualTo("consent-invalid");
  }

  @Test
  void anActiveOptOutIsARefusal() {
    consent(ConsentState.ACTIVE, null)
        .getPolicyRule()
        .addCoding()
        .setSystem("http://terminology.hl7.org/CodeSystem/v3-ActCode")
        .setCode("OPTOUT");
    assertThat(verdict(Purpose.CORE)).isEqualTo("consent-refused");
  }

  @Test
  void aNoCountsOnAFormWhoseStatusIsBlank() {
    assumed = true;
    say(consent(null, null), ConsentProvisionType.DENY, Purpose.CORE);
    assertThat(verdict(Purpose.CORE)).isEqualTo("purpose-not-permitted");
  }

  @Test
  void anotherPurposeNeedsItsOwnPermitInForce() {
    Consent consent = consent(ConsentState.ACTIVE, "2020-01-01");
    consent.getProvision().setType(ConsentProvisionType.PERMIT);
    ProvisionComponent permit = say(consent, ConsentProvisionType.PERMIT, Purpose.EHDS);
    assertThat(verdict(Purpose.EHDS)).isEqualTo("passes");
    assertThat(verdict(Purpose.SECONDARY_RESEARCH)).isEqualTo("purpose-not-permitted");
    permit.getPeriod().setEndElement(new DateTimeType("2026-05-31"));
    assertThat(verdict(Purpose.EHDS)).isEqualTo("purpose-not-permitted");
    assertThat(verdict(Purpose.CORE)).isEqualTo("passes");
    consent.getProvision().getPeriod().setEndElement(new DateTimeType("2026-05-31"));
    assertThat(verdict(Purpose.CORE)).isEqualTo("consent-not-in-force");
  }

  @Test
  void aDenialBeatsAPermitUnlessThePermitIsLater() {
    Consent denial = consent(ConsentState.ACTIVE, null);
    say(denial, ConsentProvisionType.DENY, Purpose.EHDS);
    say(consent(ConsentState.ACTIVE, "2024-01-01"), ConsentProvisionType.PERMIT, Purpose.EHDS);
    assertThat(verdict(Purpose.EHDS)).isEqualTo("purpose-not-permitted");
    denial.setDateTimeElement(new DateTimeType("2023-01-01"));
    assertThat(verdict(Purpose.EHDS)).isEqualTo("passes");
  }

  @ParameterizedTest
  @CsvSource({
    "HRESCH, purpose-not-permitted",
    "SOMETHING-NEW, purpose-not-permitted",
    "HMARKT, passes"
  })
  void aDenialInOtherCodesCountsUnlessItIsPlainlyNotAboutResearch(String code, String expected) {
    consent(ConsentState.ACTIVE, null)
        .getProvision()
        .setType(ConsentProvisionType.DENY)
        .addPurpose()
        .setSystem("http://terminology.hl7.org/CodeSystem/v3-ActReason")
        .setCode(code);
    assertThat(verdict(Purpose.CORE)).isEqualTo(expected);
  }

  @Test
  void aWithdrawalStandsUntilALaterConsent() {
    Consent first = consent(ConsentState.ACTIVE, "2020-01-01");
    withdraw(first, "2024-01-01");
    consent(ConsentState.ACTIVE, "2022-01-01");
    assertThat(verdict(Purpose.CORE)).isEqualTo("consent-withdrawn");
    consent(ConsentState.ACTIVE, "2025-01-01");
    assertThat(verdict(Purpose.CORE)).isEqualTo("passes");
  }

  @Test
  void keepEarlierKeepsOnlyWhatIsDatedBeforeTheWithdrawal() {
    keepEarlier = true;
    withdraw(consent(ConsentState.INACTIVE, "2020-01-01"), "2024-01-10");
    record.patient().setDeceased(new DateTimeType("2025-01-01"));
    observe("before", "2024-01-09", "x");
    observe("sameMonth", "2024-01", "x");
    observe("after", "2024-01-10", "x");
    observe("undated", null, "x");
    assertThat(verdict(Purpose.EHDS)).isEqualTo("consent-withdrawn");
    assertThat(verdict(Purpose.CORE)).isEqualTo("passes");
    assertThat(record.all(Observation.class))
        .extracting(Resource::getIdPart)
        .containsExactly("before");
    assertThat(record.patient().hasDeceased()).isFalse();
  }

  @Test
  void aDataScopeWithholdsItsResourcesAndTheReferencesToThem() {
    say(consent(ConsentState.ACTIVE, null), ConsentProvisionType.DENY, Purpose.CORE)
        .addClass_()
        .setCode("genomics");
    observe("variant", "2024-01-01", "genomics");
    observe("weight", "2024-01-01", "vital-signs");
    record.all(Observation.class).get(1).addFocus().setReference("Observation/variant");
    assertThat(verdict(Purpose.CORE)).isEqualTo("passes");
    assertThat(record.all(Observation.class))
        .singleElement()
        .matches(kept -> kept.getIdPart().equals("weight") && !kept.hasFocus());
  }

  @ParameterizedTest
  @CsvSource({"vitals_complete, 1", "smoker, 0"})
  void aDeniedResponseStaysOnlyIfItsOneItemIsTheFormsStatus(String item, int kept) {
    say(consent(ConsentState.ACTIVE, null), ConsentProvisionType.DENY, Purpose.CORE)
        .addClass_()
        .setCode("QuestionnaireResponse");
    observe("weight", "2024-01-01", "vital-signs");
    RowOrigin row = new RowOrigin("vitals", "", "", "");
    record.all(Observation.class).get(0).addExtension(row.withSlot("weight").toExtension());
    QuestionnaireResponse response = new QuestionnaireResponse();
    response.addExtension(row.toExtension());
    response.addItem().setLinkId(item).addAnswer().setValue(new Coding(Fhir.CODES, "2", null));
    record.add(response.setId("answers"));
    assertThat(verdict(Purpose.CORE)).isEqualTo("passes");
    assertThat(record.all(QuestionnaireResponse.class)).hasSize(kept);
    assertThat(record.all(Observation.class)).hasSize(1);
  }
}
