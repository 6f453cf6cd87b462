package org.dm1bridge.core.internal.fhir.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Ties every shelved resource to its patient, before anything is written. */
final class PatientResolver {
  private static final Finding NO_SUBJECT =
      Finding.error(
          "unknown-subject",
          "This resource names no patient, or one that is not in the input exactly once. Add the file with its Patient, or mend its subject.");
  private static final Finding NOT_A_PATIENT =
      Finding.warning(
          "subject-not-a-patient",
          "This resource is about a group, device or place, so it was not converted.");
  private static final Finding ONE_ID =
      Finding.error(
          "duplicate-patient-id",
          "Different patients have this id, so none of them was converted. Convert each source on its own, or give each patient an id of their own.");
  private static final Finding BAD_PATIENT =
      Finding.error(
          "invalid-patient",
          "This Patient cannot be read, or has a modifier extension whose meaning is unknown, so the subject was not converted. Mend it in the source.");

  /** What a worker finds out about a subject. One that is rejected has its error. */
  private record Card(
      String pseudonym,
      String order,
      List<ResourceSpillFile.Place> places,
      List<RawResource> elsewhere,
      boolean hasConsent,
      @Nullable Finding error) {}

  private final ResourceCollector intake;
  private final ResourceSpillFile shelf;
  private final ResourceNormaliser preparer;
  private final Pseudonyms pseudonyms;
  private final BitSet outdated = new BitSet();
  private volatile boolean recordsConsent;
  private long count;

  PatientResolver(ResourceCollector intake, boolean recordsConsent) {
    this.intake = intake;
    this.recordsConsent = recordsConsent;
    shelf = intake.shelf;
    preparer = new ResourceNormaliser(intake.run, intake.allowed);
    pseudonyms = new Pseudonyms(intake.run.key(), intake.run.study());
  }

  /** What the source knows a patient by: the id, else the first identifier, else the place. */
  static String keyOf(RawResource patient) {
    return !patient.id().isEmpty()
        ? patient.key()
        : patient.identifiers().isEmpty()
            ? "Patient at " + patient.file() + ":" + patient.line()
            : ReferenceAliases.byIdentifier("Patient", patient.identifiers().get(0));
  }

  Source take() throws IOException {
    Run run = intake.run;
    findOutdated();
    SortedSpool subjects = new SortedSpool(run.scratch(), NaturalOrder::compare);
    SortedSpool names = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    try (SortedSpool byPatient = new SortedSpool(run.scratch(), Comparator.naturalOrder())) {
      for (Iterator<SortedSpool.Group> aliases = intake.byAlias.groups(); aliases.hasNext(); ) {
        resolve(aliases.next(), byPatient);
      }
      Workers.map(byPatient.groups(), this::examine, card -> enter(card, subjects, names));
      SharedResources shared = new SharedResources(intake, preparer);
      intake.strays.flush();
      if (!outdated.isEmpty()) {
        run.report(
            Finding.info(
                    "older-version",
                    "Some resources appear in several versions, or were deleted. Only the newest version counts.")
                .quoting(outdated.cardinality() + " passed over"));
      }
      return new FhirSource(
          shelf,
          subjects,
          names,
          count,
          recordsConsent,
          shared,
          new SubjectReader(run, intake.allowed, preparer, shared, pseudonyms, intake.consents));
    } catch (IOException | RuntimeException e) {
      subjects.close();
      names.close();
      throw e;
    }
  }

  /** Done across subjects, since a correction may move a result from one patient to another. */
  private void findOutdated() throws IOException {
    for (Iterator<SortedSpool.Group> groups = intake.stamped.groups(); groups.hasNext(); ) {
      List<ResourceSpillFile.Place> places =
          ResourceSpillFile.Place.decode(groups.next().records());
      if (places.size() > 1) {
        List<RawResource> copies = places.stream().map(shelf::get).toList();
        RawResource newest = ResourceVersions.newest(copies);
        for (int i = 0; i < copies.size(); i++) {
          outdated.set(places.get(i).number(), ResourceVersions.compare(copies.get(i), newest) < 0);
        }
      }
    }
  }

  private void resolve(SortedSpool.Group alias, SortedSpool byPatient) throws IOException {
    List<ResourceSpillFile.Place> places = ResourceSpillFile.Place.decode(alias.records());
    places.removeIf(place -> outdated.get(place.number()));
    boolean known =
        places.stream().anyMatch(place -> place.kind() == ResourceSpillFile.Kind.PATIENT);
    places.removeIf(place -> known && place.kind() == ResourceSpillFile.Kind.CONTAINED_PATIENT);
    if (alias.key().startsWith("urn:")
        && places.stream().allMatch(ResourceSpillFile.Place::isPatient)) {
      return;
    }
    Set<String> owners = new HashSet<>();
    List<ResourceSpillFile.Place> used = new ArrayList<>();
    for (ResourceSpillFile.Place place : places) {
      String key = place.isPatient() ? keyOf(shelf.get(place)) : null;
      if (key != null) {
        owners.add(key);
      }
      if (key == null || place.kind() == ResourceSpillFile.Kind.CONTAINED_PATIENT) {
        used.add(place);
      } else if (key.equals(alias.key())) {
        byPatient.add(key, ResourceSpillFile.Place.encode(List.of(place)));
      }
    }
    if (owners.size() != 1) {
      for (ResourceSpillFile.Place place : used) {
        orphan(shelf.get(place));
      }
    } else if (!used.isEmpty()) {
      byPatient.add(owners.iterator().next(), ResourceSpillFile.Place.encode(used));
    }
  }

