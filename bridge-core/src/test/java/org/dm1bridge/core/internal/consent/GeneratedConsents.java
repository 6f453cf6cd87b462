package org.dm1bridge.core.internal.consent;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentDataMeaning;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ConsentState;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Reference;

/** Consents of every shape, over one small record. */
final class GeneratedConsents {
  private static final String MII = "2.16.840.1.113883.3.1937.777.24.5.3";
  private static final String LOINC = "http://loinc.org";
  private static final String HL7 = "http://terminology.hl7.org/CodeSystem/";
  private static final String HIV = "75622-1";

  private static final List<Consumer<ProvisionComponent>> LIMITS =
      List.of(
          p -> p.addPurpose(new Coding(Fhir.PURPOSES, "core", null)),
          p -> p.addPurpose(new Coding(Fhir.PURPOSES, "secondary-research", null)),
          p -> p.addPurpose(new Coding(Fhir.PURPOSES, "ehds", null)),
          p -> p.addPurpose(new Coding(HL7 + "v3-ActReason", "HRESCH", null)),
          p -> p.addPurpose(new Coding(HL7 + "v3-ActReason", "TREAT", null)),
          p -> p.addPurpose(new Coding("urn:local", "TREAT", null)),
          p -> p.addCode(concept(LOINC, HIV)),
          p -> p.addCode(concept(LOINC, "2157-6")),
          p -> p.addCode(concept("urn:local", "grip")),
          p -> p.addCode(concept("urn:local", "unheard-of")),
          p -> p.addCode().setText("ask anna@example.org"),
          p -> p.addCode(policy(6)),
          p -> p.addCode(policy(8)),
          p -> p.addCode(policy(19)),
          p -> p.addCode(policy(45)),
          p -> p.addCode(policy(65)),
          p -> p.addClass_(new Coding("http://hl7.org/fhir/resource-types", "Observation", null)),
          p -> p.addClass_(new Coding("http://hl7.org/fhir/resource-types", "Condition", null)),
          p -> data(p, ConsentDataMeaning.INSTANCE).setReference("Observation/hiv"),
          p -> data(p, ConsentDataMeaning.DEPENDENTS).setReference("Encounter/visit"),
          p -> data(p, ConsentDataMeaning.RELATED).setReference("Observation/hiv"),
          p -> data(p, ConsentDataMeaning.AUTHOREDBY).setReference("Encounter/visit"),
          p -> data(p, ConsentDataMeaning.INSTANCE).setDisplay("the test of 1 May"),
          p -> p.setDataPeriod(period("2023-01-01", "2023-12-31")),
          p -> p.setPeriod(period("2020-01-01", "2021-12-31")),
          p -> p.setPeriod(period("2023-06-01", "2050-12-31")),
          p -> p.addActor().setRole(concept("urn:local", "x")).getReference().setDisplay("Anna"),
          p -> p.addSecurityLabel(new Coding(HL7 + "v3-Confidentiality", "R", null)),
          p -> p.addAction(concept(HL7 + "consentaction", "use")),
          p -> p.addAction(concept(HL7 + "consentaction", "correct")));

  private GeneratedConsents() {}

  /** Records of research consent. Most are plain enough to let something out. */
  static Arbitrary<Consent> given() {
    Arbitrary<ProvisionComponent> root =
        Arbitraries.frequencyOf(
            Tuple.of(2, Arbitraries.create(ProvisionComponent::new)),
            Tuple.of(3, Arbitraries.create(GeneratedConsents::broadConsent)),
            Tuple.of(5, Arbitraries.create(GeneratedConsents::generalPermit)),
            Tuple.of(2, anyProvision()));
    return Combinators.combine(
            consent(Arbitraries.just("research"), 20),
            root,
            anyProvision().list().ofMaxSize(2),
            Arbitraries.of(false, true))
        .as(
            (consent, provision, nested, deep) -> {
              ProvisionComponent parent = provision.copy();
              Consent whole = consent.copy().setProvision(parent);
              for (ProvisionComponent exception : nested) {
                ProvisionComponent added = exception.copy();
                parent.addProvision(added);
                parent = deep ? added : parent;
              }
              return whole;
            });
  }

  static Arbitrary<ProvisionComponent> denial() {
    return provision(Arbitraries.just(ConsentProvisionType.DENY));
  }

