package org.dm1bridge.core.internal.fhir.read;

import static org.apache.commons.lang3.StringUtils.isBlank;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.Arrays;
import java.util.HashMap;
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
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser.Normalised;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.json.ResourceEncoder;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.instance.model.api.IBase;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DiagnosticReport;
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

/** Makes one subject's record out of their resources, under a pseudonym and with new ids. */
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
  private static final int SHORTEST_IDENTIFYING_ID = 5;

  private final ReadContext context;
  private final RawResource rawPatient;
  private final Pseudonyms.Identity identity;
  private final SubjectRecord record;
  private final ReferenceResolver references;

  /** Starts the record from the newest of the copies of a Patient. */
  private SubjectReader(List<RawResource> patients, ReadContext context) {
    this.context = context;
    rawPatient = ResourceVersions.newest(patients);
    Normalised read = context.normaliser().normalise(rawPatient);
    Patient patient = (Patient) Objects.requireNonNull(read.resource());
    identity =
        context.pseudonyms().give(patient, rawPatient.id(), PatientResolver.keyOf(rawPatient));
    record = new SubjectRecord(context.study(), identity.pseudonym(), patient);
    if (rawPatient.id().length() >= SHORTEST_IDENTIFYING_ID
        && !rawPatient.id().equals(patient.getIdPart())
        && !rawPatient.id().contains(identity.pseudonym())) {
      record.secrets().add(rawPatient.id());
    }
    if (patient.hasLink()) {
      record.report(rawPatient.locate(MERGED));
    }
    if (containsConsent(patient) && hasUnreadConsent(read)) {
      record.consentUnread("status");
    }
    references = new ReferenceResolver(record, identity, context);
    rawPatient.report(read.findings(), record);
    references.add(patients, () -> rawPatient, read, rawPatient.countIn(record));
  }

  /** Reads resources that are in the input's order, and among which is a readable Patient. */
  static SubjectRecord read(List<RawResource> resources, ReadContext context) {
    Map<String, int[]> copies = byKey(resources);
    SubjectReader reader =
        new SubjectReader(at(Objects.requireNonNull(copies.remove("Patient")), resources), context);
    for (var rest = copies.entrySet().iterator(); rest.hasNext(); rest.remove()) {
      Map.Entry<String, int[]> next = rest.next();
      int[] positions = next.getValue();
      SubjectFailure.locate(
          () -> reader.add(next.getKey(), () -> at(positions, resources)),
          failure -> ResourceVersions.newest(at(positions, resources)).locate(failure));
    }
    reader.references.resolve();
    return reader.record;
  }

  /** A record that counts the same resources as {@link #read}, and parses none. */
  static SubjectRecord count(List<RawResource> resources, ReadContext context) {
    Map<String, int[]> copies = byKey(resources);
    RawResource patient =
        ResourceVersions.newest(at(Objects.requireNonNull(copies.remove("Patient")), resources));
    SubjectRecord record =
        new SubjectRecord(
            context.study(), PatientResolver.pseudonymOf(patient, context.pseudonyms()));
    patient.countIn(record);
    copies
        .values()
        .forEach(positions -> ResourceVersions.newest(at(positions, resources)).countIn(record));
    return record;
  }

  /**
   * The positions of each resource's copies. Those without an id are told apart by their text, and
   * by how often it has come before.
   */
  private static Map<String, int[]> byKey(List<RawResource> resources) {
    Map<String, int[]> copies = new LinkedHashMap<>(2 * resources.size());
    Map<String, Integer> seen = new HashMap<>();
    for (int i = 0; i < resources.size(); i++) {
      RawResource raw = resources.get(i);
      String key = raw.type().equals("Patient") ? "Patient" : raw.key();
      if (key.endsWith("/")) {
        String text = ResourceIds.of(raw.text());
        key += text + " " + seen.merge(text, 1, Integer::sum);
      }
      copies.merge(key, new int[] {i}, ArrayUtils::addAll);
    }
    return copies;
  }

  private static List<RawResource> at(int[] positions, List<RawResource> resources) {
    return positions.length == 1
        ? List.of(resources.get(positions[0]))
        : Arrays.stream(positions).mapToObj(resources::get).toList();
  }

  /** A subject with very many resources has no room for their text, so that is fetched again. */
  private void add(String key, Supplier<List<RawResource>> fetch) {
    List<RawResource> copies = fetch.get();
    RawResource raw = ResourceVersions.newest(copies);
    SourceValue value = raw.countIn(record);
    if (ReferenceAliases.isElsewhere(raw.subject(), rawPatient)) {
      value.stop(Fate.REJECTED, "unknown subject");
      record.report(raw.locate(ELSEWHERE));
      return;
    }
    Normalised read = context.normaliser().normalise(raw);
    raw.report(read.findings(), record);
    Resource resource = read.resource();
    boolean conflict = copies.size() > 1 && copies.stream().anyMatch(copy -> conflicts(copy, raw));
    if (copies.size() > 1) {
      record.report(raw.locate(conflict ? CONFLICT : TWICE));
    }
    boolean holdsConsent =
        raw.type().equals("Consent")
            || (resource == null ? raw.mayContainConsent() : containsConsent(resource));
    if (holdsConsent && (conflict || hasUnreadConsent(read))) {
      record.consentUnread("status");
    }
    if (hasLeftStudy(resource)) {
      record.report(raw.locate(WITHDRAWN));
    }
    if (resource == null) {
      value.stop(Fate.REJECTED, "invalid resource");
    } else if (ResourceCollector.roleOf(raw, context.allowed()) != AllowList.Role.SUBJECT) {
      value.stop(Fate.UNMAPPED, SharedResources.NO_TABLE);
    } else if (hasUnreadStatus(raw, read)) {
      value.stop(Fate.REJECTED, "its status cannot be read");
    } else if (isAboutSomeoneElse(resource)) {
      value.stop(Fate.UNMAPPED, "it is not about the subject");
      record.report(raw.locate(OTHER_FOCUS));
    } else if (read.modified()) {
      value.stop(Fate.UNMAPPED, "an unknown extension changes its meaning");
    } else if (isForeignMistake(resource)) {
      value.stop(Fate.UNMAPPED, "entered in error");
      if (resource instanceof DiagnosticReport report) {
        references.addResultsInError(report.getResult());
      }
    } else {
      resource.setId(identity.idFor(raw.id(), key));
      if (resource instanceof RelatedPerson person && Fhir.find(person, RowOrigin.URL) == null) {
        context.pseudonyms().give(person);
      }
      if (resource instanceof Condition condition
          && condition.getVerificationStatus().hasText()
          && !condition.getVerificationStatus().hasCoding()) {
        condition.addExtension(Fhir.UNREAD, new StringType("verificationStatus"));
      }
      references.add(copies, () -> ResourceVersions.newest(fetch.get()), read, value);
      return;
    }
    if (raw.type().equals("Device")) {
      references.leaveOut(copies);
    }
    // A Consent that is left out, or whose container is, must not take a refusal with it.
    ConsentClassifier consents = context.consents();
    if (holdsConsent
        && read.anyConsent(one -> consents.isAboutResearch(one) || consents.mayRefuse(one))) {
      record.consentUnread("status");
    }
  }

  private boolean hasUnreadConsent(Normalised read) {
    return !read.isSound() && read.anyConsent(context.consents()::mustBeSound);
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

  /** An unreadable status may mean that the event never took place. The gate judges a Consent's. */
  private static boolean hasUnreadStatus(RawResource raw, Normalised read) {
    return !read.findings().isEmpty()
        && !raw.type().equals("Consent")
        && read.findings().stream()
            .anyMatch(
                finding ->
                    finding.severity() == Severity.ERROR
                        && (raw.type() + ".status").equals(finding.field()));
  }

  /** A fetus's heart rate is filed under the mother, with the fetus as its focus. */
  private static boolean isAboutSomeoneElse(Resource resource) {
    return resource instanceof Observation observation
        && observation.hasFocus()
        && observation.getFocus().stream()
            .anyMatch(
                focus ->
                    isBlank(focus.getReference())
                        || OTHER_PEOPLE.matcher(focus.getReference()).find());
  }

  /** Whether a copy that is not older says something else. Each bundle has its own references. */
  private boolean conflicts(RawResource copy, RawResource chosen) {
    if (ResourceVersions.compare(copy, chosen) != 0
        || Arrays.equals(copy.bytes(), chosen.bytes())) {
      return false;
    }
    String content = content(copy);
    return content == null || !content.equals(content(chosen));
  }

  /** Parsed anew, since HAPI cannot copy a resource that contains one with an invalid value. */
  private @Nullable String content(RawResource raw) {
    Resource bare = context.normaliser().normalise(raw).resource();
    if (bare == null) {
      return null;
    }
    bare.setMeta(null).setIdElement(null);
    Elements.removeIf(
        bare, element -> element instanceof Reference || element instanceof Narrative);
    return ResourceEncoder.encode(bare);
  }

  /**
   * Whether another system marked the resource as entered in error. A registry's own row keeps such
   * a status, since it is a cell that has to come back.
   */
  static boolean isForeignMistake(Resource resource) {
    if (resource instanceof Consent || Fhir.find(resource, RowOrigin.URL) != null) {
      return false;
    }
    for (BaseRuntimeChildDefinition child : Elements.childrenOf(resource)) {
      String name = child.getElementName();
      if ((name.equals("status") || name.equals("verificationStatus"))
          && child.getAccessor().getValues(resource).stream().anyMatch(SubjectReader::isInError)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isInError(IBase status) {
    return status instanceof CodeableConcept concept
        ? concept.getCoding().stream().anyMatch(coding -> IN_ERROR.equals(coding.getCode()))
        : IN_ERROR.equals(((Base) status).primitiveValue());
  }
}
