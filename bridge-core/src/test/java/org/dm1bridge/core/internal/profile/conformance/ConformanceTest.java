package org.dm1bridge.core.internal.profile.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.List;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConformanceTest {
  private static final Terminology TERMINOLOGY = new Terminology(new MappingFiles(null));
  private static final Conformance CONFORMANCE = new Conformance(TERMINOLOGY, Study.NONE);

  private final SubjectRecord record = new SubjectRecord(Study.NONE, "1");

  private <T extends Resource> T add(T resource) {
    resource.setId("r" + record.resources().size());
    record.add(resource);
    return resource;
  }

  private static CodeableConcept concept(String... codes) {
    CodeableConcept concept = new CodeableConcept();
    for (String code : codes) {
      concept.addCoding(
          new Coding(
              TERMINOLOGY.systems().url(code.split("#", -1)[0]), code.split("#", -1)[1], null));
    }
    return concept;
  }

  private List<String> bytes() {
    return record.resources().stream()
        .map(resource -> Fhir.context().newJsonParser().encodeResourceToString(resource))
        .toList();
  }

  /** The findings, as code and field, of a pass that a second one must repeat exactly. */
  private List<String> conform() {
    record.findings().clear();
    CONFORMANCE.apply(record);
    List<String> once = bytes();
    List<Finding> findings = List.copyOf(record.findings());
    record.findings().clear();
    CONFORMANCE.apply(record);
    assertThat(bytes()).isEqualTo(once);
    assertThat(record.findings()).isEqualTo(findings);
    return findings.stream().map(finding -> finding.code() + " " + finding.field()).toList();
  }

  private boolean hasRareDisease() {
    return Fhir.find(record.patient(), PreferredCodings.RARE_DISEASE) != null;
  }

  @ParameterizedTest
  @CsvSource({
    "mondo#MONDO:0008056",
    "orpha#ORPHA:273",
    "orpha#273",
    "omim#160900",
    "snomed#77956009",
    "icd10cm#G71.11",
    "icd11#8C71.0"
  })
  void aDm1DiagnosisInAnyCodingGetsTheThreeCodes(String code) {
    Condition condition = add(new Condition().setCode(concept(code)));
    conform();

    List<Coding> codings = condition.getCode().getCoding();
    assertThat(codings)
        .map(Coding::getCode)
        .startsWith(code.split("#", -1)[1])
        .contains("77956009", "G71.1", "ORPHA:273")
        .doesNotHaveDuplicates();
    assertThat(codings).filteredOn(coding -> !DerivedElements.isDerived(coding)).hasSize(1);
    assertThat(hasRareDisease()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "icd10#G71.1",
    "icd10cm#G71.11 orpha#ORPHA:606",
    "mondo#MONDO:0011266",
    "snomed#44054006"
  })
  void anotherDiseaseDoesNot(String codes) {
    Condition condition = add(new Condition().setCode(concept(codes.split(" ", -1))));
    conform();

    assertThat(condition.getCode().getCoding()).noneMatch(DerivedElements::isDerived);
    assertThat(hasRareDisease()).isFalse();
  }

  @Test
  void whatWasDerivedGoesWhenTheDiagnosisIsRefutedOrCorrected() {
    Condition condition = add(new Condition().setCode(concept("mondo#MONDO:0008056")));
    conform();
    condition.setVerificationStatus(concept("condition-ver-status#refuted"));
    conform();
    assertThat(hasRareDisease()).isFalse();

    condition.getCode().getCodingFirstRep().setCode("MONDO:0011266");
    assertThat(conform())
        .contains(
            "no-preferred-coding Condition.code", "missing-expected Condition.clinicalStatus");
    assertThat(condition.getCode().getCoding()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "2024-02-29,true",
    "2024-03-01,false",
    "2024-03-15T23:00:00Z,false",
    "2024-03-16,true",
    "2024-03,false",
    "2024-04,true"
  })
  void aVisitOutsideItsWindowIsFlagged(String start, boolean outside) {
    add(new Encounter().setPeriod(new Period().setStartElement(new DateTimeType(start))))
        .addExtension(
            Fhir.extension("visit-window"),
            new Period()
                .setStartElement(new DateTimeType("2024-03-01"))
                .setEndElement(new DateTimeType("2024-03-15")));

    assertThat(conform().contains("visit-out-of-window Encounter.period")).isEqualTo(outside);
  }

  @Test
  void aCareSettingBecomesATypeAndAMixedPeriodKeepsBothDates() {
    Encounter stay =
        add(
            new Encounter()
                .setClass_(concept("v3-ActCode#IMP").getCodingFirstRep())
                .setPeriod(
                    new Period()
                        .setStartElement(new DateTimeType("2012"))
                        .setEndElement(new DateTimeType("2012-11-05"))));
    conform();

    assertThat(stay.getClass_().getCode()).isEqualTo("unscheduled");
    assertThat(stay.getType())
        .map(type -> type.getCodingFirstRep().getCode())
        .containsExactly("IMP");
    assertThat(stay.getPeriod().getEndElement().getValueAsString()).isEqualTo("2012");
    assertThat(Times.siteTime(stay.getPeriod().getEndElement(), ZoneOffset.UTC))
        .isEqualTo("2012-11-05");
  }

  @Test
  void whatIsRequiredIsMarkedAbsentWithAWarningUnlessTheSourceNeverAskedForIt() {
    Observation observation = add(new Observation());
    observation.addComponent().setValue(new StringType("x"));
    QuestionnaireResponse form = add(new QuestionnaireResponse());
    form.addExtension(new RowOrigin("form", "", "", "QuestionnaireResponse").toExtension());

    assertThat(conform())
        .contains(
            "missing-required Observation.effective",
            "missing-required Observation.component.code",
            "missing-required Patient.gender",
            "missing-expected Patient.birthDate")
        .doesNotContain("missing-required QuestionnaireResponse.authored");
    assertThat(observation.getStatus()).isEqualTo(Observation.ObservationStatus.UNKNOWN);
    assertThat(
            List.<Base>of(
                observation.getStatusElement(),
                observation.getEffective(),
                form.getAuthoredElement()))
        .allMatch(Fhir::isAbsent);
    assertThat(observation.getEffectiveDateTimeType().hasValue()).isFalse();
  }

  @Test
  void aMedicineThatIsReferredToIsWrittenOut() {
    Medication medicine = add(new Medication().setCode(concept("rxnorm#30125")));
    MedicationRequest request =
        add(new MedicationRequest().setMedication(Fhir.reference(medicine)));
    conform();

    assertThat(request.getMedicationCodeableConcept().getCoding())
        .map(Coding::getCode)
        .containsExactly("30125", "N06BA07");
  }

  @Test
  void aNameThatReachedTheHubIsAnError() {
    record.patient().addName().setFamily("Zebedee");

    assertThat(conform()).contains("direct-identifier Patient.name");
    assertThat(record.findings().toString()).doesNotContain("Zebedee");
  }
}
