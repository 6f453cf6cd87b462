package org.dm1bridge.core.internal.fhir.read;

import static org.apache.commons.lang3.StringUtils.isBlank;
import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser.Normalised;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Fills a subject's record, and makes every reference in it relative to it. Contained resources are
 * lifted out, and a medication takes the place of the reference to it.
 */
final class ReferenceResolver {
  private static final Finding DANGLING =
      Finding.warning(
          "unresolved-reference",
          "A reference leads to nothing that was converted for this subject, so it was left out. If it matters, add its target to the input.");
  private static final Finding NO_MEDICATION =
      Finding.warning(
          "unresolved-medication",
          "The Medication that this names, or an ingredient of it, is not in the input or has no code. Add it to the input.");

  private static final List<String> LOGICAL_TARGETS =
      List.of(
          "Patient",
          "Encounter",
          "Practitioner",
          "Organization",
          "Medication",
          "RelatedPerson",
          "Condition",
          "Observation",
          "Device");

  /**
   * A resource whose references wait until all the others are known.
   *
   * @param references null for all that it holds, if it may {@linkplain HubRecord#settle share}
   *     them
   */
  private record Pending(
      Supplier<RawResource> source,
      Resource resource,
      @Nullable List<Reference> references,
      Map<String, Resource> contained,
      SourceValue value) {
    RawResource raw() {
      return source.get();
    }

    DomainResource container() {
      return (DomainResource) Objects.requireNonNull(contained.get("#"));
    }
  }

  private final SubjectRecord record;
  private final Pseudonyms.Identity identity;
  private final ReadContext context;
  private final String patientKey;

  /** The key in the record of what each alias means, or "" if it means nothing there. */
  private final Map<String, String> keys = new HashMap<>();

  private final Set<String> leftOut = new HashSet<>(0);
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final List<Reference> resultsInError = new ArrayList<>(0);

  ReferenceResolver(SubjectRecord record, Pseudonyms.Identity identity, ReadContext context) {
    this.record = record;
    this.identity = identity;
    this.context = context;
    patientKey = Fhir.key(record.patient());
  }

  /** Adds a resource that has its new id, under the aliases of all its copies. */
  void add(
      List<RawResource> copies, Supplier<RawResource> raw, Normalised read, SourceValue value) {
    Resource resource = Objects.requireNonNull(read.resource());
    String key = Fhir.key(resource);
    // An alias that two resources have, as an order number may, means neither.
    for (RawResource copy : copies) {
      for (String alias : copy.aliases()) {
        keys.merge(
            alias.equals(key) ? key : alias, key, (one, other) -> one.equals(other) ? one : "");
      }
    }
    Map<String, Resource> contained = Map.of();
    if (resource instanceof DomainResource container && container.hasContained()) {
      contained = new LinkedHashMap<>();
      for (Resource inner : container.getContained()) {
        contained.put(References.localName(inner), inner);
      }
      contained.put("#", resource);
    }
    boolean settles =
        record.isLarge()
            && contained.isEmpty()
            && References.referencesIn(resource).equals(read.references());
    enqueue(new Pending(raw, resource, settles ? null : read.references(), contained, value));
    if (settles) {
      record.settle(resource);
    }
  }

  private void enqueue(Pending added) {
    record.add(added.resource());
    record.ledger().place(added.value(), Fate.MAPPED, added.resource(), added.resource(), "");
    pending.add(added);
  }

  /** Notes the results of a report that is left out because it was entered in error. */
  void addResultsInError(List<Reference> results) {
    resultsInError.addAll(results);
  }

  void resolve() {
    while (!pending.isEmpty()) {
      Pending next = pending.remove();
      record.edit(next.resource(), resource -> resolve(next));
    }
    VoidedReports voided = new VoidedReports(record);
    resultsInError.forEach(result -> voided.addInError(keys.getOrDefault(aliasOf(result), "")));
    voided.apply();
  }

  private void resolve(Pending next) {
    List<Reference> references =
        next.references() != null ? next.references() : References.referencesIn(next.resource());
    Reference subject = References.subjectOf(next.resource());
    Reference medication = References.medicationOf(next.resource());
    for (Reference reference : references) {
      if (reference.equals(medication)) {
        inlineMedication(reference, next);
      } else if (References.isToOwnDevice(reference, next.resource())) {
        adoptDevice(aliasOf(reference), next);
        if (isOnlyNamed(reference)) {
          addNamedDevice(reference, next);
        } else {
          rewrite(reference, next);
        }
      } else if (!reference.equals(subject)) {
        rewrite(reference, next);
      }
    }
    if (subject != null) {
      rewrite(subject, patientKey);
    }
    // A contained Consent counts even if nothing refers to it.
    for (Map.Entry<String, Resource> inner : next.contained().entrySet()) {
      if (inner.getValue() instanceof Consent && containedKey(inner.getKey(), next).isEmpty()) {
        record.consentUnread("status");
      }
    }
  }

