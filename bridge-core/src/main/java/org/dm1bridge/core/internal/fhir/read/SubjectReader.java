package org.dm1bridge.core.internal.fhir.read;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.json.ResourceEncoder;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.instance.model.api.IBase;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.ResearchSubject;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Makes one subject's record out of their entries, under a pseudonym and with new ids. Thread-safe.
 */
final class SubjectReader {
  private static final Finding TWICE =
      Finding.info("duplicate-resource", "This resource appears more than once, and counts once.");
  private static final Finding CONFLICT =
      Finding.warning(
          "conflicting-copies",
          "This resource appears with different content, and nothing tells which is newer. The last one was used. Give them a meta.versionId or meta.lastUpdated.");
  private static final Finding ELSEWHERE =
      Finding.error(
          "unknown-subject",
          "This resource names a patient on another server than the patient with that id. Add the file with its Patient, or mend its subject.");
  private static final Finding MERGED =
      Finding.warning(
          "linked-patient",
          "This Patient is linked to another record, and the two were not merged. If they are one person, merge them in the source.");
  private static final Finding OTHER_FOCUS =
      Finding.warning(
          "other-focus",
          "This Observation's focus is someone or something other than the subject, so it was not converted.");
  private static final Finding WITHDRAWN =
      Finding.warning(
              "subject-marked-withdrawn",
              "This subject has left a study, but only a Consent decides whether their data leaves. If they withdrew consent too, make sure that their Consent says so.")
          .in("ResearchSubject.status");
  private static final Pattern OTHER_PEOPLE =
      Pattern.compile("(^|/)(RelatedPerson|FamilyMemberHistory|Device)/");
  private static final String IN_ERROR = "entered-in-error";
  private static final int SHORTEST_TELLING_ID = 5;

  private final Study study;
  private final AllowList allowed;
  private final ResourceNormaliser preparer;
  private final SharedResources shared;
  private final Pseudonyms pseudonyms;
  private final ConsentClassifier consents;

  SubjectReader(
      Run run,
      AllowList allowed,
      ResourceNormaliser preparer,
      SharedResources shared,
      Pseudonyms pseudonyms,
      ConsentClassifier consents) {
    this.consents = consents;
    study = run.study();
    this.allowed = allowed;
    this.preparer = preparer;
    this.shared = shared;
    this.pseudonyms = pseudonyms;
  }

  /** Reads entries that are in the input's order, and among which is a readable Patient. */
  SubjectRecord read(List<RawResource> entries) {
    Map<String, int[]> copies = byKey(entries);
    List<RawResource> patients = at(Objects.requireNonNull(copies.remove("Patient")), entries);
    RawResource source = ResourceVersions.newest(patients);
    ResourceNormaliser.Prepared read = preparer.prepare(source);
    Patient patient = (Patient) Objects.requireNonNull(read.resource());
    Pseudonyms.Identity identity =
        pseudonyms.give(patient, source.id(), PatientResolver.keyOf(source));
    SubjectRecord record = new SubjectRecord(study, identity.pseudonym(), patient);
    if (source.id().length() >= SHORTEST_TELLING_ID
        && !source.id().equals(patient.getIdPart())
        && !source.id().contains(identity.pseudonym())) {
      record.secrets().add(source.id());
    }
    if (patient.hasLink()) {
      record.report(source.locate(MERGED));
    }
    if (containsConsent(patient) && !read.isSound() && read.anyConsent(consents::mustBeSound)) {
      record.consentUnread("status");
    }
    ReferenceResolver links =
        new ReferenceResolver(record, study, identity, allowed, preparer, shared, pseudonyms);
    read.findings().forEach(finding -> record.report(source.locate(finding)));
    links.add(patients, () -> source, read, source.countIn(record));
    for (Iterator<Map.Entry<String, int[]>> all = copies.entrySet().iterator();
        all.hasNext();
        all.remove()) {
      Map.Entry<String, int[]> same = all.next();
      int[] positions = same.getValue();
      add(same.getKey(), () -> at(positions, entries), source, identity, record, links);
    }
    links.resolve();
    return record;
  }

