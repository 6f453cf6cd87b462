package org.dm1bridge.core.internal.fhir.read;

import static org.dm1bridge.core.internal.fhir.scan.ReferenceAliases.serverOf;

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
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser.Normalised;
import org.dm1bridge.core.internal.fhir.read.SpillEntry.Kind;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Ties every collected resource to its patient, before anything is written. */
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

  /**
   * What a worker finds out about a subject.
   *
   * @param elsewhere Consents that name a patient with this id on another server
   * @param error why the subject is rejected, or null
   */
  private record Candidate(
      String pseudonym,
      String order,
      List<SpillEntry> entries,
      List<RawResource> elsewhere,
      boolean hasConsent,
      @Nullable Finding error) {}

  private final Run run;
  private final ResourceCollector collector;
  private final ResourceSpillFile spill;
  private final ResourceNormaliser normaliser;
  private final Pseudonyms pseudonyms;
  private final BitSet outdated = new BitSet();
  private volatile boolean recordsConsent;
  private long count;

  PatientResolver(ResourceCollector collector, boolean recordsConsent) {
    this.collector = collector;
    this.recordsConsent = recordsConsent;
    run = collector.run;
    spill = collector.spill;
    normaliser = new ResourceNormaliser(run, collector.allowed);
    pseudonyms = new Pseudonyms(run.key(), run.study());
  }

  /** What the source knows a patient by: the id, else the first identifier, else the line. */
  static String keyOf(RawResource patient) {
    return !patient.id().isEmpty()
        ? patient.key()
        : patient.identifiers().isEmpty()
            ? "Patient at " + patient.where()
            : ReferenceAliases.byIdentifier("Patient", patient.identifiers().get(0));
  }

  /** The pseudonym of a Patient that cannot be parsed. */
  static String pseudonymOf(RawResource patient, Pseudonyms pseudonyms) {
    return patient
        .pseudonyms()
        .filter(StringUtils::isNotBlank)
        .findFirst()
        .orElseGet(() -> pseudonyms.of(new Patient(), keyOf(patient)));
  }

  Source toSource() throws IOException {
    findOutdated();
    SortedSpool subjects = new SortedSpool(run.scratch(), NaturalOrder::compare);
    SortedSpool names = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    try (SortedSpool byPatient = new SortedSpool(run.scratch(), Comparator.naturalOrder())) {
      for (Iterator<SortedSpool.Group> aliases = collector.byAlias.groups(); aliases.hasNext(); ) {
        resolve(aliases.next(), byPatient);
      }
      Workers.map(
          byPatient.groups(),
          group -> SubjectFailure.recover(() -> examine(group), error -> failed(group, error)),
          candidate -> accept(candidate, subjects, names));
      SharedResources shared = new SharedResources(collector, normaliser);
      collector.orphans.flush();
      if (!outdated.isEmpty()) {
        run.report(
            Finding.info(
                    "older-version",
                    "Some resources appear in several versions, or were deleted. Only the newest version counts.")
                .quoting(outdated.cardinality() + " passed over"));
      }
      ReadContext context =
          new ReadContext(
              run.study(),
              run.terminology(),
              collector.allowed,
              collector.consents,
              normaliser,
              pseudonyms,
              shared);
      return new FhirSource(spill, subjects, names, count, recordsConsent, context);
    } catch (IOException | RuntimeException e) {
      subjects.close();
      names.close();
      throw e;
    }
  }

  /** Done across subjects, since a correction may move a result from one patient to another. */
  private void findOutdated() throws IOException {
    for (Iterator<SortedSpool.Group> groups = collector.stamped.groups(); groups.hasNext(); ) {
      List<SpillEntry> entries = SpillEntry.decode(groups.next().records());
      if (entries.size() > 1) {
        List<RawResource> copies = entries.stream().map(spill::get).toList();
        RawResource newest = ResourceVersions.newest(copies);
        for (int i = 0; i < copies.size(); i++) {
          outdated.set(
              entries.get(i).number(), ResourceVersions.compare(copies.get(i), newest) < 0);
        }
      }
    }
  }

  private void resolve(SortedSpool.Group alias, SortedSpool byPatient) throws IOException {
    List<SpillEntry> entries = SpillEntry.decode(alias.records());
    entries.removeIf(entry -> outdated.get(entry.number()));
    boolean known = entries.stream().anyMatch(entry -> entry.kind() == Kind.PATIENT);
    entries.removeIf(entry -> known && entry.kind() == Kind.CONTAINED_PATIENT);
    if (alias.key().startsWith("urn:") && entries.stream().allMatch(SpillEntry::isPatient)) {
      return;
    }
    Set<String> owners = new HashSet<>();
    List<SpillEntry> used = new ArrayList<>();
    for (SpillEntry entry : entries) {
      String key = entry.isPatient() ? keyOf(spill.get(entry)) : null;
      if (key != null) {
        owners.add(key);
      }
      if (key == null || entry.kind() == Kind.CONTAINED_PATIENT) {
        used.add(entry);
      } else if (key.equals(alias.key())) {
        byPatient.add(key, entry.encode());
      }
    }
    if (owners.size() != 1) {
      for (SpillEntry entry : used) {
        accountForOrphan(spill.get(entry));
      }
    } else if (!used.isEmpty()) {
      byPatient.add(owners.iterator().next(), SpillEntry.encode(used));
    }
  }

  private void accountForOrphan(RawResource raw) throws IOException {
    if (raw.type().equals("Consent") || raw.mayContainConsent()) {
      if (SubjectFailure.recover(() -> mayRefuse(raw), error -> true)) {
        throw new BridgeException(
            "refusal-without-subject",
            raw.where()
                + ": this Consent is a refusal, or may be one, and it names no patient that is in the input. Anyone might be meant, so nothing was converted. Set Consent.patient in the source.");
      }
    }
    String type = ReferenceAliases.typeOf(ReferenceAliases.of(raw.subject()));
    if (type.isEmpty() || type.equals("Patient")) {
      collector.orphans.reject(raw, NO_SUBJECT);
    } else {
      collector.orphans.stop(raw, Fate.UNMAPPED, "not about a patient", NOT_A_PATIENT);
    }
  }

  /** Also notes whether the Consent shows that the source records research consent. */
  private boolean mayRefuse(RawResource orphan) {
    Normalised read = normaliser.normalise(orphan);
    if (isAboutResearch(read)) {
      recordsConsent = true;
    }
    return read.anyConsent(
        consent ->
            collector.consents.mayRefuse(consent)
                || (!read.isSound() && collector.consents.mustBeSound(consent)));
  }

  private boolean isAboutResearch(Normalised read) {
    return read.anyConsent(collector.consents::isAboutResearch);
  }

  private Candidate examine(SortedSpool.Group group) {
    SortedSet<SpillEntry> entries = new TreeSet<>(Comparator.comparingInt(SpillEntry::number));
    entries.addAll(SpillEntry.decode(group.records()));
    List<RawResource> copies =
        entries.stream().filter(SpillEntry::isPatient).map(spill::get).toList();
    RawResource newest = ResourceVersions.newest(copies);
    List<RawResource> elsewhere = new ArrayList<>();
    boolean hasConsent = false;
    for (SpillEntry entry : entries.stream().filter(one -> one.kind() == Kind.CONSENT).toList()) {
      RawResource consent = spill.get(entry);
      hasConsent = hasConsent || recordsConsent || isAboutResearch(normaliser.normalise(consent));
      if (ReferenceAliases.isElsewhere(consent.subject(), newest)) {
        elsewhere.add(consent);
        entries.remove(entry);
      }
    }
    List<SpillEntry> kept = List.copyOf(entries);
    Normalised read = normaliser.normalise(newest);
    if (!(read.resource() instanceof Patient patient) || read.modified()) {
      String pseudonym = pseudonyms.of(new Patient(), group.key());
      return new Candidate(pseudonym, "", kept, elsewhere, hasConsent, newest.locate(BAD_PATIENT));
    }
    hasConsent |= isAboutResearch(read);
    String pseudonym = pseudonyms.of(patient, group.key());
    boolean several =
        copies.stream()
            .anyMatch(copy -> !copy.equals(newest) && isSomeoneElse(copy, newest, patient));
    String order = Objects.requireNonNullElse(Fhir.text(patient, Fhir.RECORD_ID), pseudonym);
    Finding error = several ? newest.locate(ONE_ID) : null;
    return new Candidate(pseudonym, order, kept, elsewhere, hasConsent, error);
  }

  /** Any Consent of such a subject is taken to show that the source records research consent. */
  private Candidate failed(SortedSpool.Group group, Finding error) {
    List<SpillEntry> entries = SpillEntry.decode(group.records()).stream().distinct().toList();
    RawResource patient =
        ResourceVersions.newest(
            entries.stream().filter(SpillEntry::isPatient).map(spill::get).toList());
    boolean hasConsent =
        patient.mayContainConsent()
            || entries.stream().anyMatch(entry -> entry.kind() == Kind.CONSENT);
    return new Candidate(
        pseudonymOf(patient, pseudonyms),
        "",
        entries,
        List.of(),
        hasConsent,
        patient.locate(error));
  }

  /** Whether two Patients with one id are two people, as may be if their sources differ. */
  private boolean isSomeoneElse(RawResource copy, RawResource newest, Patient patient) {

    if (!copy.identifiers().isEmpty() && !newest.identifiers().isEmpty()) {
      return Collections.disjoint(copy.identifiers(), newest.identifiers());
    }
    boolean oneServer = serverOf(copy.fullUrl()).equals(serverOf(newest.fullUrl()));
    return (!oneServer && !copy.fullUrl().isEmpty() && !newest.fullUrl().isEmpty())
        || (normaliser.normalise(copy).resource() instanceof Patient other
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

  private void accept(Candidate candidate, SortedSpool subjects, SortedSpool names)
      throws IOException {
    if (candidate.hasConsent()) {
      recordsConsent = true;
    }
    for (RawResource consent : candidate.elsewhere()) {
      accountForOrphan(consent);
    }
    if (candidate.error() == null) {
      count++;
      subjects.add(candidate.order(), SpillEntry.encode(candidate.entries()));
      names.add(candidate.pseudonym(), new byte[0]);
      return;
    }
    SubjectRecord rejected = new SubjectRecord(run.study(), candidate.pseudonym());
    candidate.entries().forEach(entry -> spill.get(entry).countIn(rejected));
    run.tally().add(Account.ofRejected(rejected, candidate.error(), run.options().ledger()));
  }
}