  /** A device that names no patient becomes that of the subject who is said to have it. */
  private void adoptDevice(String alias, Pending from) {
    if (from.contained().get(alias) instanceof Device inner) {
      String sourceKey = Fhir.key(from.container()) + alias;
      if (keys.getOrDefault(sourceKey, "").isEmpty()) {
        keys.put(sourceKey, liftClinical(inner, sourceKey, from));
      }
      return;
    }
    RawResource raw = keys.getOrDefault(alias, "").isEmpty() ? context.shared().find(alias) : null;
    if (raw == null || !raw.type().equals("Device")) {
      return;
    }
    Normalised read = context.normaliser().normalise(raw);
    raw.report(read.findings(), record);
    if (read.resource() instanceof Device device
        && !read.modified()
        && !SubjectReader.isForeignMistake(device)) {
      device.setId(identity.idFor("", raw.id().isEmpty() ? alias : raw.key()));
      raw.aliases().forEach(other -> keys.put(other, Fhir.key(device)));
      context.shared().markUsed(alias, device);
      enqueue(new Pending(() -> raw, device, read.references(), Map.of(), from.value()));
    }
  }

  /** Whether a reference has words for a device, and the input has no such Device. */
  private boolean isOnlyNamed(Reference reference) {
    String alias = aliasOf(reference);
    return isNotBlank(reference.getDisplay())
        && (alias.isEmpty()
            || !(alias.startsWith("#")
                || leftOut.contains(alias)
                || keys.containsKey(alias)
                || context.shared().find(alias) != null));
  }

  /** Makes a Device of a reference's words, as a drug is kept by them. */
  private void addNamedDevice(Reference reference, Pending from) {
    String alias = aliasOf(reference);
    String sourceKey =
        "Device named "
            + (alias.isEmpty() ? Fhir.key(from.resource()) + reference.getDisplay() : alias);
    if (!keys.containsKey(sourceKey)) {
      Device device = new Device().setType(new CodeableConcept().setText(reference.getDisplay()));
      if (reference.hasIdentifier()) {
        // De-identification learns the number before it removes it.
        device.addIdentifier(reference.getIdentifier().copy().setAssigner(null));
      }
      device.setId(identity.idFor("", sourceKey));
      keys.put(sourceKey, Fhir.key(device));
      enqueue(new Pending(from.source(), device, List.of(), Map.of(), from.value()));
    }
    rewrite(reference, keys.get(sourceKey));
  }

  /** Notes a Device that is in the input and is not converted, so that no reference revives it. */
  void leaveOut(List<RawResource> copies) {
    copies.forEach(copy -> leftOut.addAll(copy.aliases()));
  }

  private void inlineMedication(Reference reference, Pending from) {
    Map<String, Optional<Resource>> read = new HashMap<>();
    Function<Reference, @Nullable Resource> lookUp =
        named ->
            read.computeIfAbsent(
                    named.getReference() + " " + aliasOf(named),
                    first -> Optional.ofNullable(medication(named, from)))
                .orElse(null);
    if (lookUp.apply(reference) instanceof Medication product
        && from.resource() instanceof DomainResource user) {
      ProductDetails.copy(product, user, lookUp);
    }
    MedicationNamer namer = new MedicationNamer(context.terminology(), lookUp);
    from.resource().setProperty("medication[x]", namer.nameOf(reference));
    if (!namer.isComplete()) {
      record.report(from.raw().locate(NO_MEDICATION));
    }
  }

  /** The Medication or Substance that a reference names, or null if it cannot be used. */
  private @Nullable Resource medication(Reference reference, Pending from) {
    String alias = aliasOf(reference);
    Resource contained = from.contained().get(alias);
    RawResource raw = contained == null ? context.shared().find(alias) : null;
    if (raw != null
        && ReferenceAliases.isElsewhere(String.valueOf(reference.getReference()), raw)) {
      raw = null;
    }
    Normalised read =
        contained != null
            ? lift(contained, from)
            : raw != null ? context.normaliser().normalise(raw) : null;
    if (read == null) {
      return null;
    }
    from.raw().report(read.findings(), record);
    if (raw != null && !read.modified()) {
      context.shared().markUsed(alias, from.resource());
    }
    return read.modified() ? null : read.resource();
  }

  private String aliasOf(Reference reference) {
    String written = reference.getReference();
    if (written != null && !written.isBlank()) {
      return written.startsWith("#") ? written : ReferenceAliases.of(written.strip());
    }
    if (!reference.hasIdentifier() || isBlank(reference.getIdentifier().getValue())) {
      return "";
    }
    Identifier known = reference.getIdentifier();
    String token =
        (isNotBlank(known.getSystem()) ? known.getSystem() + "|" : "") + known.getValue();
    return isNotBlank(reference.getType())
        ? ReferenceAliases.byIdentifier(reference.getType(), token)
        : LOGICAL_TARGETS.stream()
            .map(type -> ReferenceAliases.byIdentifier(type, token))
            .filter(alias -> keys.containsKey(alias) || context.shared().find(alias) != null)
            .findFirst()
            .orElse(ReferenceAliases.byIdentifier("", token));
  }

