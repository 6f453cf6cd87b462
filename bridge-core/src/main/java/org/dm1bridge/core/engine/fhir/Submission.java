package org.dm1bridge.core.engine.fhir;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;

import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.parser.IParser;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.internal.fhir.normalise.MaskedValues;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.write.Transactions;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.Deidentifier;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Specimen;

/** Takes one transaction bundle to the target whole, or not at all. */
public final class Submission {
  private static final int UNPROCESSABLE = 422;

  private final FhirClient target;
  private final Run run;
  private final SubmissionFaults faults = new SubmissionFaults();
  private final Map<String, RawResource> onTarget = new HashMap<>();

  public Submission(FhirServer target, Run run) {
    this.target = target.client();
    this.run = run;
  }

  /**
   * Gives the target's answer, with a warning on each entry that lost an identifying element.
   *
   * @throws FhirRefusal if nothing was sent
   */
  public Bundle deliver(String text) {
    ProfileValidator.builtIn().validate(text).stream()
        .filter(issue -> issue.severity() == Severity.ERROR)
        .forEach(issue -> faults.add(issue.code(), issue.location(), issue.message()));
    faults.refuseIfAny(UNPROCESSABLE);
    SubmittedBundle submitted = new SubmittedBundle(parse(text), faults);
    faults.refuseIfAny(UNPROCESSABLE);
    Map<String, List<Resource>> bySubject = resolve(submitted);
    faults.refuseIfAny(UNPROCESSABLE);

    submitted.resources().values().forEach(MaskedValues::markAll);
    List<Resource> asSent = submitted.resources().values().stream().map(Resource::copy).toList();
    bySubject.forEach((subject, resources) -> admit(subject, resources, submitted));
    faults.refuseIfAny(HTTP_FORBIDDEN);

    List<Resource> admitted = List.copyOf(submitted.resources().values());
    IParser json = Fhir.context().newJsonParser();
    Bundle answer =
        json.parseResource(
            Bundle.class,
            target.transaction(json.encodeResourceToString(Transactions.of(admitted))));
    for (int i = 0; i < Math.min(admitted.size(), answer.getEntry().size()); i++) {
      if (!admitted.get(i).copy().equalsDeep(asSent.get(i))) {
        OperationOutcome note = new OperationOutcome();
        note.addIssue()
            .setSeverity(OperationOutcome.IssueSeverity.WARNING)
            .setCode(OperationOutcome.IssueType.SUPPRESSED)
            .setDiagnostics(
                "This resource was delivered without the elements that could identify a person, such as a narrative or a name.");
        answer.getEntry().get(i).getResponse().setOutcome(note);
      }
    }
    return answer;
  }

  private Bundle parse(String text) {
    IParser parser =
        text.stripLeading().startsWith("<")
            ? Fhir.context().newXmlParser()
            : Fhir.context().newJsonParser();
    try {
      return parser
          .setOverrideResourceIdWithBundleEntryFullUrl(false)
          .parseResource(Bundle.class, text);
    } catch (DataFormatException e) {
      throw new FhirRefusal(
          HTTP_BAD_REQUEST,
          "bad-request",
          "The body must be a FHIR R4 Bundle in JSON or XML, with R4's own spelling of each code.");
    }
  }

  /** Fetches what the target holds under the resources' own keys and those that they refer to. */
  private void fetchFromTarget(Map<String, Resource> resources) {
    Set<String> keys = new LinkedHashSet<>(resources.keySet());
    resources.values().forEach(resource -> keys.addAll(SubmittedBundle.referencesOf(resource)));
    Map<String, List<String>> idsByType = new HashMap<>();
    for (String key : keys) {
      idsByType
          .computeIfAbsent(StringUtils.substringBefore(key, '/'), type -> new ArrayList<>())
          .add(StringUtils.substringAfter(key, '/'));
    }
    idsByType.keySet().retainAll(Fhir.context().getResourceTypes());
    idsByType.forEach((type, ids) -> onTarget.putAll(target.find(type, ids)));
  }

  private String subjectOnTarget(String key) {
    RawResource stored = onTarget.get(key);
    return key.startsWith("Patient/") || stored == null ? key : stored.subjectAlias();
  }