  /**
   * The positions of each resource's copies. Those without an id are told apart by their text, and
   * by how often it has come before.
   */
  private static Map<String, int[]> byKey(List<RawResource> entries) {
    Map<String, int[]> copies = new LinkedHashMap<>(2 * entries.size());
    Map<String, Integer> seen = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      RawResource entry = entries.get(i);
      String key = entry.type().equals("Patient") ? "Patient" : entry.key();
      if (key.endsWith("/")) {
        String text = ResourceIds.of(entry.text());
        key += text + " " + seen.merge(text, 1, Integer::sum);
      }
      copies.merge(key, new int[] {i}, ArrayUtils::addAll);
    }
    return copies;
  }

  private static List<RawResource> at(int[] positions, List<RawResource> entries) {
    return positions.length == 1
        ? List.of(entries.get(positions[0]))
        : Arrays.stream(positions).mapToObj(entries::get).toList();
  }

  /** A subject with very many resources has no room for their text, so that is fetched again. */
  private void add(
      String key,
      Supplier<List<RawResource>> fetch,
      RawResource patient,
      Pseudonyms.Identity identity,
      SubjectRecord record,
      ReferenceResolver links) {
    List<RawResource> copies = fetch.get();
    RawResource entry = ResourceVersions.newest(copies);
    SourceValue value = entry.countIn(record);
    if (ReferenceAliases.isElsewhere(entry.subject(), patient)) {
      value.stop(Fate.REJECTED, "unknown subject");
      record.report(entry.locate(ELSEWHERE));
      return;
    }
    ResourceNormaliser.Prepared read = preparer.prepare(entry);
    read.findings().forEach(finding -> record.report(entry.locate(finding)));
    Resource resource = read.resource();
    boolean conflict =
        copies.size() > 1 && copies.stream().anyMatch(copy -> conflicts(copy, entry, resource));
    if (copies.size() > 1) {
      record.report(entry.locate(conflict ? CONFLICT : TWICE));
    }
    boolean holdsConsent =
        entry.type().equals("Consent")
            || (resource == null ? entry.mayContainConsent() : containsConsent(resource));
    if (holdsConsent && (conflict || (!read.isSound() && read.anyConsent(consents::mustBeSound)))) {
      record.consentUnread("status");
    }
    if (hasLeftStudy(resource)) {
      record.report(entry.locate(WITHDRAWN));
    }
    if (resource == null) {
      value.stop(Fate.REJECTED, "invalid resource");
    } else if (allowed.role(entry.type()) != AllowList.Role.SUBJECT) {
      value.stop(Fate.UNMAPPED, SharedResources.NO_TABLE);
    } else if (hasUnreadStatus(entry, read)) {
      value.stop(Fate.REJECTED, "its status cannot be read");
    } else if (isAboutSomeoneElse(resource)) {
      value.stop(Fate.UNMAPPED, "it is not about the subject");
      record.report(entry.locate(OTHER_FOCUS));
    } else if (read.modified()) {
      value.stop(Fate.UNMAPPED, "an unknown extension changes its meaning");
    } else if (isForeignMistake(resource)) {
      value.stop(Fate.UNMAPPED, "entered in error");
    } else {
      resource.setId(identity.idFor(entry.id(), key));
      if (resource instanceof RelatedPerson person && Fhir.find(person, RowOrigin.URL) == null) {
        pseudonyms.give(person);
      }
      if (resource instanceof Condition condition
          && condition.getVerificationStatus().hasText()
          && !condition.getVerificationStatus().hasCoding()) {
        condition.addExtension(Fhir.UNREAD, new StringType("verificationStatus"));
      }
      links.add(copies, () -> ResourceVersions.newest(fetch.get()), read, value);
      return;
    }
    // A Consent that is left out, or whose container is, must not take a refusal with it.
    if (holdsConsent
        && read.anyConsent(
            consent -> consents.isAboutResearch(consent) || consents.mayRefuse(consent))) {
      record.consentUnread("status");
    }
  }

  private static boolean containsConsent(Resource resource) {
    return resource instanceof DomainResource container
        && container.hasContained()
        && container.getContained().stream().anyMatch(Consent.class::isInstance);
  }

  static boolean hasLeftStudy(@Nullable Resource resource) {
    return resource instanceof ResearchSubject subject
        && subject.getStatus() == ResearchSubject.ResearchSubjectStatus.WITHDRAWN;
  }

  /** Such a status may mean that the event never took place. The gate judges a Consent's. */
  private static boolean hasUnreadStatus(RawResource entry, ResourceNormaliser.Prepared read) {
    return !read.findings().isEmpty()
        && !entry.type().equals("Consent")
        && read.findings().stream()
            .anyMatch(
                finding ->
                    finding.severity() == Severity.ERROR
                        && (entry.type() + ".status").equals(finding.field()));
  }

  /** A fetus's heart rate is filed under the mother, with the fetus as its focus. */
  private static boolean isAboutSomeoneElse(Resource resource) {
    return resource instanceof Observation observation
        && observation.hasFocus()
        && observation.getFocus().stream()
            .anyMatch(
                focus ->
                    !focus.hasReference() || OTHER_PEOPLE.matcher(focus.getReference()).find());
  }

  /** Whether a copy that is not older says something else. Each bundle has its own references. */
  private boolean conflicts(RawResource copy, RawResource chosen, @Nullable Resource resource) {
    if (ResourceVersions.compare(copy, chosen) != 0
        || Arrays.equals(copy.bytes(), chosen.bytes())) {
      return false;
    }
    Resource other = preparer.prepare(copy).resource();
    return other == null || resource == null || !content(other).equals(content(resource));
  }

  private static String content(Resource resource) {
    Resource bare = resource.copy().setMeta(null).setIdElement(null);
    Elements.removeIf(
        bare, element -> element instanceof Reference || element instanceof Narrative);
    return ResourceEncoder.encode(bare);
  }

  /** A registry's own row keeps such a status, since it is a cell that has to come back. */
  static boolean isForeignMistake(Resource resource) {
    if (resource instanceof Consent || Fhir.find(resource, RowOrigin.URL) != null) {
      return false;
    }
    for (BaseRuntimeChildDefinition child : Elements.childrenOf(resource)) {
      if (child.getElementName().equals("status")
          || child.getElementName().equals("verificationStatus")) {
        for (IBase status : child.getAccessor().getValues(resource)) {
          if (status instanceof CodeableConcept concept
              ? concept.getCoding().stream().anyMatch(coding -> IN_ERROR.equals(coding.getCode()))
              : IN_ERROR.equals(((Base) status).primitiveValue())) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