  private void rewrite(Reference reference, Pending from) {
    String alias = aliasOf(reference);
    String key =
        alias.isEmpty()
            ? ""
            : alias.startsWith("#")
                ? containedKey(alias, from)
                : keys.computeIfAbsent(alias, this::partyKey);
    rewrite(reference, key.isEmpty() ? null : key);
    if (!key.isEmpty()) {
      return;
    }
    String type = ReferenceAliases.typeOf(alias);
    if (!alias.isEmpty()
        && (!type.equals("Device") || References.isToOwnDevice(reference, from.resource()))
        && (type.isEmpty() || context.allowed().role(type) == AllowList.Role.SUBJECT)) {
      record.report(from.raw().locate(DANGLING).quoting(type.isEmpty() ? null : type));
    }
    // A permit that lost the data or the recipient that it is limited to would permit more.
    if (from.resource() instanceof Consent
        && !Fhir.isAbsent(reference)
        && (!alias.isEmpty() || isNotBlank(reference.getDisplay()))) {
      reference.addExtension(Fhir.DATA_ABSENT, new CodeType("masked"));
    }
  }

  private void rewrite(Reference reference, @Nullable String key) {
    if (patientKey.equals(key)
        && isNotBlank(reference.getDisplay())
        && !reference.getDisplay().contains(identity.pseudonym())) {
      record.secrets().addName(reference.getDisplay());
    }
    reference.setResource(null);
    reference.setReference(key);
    if (key == null
        || (isNotBlank(reference.getType()) && !key.startsWith(reference.getType() + "/"))) {
      reference.setTypeElement(null);
    }
    if (key != null) {
      reference.setIdentifier(null);
    }
  }

  /** A site or practitioner needs no more than its id, so it need not be in the input. */
  private String partyKey(String alias) {
    RawResource raw = context.shared().find(alias);
    if (raw == null) {
      return addParty(ReferenceAliases.typeOf(alias), alias, null);
    }
    boolean ours =
        raw.identifiers().stream().anyMatch(identifier -> identifier.startsWith(Fhir.BASE));
    Resource read = ours ? context.normaliser().normalise(raw).resource() : null;
    String key = addParty(raw.type(), raw.id().isEmpty() ? alias : raw.key(), read);
    Resource party = record.resolve(key);
    if (party != null) {
      context.shared().markUsed(alias, party);
    }
    return key;
  }

  private String addParty(String type, String sourceKey, @Nullable Resource source) {
    return context.pseudonyms().party(record, context.study(), type, sourceKey, source);
  }

  private String containedKey(String name, Pending from) {
    Resource inner = from.contained().get(name);
    if (inner == null || name.equals(from.raw().subject())) {
      return inner == null ? "" : patientKey;
    }
    if (name.equals("#")) {
      return Fhir.key(inner);
    }
    String sourceKey = Fhir.key(from.container()) + name;
    String known = keys.get(sourceKey);
    if (known == null) {
      known =
          context.allowed().role(inner.fhirType()) == AllowList.Role.SUBJECT
                  && !(inner instanceof Device device && !device.hasPatient())
              ? liftClinical(inner, sourceKey, from)
              : addParty(inner.fhirType(), identity.idFor("", sourceKey), null);
      keys.put(sourceKey, known);
    }
    return known;
  }

  private String liftClinical(Resource inner, String sourceKey, Pending from) {
    Reference subject = References.subjectOf(inner);
    String about = subject == null ? "" : aliasOf(subject);
    if (subject == null
        || !(subject.isEmpty()
            || (about.equals("#") && from.resource() instanceof Patient)
            || about.equals(from.raw().subject())
            || patientKey.equals(keys.get(about)))) {
      return "";
    }
    Normalised read = lift(inner, from);
    from.raw().report(read.findings(), record);
    if (inner instanceof Consent && !read.isSound()) {
      record.consentUnread("status");
    }
    if (read.modified() || SubjectReader.isForeignMistake(inner)) {
      return "";
    }
    inner.setId(identity.idFor("", sourceKey));
    enqueue(new Pending(from.source(), inner, read.references(), from.contained(), from.value()));
    return Fhir.key(inner);
  }

  /** Takes a resource out of its container, and normalises it. */
  private Normalised lift(Resource inner, Pending from) {
    from.container().getContained().remove(inner);
    return context.normaliser().normalise(inner, new ArrayList<>());
  }
}