  /**
   * Checks the references against the target, and groups the resources by Patient, or under "" for
   * none.
   */
  private Map<String, List<Resource>> resolve(SubmittedBundle submitted) {
    Map<String, Resource> resources = submitted.resources();
    fetchFromTarget(resources);
    AllowList allowed = new AllowList(run.mappings());
    Map<String, List<Resource>> bySubject = new TreeMap<>();
    resources.forEach(
        (key, resource) -> {
          Set<String> named = SubmittedBundle.referencesOf(resource);
          if (!named.stream()
              .allMatch(other -> resources.containsKey(other) || onTarget.containsKey(other))) {
            faults.add(
                "unresolved-reference",
                submitted.placeOf(key),
                "It refers to a resource that is neither in the bundle nor on the target.");
          }
          // Its own key counts too, so that it cannot replace another subject's resource.
          named.add(key);
          Set<String> subjects =
              named.stream()
                  .map(this::subjectOnTarget)
                  .filter(other -> other.startsWith("Patient/"))
                  .collect(Collectors.toSet());
          if (subjects.size() > 1
              || (subjects.isEmpty()
                  && !(resource instanceof Device || resource instanceof Specimen)
                  && allowed.role(resource.fhirType()) == AllowList.Role.SUBJECT)) {
            faults.add(
                "unclear-subject",
                submitted.placeOf(key),
                "It must be about one Patient, as must all that it refers to or replaces.");
          }
          bySubject
              .computeIfAbsent(
                  subjects.stream().findFirst().orElse(""), subject -> new ArrayList<>())
              .add(resource);
        });
    return bySubject;
  }

  /**
   * De-identifies a subject's resources in place, and checks them against the consent on the target
   * and in the bundle.
   */
  private void admit(String subject, List<Resource> resources, SubmittedBundle submitted) {
    RawResource stored = onTarget.get(subject);
    Patient patient =
        submitted.resources().get(subject) instanceof Patient sent
            ? sent
            : stored == null ? new Patient() : read(Patient.class, stored);
    SubjectRecord record = new SubjectRecord(run.study(), subject, patient);
    if (stored != null) {
      target.search(
          "Consent?patient=" + FhirClient.anyOf(List.of(subject)),
          raw -> record.add(read(Consent.class, raw)));
    }
    HubRecord study = new HubRecord();
    resources.forEach(
        resource -> (resource instanceof Questionnaire ? study : record).add(resource));
    ConsentGate.Reading consent =
        new ConsentGate(run.study(), run.options().purpose(), run.terminology(), Instant.now())
            .readPart(record);
    Deidentifier deidentifier = new Deidentifier(run.study(), run.mappings());
    deidentifier.apply(record);
    deidentifier.applyToStudy(study);
    Map<String, Resource> before =
        resources.stream().collect(Collectors.toMap(Fhir::key, Resource::copy));
    // A change of consent must arrive, a withdrawal above all.
    if (!subject.isEmpty() && !resources.stream().allMatch(Consent.class::isInstance)) {
      Withholding withheld = consent.apply(recordsConsent(record));
      if (withheld != null) {
        faults.add(
            "consent",
            submitted.placeOf(Fhir.key(resources.get(0))),
            "The subject's data may not be handed on: "
                + withheld.reason()
                + ". A bundle that holds only a Consent is always taken.");
        return;
      }
    }
    for (Resource resource : resources) {
      String key = Fhir.key(resource);
      if ((record.resolve(key) == null && study.resolve(key) == null)
          || !resource.copy().equalsDeep(before.get(key))) {
        faults.add(
            "consent",
            submitted.placeOf(key),
            "The subject's consent does not cover all of this resource, or its type may not be handed on.");
      }
    }
  }

  /** Whether the subject or anyone else on the target has a Consent about research. */
  private boolean recordsConsent(SubjectRecord record) {
    ConsentClassifier consents = new ConsentClassifier(run.terminology());
    if (record.all(Consent.class).stream().anyMatch(consents::isAboutResearch)) {
      return true;
    }
    // The first Consent settles it on most targets, and spares reading them all.
    var first = target.get("Consent?_count=1").path("entry").path(0).path("resource");
    if (first.isMissingNode()) {
      return false;
    }
    AtomicBoolean found = new AtomicBoolean(isAboutResearch(first.toString(), consents));
    if (!found.get()) {
      target.search(
          "Consent?_count=200",
          raw -> found.set(found.get() || isAboutResearch(raw.text(), consents)));
    }
    return found.get();
  }

  /** A Consent that cannot be read may be about research. */
  private static boolean isAboutResearch(String json, ConsentClassifier consents) {
    try {
      return consents.isAboutResearch(
          Fhir.context().newJsonParser().parseResource(Consent.class, json));
    } catch (DataFormatException e) {
      return true;
    }
  }

  private static <T extends Resource> T read(Class<T> type, RawResource raw) {
    try {
      T resource = Fhir.context().newJsonParser().parseResource(type, raw.text());
      resource.setId(raw.id());
      return resource;
    } catch (DataFormatException e) {
      throw new BridgeException(
          "server-failed",
          "The target holds a " + raw.type() + " of this subject that cannot be read.",
          e);
    }
  }
}
