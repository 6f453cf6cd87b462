package org.dm1bridge.core.internal.fhir.normalise;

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
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Turns an entry into a tidy resource in the hub's shapes, still with the source's ids.
 * Thread-safe.
 */
public final class ResourceNormaliser {
  /**
   * What came of an entry.
   *
   * @param resource null if nothing of it could be read
   * @param references all that it makes, for the caller to resolve
   * @param modified whether an extension that we do not know changes its meaning
   */
  public record Prepared(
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
  private final CodeNormaliser spellings;
  private final ExtensionTranslator translations;

  public ResourceNormaliser(Run run, AllowList allowed) {
    this.allowed = allowed;
    site = run.study().timezone();
    spellings = new CodeNormaliser(run.terminology());
    translations = new ExtensionTranslator(run.terminology());
  }

  public Prepared prepare(RawResource entry) {
    ResourceParser.Parsed parsed = parser.parse(entry, false);
    Resource resource = parsed.resource();
    return resource == null
        ? new Prepared(null, parsed.findings(), List.of(), false)
        : prepare(resource, parsed.findings());
  }

  /** Prepares a resource that was parsed, as a contained one is, and adds to its findings. */
  public Prepared prepare(Resource resource, List<Finding> findings) {
    boolean foreign = Fhir.find(resource, RowOrigin.URL) == null;
    ElementRepairer tidier =
        new ElementRepairer(resource, foreign, allowed, spellings, site, findings);
    ElementPruner.prune(resource, tidier);
    if (foreign) {
      translations.apply(resource, findings);
    }
    if (resource instanceof Encounter encounter) {
      classify(encounter, foreign);
    }
    return new Prepared(resource, findings, tidier.references(), tidier.isModified());
  }

  /** The profile's class is the study's own, so a care setting becomes a type. */
  private static void classify(Encounter encounter, boolean foreign) {
    Coding setting = encounter.getClass_();
    if (setting.isEmpty()
        ? !foreign
        : Fhir.isAbsent(setting)
            || (setting.hasSystem() && setting.getSystem().startsWith(Fhir.BASE))) {
      return;
    }
    if (!setting.isEmpty()) {
      encounter.addType(new CodeableConcept().addCoding(setting));
    }
    encounter.setClass_(new Coding(Fhir.CODES, "unscheduled", null));
  }
}