  private void orphan(RawResource entry) throws IOException {
    if (entry.type().equals("Consent") || entry.mayContainConsent()) {
      ResourceNormaliser.Prepared read = preparer.prepare(entry);
      if (isAboutResearch(read)) {
        recordsConsent = true;
      }
      if (read.anyConsent(
          consent ->
              intake.consents.mayRefuse(consent)
                  || (!read.isSound() && intake.consents.mustBeSound(consent)))) {
        throw new BridgeException(
            entry.file()
                + ":"
                + entry.line()
                + ": this Consent is a refusal, or may be one, and it names no patient that is in the input. Anyone might be meant, so nothing was converted. Set Consent.patient in the source.");
      }
    }
    String type = ReferenceAliases.typeOf(ReferenceAliases.of(entry.subject()));
    if (type.isEmpty() || type.equals("Patient")) {
      intake.strays.reject(entry, NO_SUBJECT);
    } else {
      intake.strays.stop(entry, Fate.UNMAPPED, "not about a patient", NOT_A_PATIENT);
    }
  }

  private boolean isAboutResearch(ResourceNormaliser.Prepared read) {
    return read.anyConsent(intake.consents::isAboutResearch);
  }

  private Card examine(SortedSpool.Group group) {
    List<ResourceSpillFile.Place> places =
        ResourceSpillFile.Place.decode(group.records()).stream()
            .distinct()
            .sorted(Comparator.comparingInt(ResourceSpillFile.Place::number))
            .collect(Collectors.toCollection(ArrayList::new));
    List<RawResource> copies =
        places.stream().filter(ResourceSpillFile.Place::isPatient).map(shelf::get).toList();
    RawResource newest = ResourceVersions.newest(copies);
    List<RawResource> elsewhere = new ArrayList<>();
    boolean hasConsent = false;
    for (ResourceSpillFile.Place place :
        places.stream().filter(one -> one.kind() == ResourceSpillFile.Kind.CONSENT).toList()) {
      RawResource consent = shelf.get(place);
      hasConsent = hasConsent || recordsConsent || isAboutResearch(preparer.prepare(consent));
      if (ReferenceAliases.isElsewhere(consent.subject(), newest)) {
        elsewhere.add(consent);
        places.remove(place);
      }
    }
    ResourceNormaliser.Prepared read = preparer.prepare(newest);
    if (!(read.resource() instanceof Patient patient) || read.modified()) {
      return new Card(
          pseudonyms.of(new Patient(), group.key()),
          "",
          places,
          elsewhere,
          hasConsent,
          newest.locate(BAD_PATIENT));
    }
    hasConsent |= isAboutResearch(read);
    String pseudonym = pseudonyms.of(patient, group.key());
    boolean several =
        copies.stream()
            .anyMatch(copy -> !copy.equals(newest) && isSomeoneElse(copy, newest, patient));
    return new Card(
        pseudonym,
        Objects.requireNonNullElse(Fhir.text(patient, Fhir.RECORD_ID), pseudonym),
        places,
        elsewhere,
        hasConsent,
        several ? newest.locate(ONE_ID) : null);
  }

  /** Bundles number their resources for themselves, and so do servers. */
  private boolean isSomeoneElse(RawResource copy, RawResource newest, Patient patient) {
    boolean oneServer =
        ReferenceAliases.serverOf(copy.fullUrl())
            .equals(ReferenceAliases.serverOf(newest.fullUrl()));
    if (!copy.identifiers().isEmpty() && !newest.identifiers().isEmpty()) {
      return Collections.disjoint(copy.identifiers(), newest.identifiers());
    }
    return (!oneServer && !copy.fullUrl().isEmpty() && !newest.fullUrl().isEmpty())
        || (preparer.prepare(copy).resource() instanceof Patient other
            && (differ(other.getBirthDateElement(), patient.getBirthDateElement())
                || differ(
                    other.getNameFirstRep().getFamilyElement(),
                    patient.getNameFirstRep().getFamilyElement())));
  }

  private static boolean differ(PrimitiveType<?> one, PrimitiveType<?> other) {
    return one.hasValue()
        && other.hasValue()
        && !one.getValueAsString().equals(other.getValueAsString());
  }

  private void enter(Card card, SortedSpool subjects, SortedSpool names) throws IOException {
    if (card.hasConsent()) {
      recordsConsent = true;
    }
    for (RawResource consent : card.elsewhere()) {
      orphan(consent);
    }
    if (card.error() == null) {
      count++;
      subjects.add(card.order(), ResourceSpillFile.Place.encode(card.places()));
      names.add(card.pseudonym(), new byte[0]);
      return;
    }
    SubjectRecord rejected = new SubjectRecord(intake.run.study(), card.pseudonym());
    card.places().forEach(place -> shelf.get(place).countIn(rejected));
    intake
        .run
        .tally()
        .add(Account.ofRejected(rejected, card.error(), intake.run.options().ledger()));
  }
}
