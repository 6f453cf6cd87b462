package org.dm1bridge.core.internal.consent;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.privacy.Deidentifier;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;

class ConsentPropertiesTest {
  private static final int TRIES = 1500;
  private static final MappingFiles FILES = new MappingFiles(null);
  private static final Deidentifier DEIDENTIFIER = new Deidentifier(Study.NONE, FILES);
  private static final List<ConsentGate> GATES = allGates();

  private static List<ConsentGate> allGates() {
    Terminology terms = new Terminology(FILES);
    Instant now = Instant.parse("2026-06-01T00:00:00Z");
    return List.of(
        new ConsentGate(Study.NONE, Purpose.CORE, terms, now),
        new ConsentGate(Study.NONE, Purpose.SECONDARY_RESEARCH, terms, now),
        new ConsentGate(ConsentGateTest.study(true, false), Purpose.CORE, terms, now),
        new ConsentGate(ConsentGateTest.study(false, true), Purpose.CORE, terms, now));
  }

  @Provide
  Arbitrary<ConsentGate> gates() {
    return Arbitraries.of(GATES);
  }

  @Provide
  Arbitrary<List<Consent>> given() {
    return GeneratedConsents.given().list().ofMinSize(1).ofMaxSize(2);
  }

  @Provide
  Arbitrary<ProvisionComponent> denials() {
    return GeneratedConsents.denial();
  }

  @Provide
  Arbitrary<Consent> denyingConsents() {
    return GeneratedConsents.denyingConsent();
  }

  @Provide
  Arbitrary<Integer> places() {
    return Arbitraries.integers().between(0, 59);
  }

  @Property(seed = "14", tries = TRIES)
  void aNestedDenialNeverLetsMoreOut(
      @ForAll("gates") ConsentGate gate,
      @ForAll("given") List<Consent> given,
      @ForAll("denials") ProvisionComponent denial,
      @ForAll("places") int place) {
    List<Consent> stricter = given.stream().map(Consent::copy).toList();
    List<ProvisionComponent> places = new ArrayList<>();
    stricter.forEach(
        one -> Elements.walk(one.getProvision(), ProvisionComponent.class, places::add));
    places.get(place % places.size()).addProvision(denial.copy());
    assertNoMoreLeaves(gate, given, stricter);
  }

  @Property(seed = "14", tries = TRIES)
  void aFurtherConsentThatDeniesNeverLetsMoreOut(
      @ForAll("gates") ConsentGate gate,
      @ForAll("given") List<Consent> given,
      @ForAll("denyingConsents") Consent further) {
    assertNoMoreLeaves(gate, given, Stream.concat(given.stream(), Stream.of(further)).toList());
  }

  @Property(seed = "14", tries = TRIES)
  void whatLeftPassesTheSameGateAgain(
      @ForAll("gates") ConsentGate gate, @ForAll("given") List<Consent> given) {
    SubjectRecord record = GeneratedConsents.recordWith(given);
    Set<String> first = leaving(gate, record);
    requireOften("something leaves", !first.isEmpty(), 25);
    if (!first.isEmpty()) {
      assertThat(leaving(gate, record)).as(() -> describe(given)).isEqualTo(first);
    }
  }

  @Property(seed = "14", tries = TRIES)
  void aDetourThroughFhirNeverLetsMoreOutForAnotherPurpose(@ForAll("given") List<Consent> given) {
    SubjectRecord record = GeneratedConsents.recordWith(given);
    boolean left = !leaving(GATES.get(0), record).isEmpty();
    requireOften("something leaves", left, 25);
    if (left) {
      assertThat(leaving(GATES.get(1), record))
          .as(() -> describe(given))
          .isSubsetOf(leaving(GATES.get(1), GeneratedConsents.recordWith(given)));
    }
  }

  private static void assertNoMoreLeaves(
      ConsentGate gate, List<Consent> given, List<Consent> stricter) {
    Set<String> before = leaving(gate, GeneratedConsents.recordWith(given));
    Set<String> after = leaving(gate, GeneratedConsents.recordWith(stricter));
    requireOften("something leaves", !before.isEmpty(), 25);
    requireOften("less leaves, but not nothing", !after.isEmpty() && !after.equals(before), 2);
    assertThat(after)
        .as(() -> describe(given) + "\nbecame\n" + describe(stricter))
        .isSubsetOf(before);
  }

  /** Fails the property if the generator too seldom yields a case that could tell. */
  private static void requireOften(String what, boolean happened, int percent) {
    Statistics.label(what)
        .collect(happened)
        .coverage(coverage -> coverage.check(true).percentage(share -> share >= percent));
  }

  private static Set<String> leaving(ConsentGate gate, SubjectRecord record) {
    ConsentGate.Reading consent = gate.read(record);
    DEIDENTIFIER.apply(record);
    return consent.apply(true) != null
        ? Set.of()
        : record.resources().stream()
            .filter(resource -> !(resource instanceof Consent))
            .map(Fhir::key)
            .collect(Collectors.toSet());
  }

  private static String describe(List<Consent> consents) {
    return consents.stream()
        .map(Fhir.context().newJsonParser()::encodeResourceToString)
        .collect(Collectors.joining("\n"));
  }
}