  /** A further Consent that does nothing but deny, at its root or below it. */
  static Arbitrary<Consent> denyingConsent() {
    return Combinators.combine(
            consent(Arbitraries.of("research", "patient-privacy", "treatment"), 6),
            denial(),
            Arbitraries.of(false, true))
        .as(
            (consent, denial, nested) ->
                consent
                    .copy()
                    .setProvision(
                        nested
                            ? new ProvisionComponent().addProvision(denial.copy())
                            : denial.copy()));
  }

  static SubjectRecord recordWith(List<Consent> consents) {
    SubjectRecord record = new SubjectRecord(Study.NONE, "1");
    Reference visit = new Reference("Encounter/visit");
    record.add(new Encounter().setPeriod(period("2023-05-01", "2023-05-02")).setId("visit"));
    record.add(result(LOINC, HIV, "2023-05-01").setEncounter(visit).setId("hiv"));
    record.add(result(LOINC, "2157-6", "2019-02-01").setId("kinase"));
    record.add(result("urn:local", "grip", "2025-03-01").setId("grip"));
    record.add(
        result("urn:local", "summary", "2024-01-01")
            .addDerivedFrom(new Reference("Observation/hiv"))
            .setId("summary"));
    record.add(new Condition().setCode(concept("http://snomed.info/sct", "77956009")).setId("dm1"));
    for (Consent consent : consents) {
      record.add(consent.copy().setId("c" + record.resources().size()));
    }
    return record;
  }

  private static Arbitrary<Consent> consent(Arbitrary<String> scopes, int activeWeight) {
    List<String> states = new ArrayList<>(Collections.nCopies(activeWeight, "active"));
    states.addAll(List.of("rejected", "inactive", "draft", "", "withdrawn"));
    return Combinators.combine(
            scopes,
            Arbitraries.of(List.copyOf(states)).withoutEdgeCases(),
            Arbitraries.of("", "2019-01-01", "2022-01-01", "2025-01-01"))
        .as(
            (scope, state, date) -> {
              Consent consent = new Consent().setScope(concept(HL7 + "consentscope", scope));
              if (state.equals("withdrawn")) {
                consent
                    .addExtension()
                    .setUrl(Fhir.extension("withdrawal-details"))
                    .addExtension("date", new DateTimeType("2024-06-01"));
              } else {
                consent.setStatus(ConsentState.fromCode(state));
              }
              return consent.setDateTimeElement(date.isEmpty() ? null : new DateTimeType(date));
            });
  }

  private static Arbitrary<ProvisionComponent> anyProvision() {
    return provision(
        Arbitraries.of(ConsentProvisionType.PERMIT, ConsentProvisionType.DENY).injectNull(0.1));
  }

  private static Arbitrary<ProvisionComponent> provision(Arbitrary<ConsentProvisionType> types) {
    return Combinators.combine(types, Arbitraries.of(LIMITS).list().ofMaxSize(3))
        .as(
            (type, limits) -> {
              ProvisionComponent provision = new ProvisionComponent().setType(type);
              limits.forEach(limit -> limit.accept(provision));
              return provision;
            });
  }

  private static ProvisionComponent generalPermit() {
    return new ProvisionComponent()
        .setType(ConsentProvisionType.PERMIT)
        .addPurpose(new Coding(Fhir.PURPOSES, "core", null))
        .addPurpose(new Coding(Fhir.PURPOSES, "secondary-research", null));
  }

  private static ProvisionComponent broadConsent() {
    ProvisionComponent root = new ProvisionComponent().setType(ConsentProvisionType.DENY);
    root.setPeriod(period("2020-01-01", "2049-12-31"));
    root.addProvision().setType(ConsentProvisionType.PERMIT).addCode(policy(6));
    root.addProvision().setType(ConsentProvisionType.PERMIT).addCode(policy(8));
    return root;
  }

  private static Observation result(String system, String code, String date) {
    return new Observation().setCode(concept(system, code)).setEffective(new DateTimeType(date));
  }

  private static Reference data(ProvisionComponent provision, ConsentDataMeaning meaning) {
    return provision.addData().setMeaning(meaning).getReference();
  }

  private static CodeableConcept policy(int number) {
    return concept("urn:oid:" + MII, MII + "." + number);
  }

  private static CodeableConcept concept(String system, String code) {
    return new CodeableConcept(new Coding(system, code, null));
  }

  private static Period period(String start, String end) {
    return new Period()
        .setStartElement(new DateTimeType(start))
        .setEndElement(new DateTimeType(end));
  }
}
