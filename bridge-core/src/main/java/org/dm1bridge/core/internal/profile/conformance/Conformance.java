package org.dm1bridge.core.internal.profile.conformance;

import java.util.Comparator;
import java.util.Objects;
import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.route.AbsenceCheck;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record's resources meet the profiles, without inventing what the source lacks and without
 * loading the validator. Thread-safe.
 *
 * <p>A second pass changes nothing and gives the same warnings, so that the route to a target does
 * not matter.
 */
public final class Conformance {
  private static final String SCOPES = "http://terminology.hl7.org/CodeSystem/consentscope";
  private static final String RESEARCH = "research";

  private static final Finding NEGATED =
      Finding.warning(
          "negated-term",
          "This term's words negate something, and yet it is no plain statement of absence. It is kept as written, and is not flagged as ongoing in SDTM. Check whether the subject has it.");

  private final AbsenceCheck absence;
  private final RequiredElements required;
  private final AllowedValues allowed;
  private final ProfileRules rules;
  private final PreferredCodings codings;
  private final VisitRules visits;
  private final DataTypeRepairer dataTypes;
  private final ConsentClassifier consents;

  public Conformance(Terminology terminology, Study study) {
    absence = new AbsenceCheck(terminology);
    required = new RequiredElements(terminology);
    allowed = new AllowedValues(terminology);
    consents = new ConsentClassifier(terminology);
    rules = new ProfileRules(terminology);
    codings = new PreferredCodings(terminology);
    dataTypes = new DataTypeRepairer(terminology, study.timezone());
    visits = new VisitRules(terminology, study.timezone());
  }

  /**
   * Of a record that belongs to no subject, only resources with a DM1 profile are touched: a
   * protocol has profiles of its own.
   */
  public void apply(HubRecord record) {
    PathScope scope = new PathScope(record, null);
    record.editAll(resource -> conform(resource, scope));
    if (record instanceof SubjectRecord subject) {
      visits.check(subject);
      DerivedElements.replace(
          subject.patient(), PreferredCodings.RARE_DISEASE, codings.diseaseOf(subject));
      DerivedElements.replace(
          subject.patient(), Fhir.extension("current-consent"), currentConsent(subject));
    }
  }

  private void conform(Resource resource, PathScope scope) {
    HubRecord record = scope.record();
    String claim = Profiles.claim(resource.fhirType());
    if (claim == null && !(record instanceof SubjectRecord)) {
      return;
    }
    declare(resource, claim);
    StructureRepairer.repair(resource, record);
    allowed.apply(resource, record);
    dataTypes.repair(resource, record);
    codings.apply(resource, record);
    if (resource instanceof Encounter visit) {
      visits.classify(visit);
    }
    if (resource instanceof Consent consent) {
      addResearchScope(consent);
    }
    required.apply(resource, scope);
    rules.apply(resource, scope);
    if (absence.isInDoubt(resource, scope)) {
      record.report(NEGATED.in(resource.fhirType()), resource, null);
    }
  }

  /** Tables find a research consent by its scope, while the gate also looks at what it permits. */
  private void addResearchScope(Consent consent) {
    if (consent.hasScope()
        && consent.getScope().hasCoding()
        && RowOrigin.of(consent) == null
        && !consent.getScope().hasCoding(SCOPES, RESEARCH)
        && consents.isAboutResearch(consent)) {
      consent.getScope().addCoding(DerivedElements.derived(new Coding(SCOPES, RESEARCH, null)));
    }
  }

  /** Drops other guides' profile claims, since de-identification removed what those require. */
  private static void declare(Resource resource, @Nullable String claim) {
    if (resource.hasMeta()) {
      resource.getMeta().getProfile().clear();
    }
    if (claim != null) {
      resource.getMeta().addProfile(claim);
    }
  }

  /** The latest research consent. Of two from one day, the one with a version says more. */
  private @Nullable Reference currentConsent(SubjectRecord record) {
    return record.all(Consent.class).stream()
        .filter(consents::isAboutResearch)
        .max(
            Comparator.comparing(
                    (Consent consent) -> consent.getStatus() != Consent.ConsentState.ENTEREDINERROR)
                .thenComparing(Conformance::dateOf)
                .thenComparing(
                    consent -> Fhir.find(consent, Fhir.extension("consent-version")) != null)
                .thenComparing(Resource::getIdPart))
        .map(Fhir::reference)
        .orElse(null);
  }

  private static String dateOf(Consent consent) {
    return consent.hasDateTime()
        ? Objects.toString(consent.getDateTimeElement().getValueAsString(), "")
        : "";
  }
}
