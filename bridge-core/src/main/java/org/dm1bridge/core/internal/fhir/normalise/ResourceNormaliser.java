package org.dm1bridge.core.internal.fhir.normalise;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.time.ZoneId;
import java.util.List;
import java.util.function.Predicate;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.model.ElementPruner;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Parses and repairs a resource, which keeps the source's ids. Thread-safe. */
public final class ResourceNormaliser {
  /**
   * A resource after repair.
   *
   * @param resource null if nothing of it could be read
   * @param references all that it makes, for the caller to resolve
   * @param modified whether an extension that we do not know changes its meaning
   */
  public record Normalised(
      @Nullable Resource resource,
      List<Finding> findings,
      List<Reference> references,
      boolean modified) {
    /** Whether it is or contains a Consent that passes a test, as one that is unreadable may. */
    public boolean anyConsent(Predicate<Consent> test) {
      return resource == null || ConsentClassifier.consentsIn(resource).stream().anyMatch(test);
    }

    /** Whether all of it was understood, as a Consent has to be. */
    public boolean isSound() {
      return resource != null
          && !modified
          && findings.stream()
              .noneMatch(
                  finding ->
                      finding.severity() == Severity.ERROR
                          || finding.code().equals("unknown-element")
                          || finding.code().equals("wrong-json-type"));
    }
  }

  private final ResourceParser parser = new ResourceParser();
  private final AllowList allowed;
  private final ZoneId site;
  private final CodeNormaliser codes;
  private final ExtensionTranslator extensions;
  private final SexResolver sex;

  public ResourceNormaliser(Run run, AllowList allowed) {
    this.allowed = allowed;
    site = run.study().timezone();
    codes = new CodeNormaliser(run.terminology());
    sex = new SexResolver(run.terminology());
    extensions = new ExtensionTranslator(run.terminology());
  }

  public Normalised normalise(RawResource raw) {
    ResourceParser.Parsed parsed = parser.parse(raw, false);
    Resource resource = parsed.resource();
    return resource == null
        ? new Normalised(null, parsed.findings(), List.of(), false)
        : normalise(resource, parsed.findings());
  }

  /** Repairs a resource that was parsed, as a contained one is, and adds to its findings. */
  public Normalised normalise(Resource resource, List<Finding> findings) {
    boolean foreign = Fhir.find(resource, RowOrigin.URL) == null;
    ElementRepairer repairer =
        new ElementRepairer(resource, foreign, allowed, codes, site, findings);
    ElementPruner.prune(resource, repairer);
    if (foreign) {
      extensions.apply(resource, findings);
    }
    // Without this mark, an event whose end is not known would read as ongoing.
    if (repairer.unreadEnd() != null
        && resource instanceof DomainResource event
        && !(event instanceof Consent)) {
      Extension mark = new Extension(Fhir.UNREAD, new StringType(repairer.unreadEnd()));
      if (event.getExtension().stream().noneMatch(mark::equalsDeep)) {
        event.addExtension(mark);
      }
    }
    if (foreign && resource instanceof Patient patient) {
      sex.readExtensions(patient);
    }
    if (resource instanceof Encounter encounter) {
      classify(encounter, foreign);
    }
    return new Normalised(resource, findings, repairer.references(), repairer.isModified());
  }

  /** Takes invalid values out of a resource of the study, which is otherwise kept as it is. */
  public static void dropInvalid(Resource resource, List<Finding> findings) {
    Elements.removeIf(
        resource,
        element -> {
          boolean invalid = ElementRepairer.isUnusable(element);
          if (invalid) {
            findings.add(
                ElementRepairer.INVALID.in(resource.fhirType()).quoting(element.primitiveValue()));
          }
          return invalid;
        });
    MaskedValues.markAll(resource);
  }

  /** The profile's class is the study's own, so a care setting becomes a type. */
  private static void classify(Encounter encounter, boolean foreign) {
    Coding setting = encounter.getClass_();
    if (setting.isEmpty()
        ? !foreign
        : Fhir.isAbsent(setting)
            || (isNotBlank(setting.getSystem()) && setting.getSystem().startsWith(Fhir.BASE))) {
      return;
    }
    if (!setting.isEmpty()) {
      encounter.addType(new CodeableConcept().addCoding(setting));
    }
    encounter.setClass_(new Coding(Fhir.CODES, "unscheduled", null));
  }
}
