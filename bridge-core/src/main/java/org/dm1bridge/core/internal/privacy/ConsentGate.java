package org.dm1bridge.core.internal.privacy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.finding.Finding;
import org.dm1bridge.core.internal.hub.Elements;
import org.dm1bridge.core.internal.hub.Fhir;
import org.dm1bridge.core.internal.hub.Parties;
import org.dm1bridge.core.internal.hub.RowOrigin;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.dm1bridge.core.internal.hub.Times;
import org.dm1bridge.core.internal.study.Study;
import org.dm1bridge.core.internal.terminology.Terminology;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Decides who and what may leave for a purpose. Whatever it cannot read counts against leaving. */
public final class ConsentGate {
  /** The reason of a subject who withdrew. */
  public static final String WITHDRAWN = "consent withdrawn";

  private static final Set<String> OTHER_SCOPES = Set.of("treatment", "adr");
  private static final Pattern DECISIVE_PATH =
      Pattern.compile(
          "^status|[pP]eriod|withdrawal|\\.(class|code|data)\\b|#core\\b|^provision\\.type");

  private final Study study;
  private final Purpose purpose;
  private final Provisions provisions;

  public ConsentGate(Study study, Purpose purpose, Terminology terminology, Instant now) {
    this.study = study;
    this.purpose = purpose;
    provisions =
        new Provisions(
            purpose, terminology.list("purposes-beside-research"), study.timezone(), now);
  }

  /**
   * Whether a Consent with these scope codes bears on research, as any does that is not plainly
   * about care.
   */
  public static boolean isAboutResearch(Collection<String> scopeCodes) {
    return scopeCodes.isEmpty() || !OTHER_SCOPES.containsAll(scopeCodes);
  }

  /** Whether a Consent's policy is that nothing is shared, whatever its status. */
  static boolean isOptOut(Consent consent) {
    return consent.hasPolicyRule()
        && consent.getPolicyRule().getCoding().stream()
            .anyMatch(
                rule ->
                    String.valueOf(rule.getCode())
                        .toUpperCase(Locale.ROOT)
                        .replace("-", "")
                        .contains("OPTOUT"));
  }

  /** The one warning about a source that records no consent. */
  public static Finding noConsentRecorded(Purpose purpose) {
    return Finding.warning(
        "no-consent-recorded",
        purpose == Purpose.CORE
            ? "The source records no research consent, so every subject was converted. Make sure that you may use this data."
            : "The source records no research consent, so nobody has permitted the purpose "
                + purpose.code()
                + ".");
  }

  /**
   * Takes out of a record what its subject did not agree to.
   *
   * @return why nothing at all may leave, or null
   */
  public @Nullable Withholding apply(SubjectRecord record, boolean sourceRecordsConsent) {
    if (record.unreadConsent().stream()
        .anyMatch(
            path -> DECISIVE_PATH.matcher(path).find() || path.contains("#" + purpose.code()))) {
      return new Withholding(
          "consent unreadable",
          Finding.warning(
              "consent-invalid",
              "A consent field could not be read, so the subject is withheld. Correct it in the source."));
    }
    List<Decision> decisions =
        record.all(Consent.class).stream()
            .filter(
                consent ->
                    isAboutResearch(
                        consent.getScope().getCoding().stream()
                            .map(coding -> String.valueOf(coding.getCode()))
                            .toList()))
            .map(consent -> Decision.of(consent, study.timezone()))
            .toList();
    List<Decision> active =
        decisions.stream().filter(decision -> decision.kind() == Decision.Kind.ACTIVE).toList();
    List<Decision> ended =
        decisions.stream()
            .filter(
                decision ->
                    decision.kind() == Decision.Kind.REFUSED
                        || decision.kind() == Decision.Kind.WITHDRAWN)
            .filter(decision -> active.stream().noneMatch(later -> later.supersedes(decision)))
            .toList();
    if (!ended.isEmpty()) {
      return afterEnd(record, ended);
    }
    if (!active.isEmpty()) {
      // A newer version of one form replaces the older. Consents from elsewhere may each cover one
      // purpose.
      List<Decision> current =
          active.stream()
              .filter(
                  one ->
                      one.form().isEmpty()
                          || active.stream().noneMatch(later -> later.supersedes(one)))
              .filter(one -> provisions.isInForce(one.consent()))
              .toList();
      return current.isEmpty()
          ? withhold(
              "consent not in force",
              "consent-not-in-force",
              "The subject's consent has expired or not yet begun.")
          : applyProvisions(record, current, decisions);
    }
    if (decisions.stream().anyMatch(decision -> decision.kind() == Decision.Kind.PENDING)) {
      return withhold(
          "consent not active",
          "consent-not-active",
          "The subject's consent is not active, so the subject is withheld.");
    }
    if (sourceRecordsConsent && !study.consentAssumed()) {
      return new Withholding(
          "consent blank",
          Finding.warning(
              "consent-missing",
              "The subject's consent is blank or hidden, so the subject is withheld. Enter it, or set \"consent: assumed\" in study.yaml if you hold it elsewhere."));
    }
    return applyProvisions(record, List.of(), decisions);
  }

  private @Nullable Withholding afterEnd(SubjectRecord record, List<Decision> ended) {
    if (ended.stream().anyMatch(decision -> decision.kind() == Decision.Kind.REFUSED)) {
      return withhold(
          "consent refused", "consent-refused", "The subject refused consent, and is withheld.");
    }
    // The earliest withdrawal counts. One form may only repeat, without the date, what another
    // records.
    String withdrawn =
        ended.stream()
            .map(Decision::withdrawn)
            .filter(date -> !date.isEmpty())
            .min(Comparator.naturalOrder())
            .orElse("");
    if (!study.keepEarlier() || withdrawn.isEmpty() || purpose != Purpose.CORE) {
      return withhold(
          WITHDRAWN, "consent-withdrawn", "The subject withdrew consent, and is withheld.");
    }
    Elements.removeIf(
        record.patient(),
        element -> {
          boolean later =
              element instanceof BaseDateTimeType date
                  && date.hasValue()
                  && !Times.isBefore(Times.siteDate(date, study.timezone()), withdrawn);
          if (later) {
            record.ledger().remove(element, Fate.WITHHELD, WITHDRAWN);
          }
          return later;
        });
    keepOnly(
        record,
        WITHDRAWN,
        resource -> {
          List<String> dates = Provisions.datesOf(resource, study.timezone());
          return !dates.isEmpty()
              && dates.stream().allMatch(date -> Times.isBefore(date, withdrawn))
              && ended.stream()
                  .noneMatch(
                      decision ->
                          provisions.answer(decision.consent(), resource) == Provisions.Answer.DENY
                              && Provisions.isScoped(decision.consent()));
        });
    record.report(
        Finding.info(
            "consent-withdrawn",
            "The subject withdrew consent. Only data that is dated before the withdrawal was converted."));
    return null;
  }

  private @Nullable Withholding applyProvisions(
      SubjectRecord record, List<Decision> current, List<Decision> all) {
    // An answer of no counts even on a form whose status was left blank.
    List<Decision> denying =
        Stream.concat(
                current.stream(), all.stream().filter(one -> one.kind() == Decision.Kind.BLANK))
            .toList();
    if (!isPermitted(current, denying, null)) {
      return withhold(
          "no consent for this purpose",
          "purpose-not-permitted",
          "The subject has not permitted the purpose " + purpose.code() + ", and is withheld.");
    }
    if (denying.stream().anyMatch(decision -> Provisions.isScoped(decision.consent()))) {
      keepOnly(
          record,
          "outside the consent's scope",
          resource -> isPermitted(current, denying, resource));
    }
    return null;
  }

  private boolean isPermitted(
      List<Decision> current, List<Decision> denying, @Nullable Resource resource) {
    List<Decision> permits =
        current.stream()
            .filter(one -> provisions.answer(one.consent(), resource) == Provisions.Answer.PERMIT)
            .toList();
    boolean denied =
        denying.stream()
            .anyMatch(
                one ->
                    provisions.answer(one.consent(), resource) == Provisions.Answer.DENY
                        && permits.stream().noneMatch(permit -> permit.supersedes(one)));
    boolean needsPermit =
        purpose != Purpose.CORE
            || current.stream().anyMatch(one -> provisions.hasPermit(one.consent()));
    return !denied && (!needsPermit || !permits.isEmpty());
  }

  /**
   * Withholds the resources that fail a test. A form's remaining answers go as its other resources
   * do.
   */
  private static void keepOnly(SubjectRecord record, String why, Predicate<Resource> allowed) {
    Map<RowOrigin, Boolean> rows = new HashMap<>();
    List<Resource> withheld = new ArrayList<>();
    List<Resource> responses = new ArrayList<>();
    for (Resource resource : record.resources()) {
      RowOrigin origin = RowOrigin.of(resource);
      if (resource instanceof QuestionnaireResponse) {
        responses.add(resource);
      } else if (!Parties.isShared(resource)) {
        boolean kept =
            resource instanceof Patient || resource instanceof Consent || allowed.test(resource);
        if (!kept) {
          withheld.add(resource);
        }
        if (origin != null) {
          rows.merge(origin.withSlot(""), kept, Boolean::logicalAnd);
        }
      }
    }
    for (Resource response : responses) {
      RowOrigin origin = RowOrigin.of(response);
      Boolean othersKept = origin == null ? null : rows.get(origin.withSlot(""));
      if (Boolean.FALSE.equals(othersKept)
          || !(allowed.test(response) || (othersKept != null && holdsOnlyStatus(response)))) {
        withheld.add(response);
      }
    }
    record.remove(withheld, Fate.WITHHELD, why);
    Set<String> used = new HashSet<>();
    record
        .resources()
        .forEach(
            resource ->
                Elements.walk(
                    resource, Reference.class, reference -> used.add(reference.getReference())));
    record.remove(
        record.resources().stream()
            .filter(resource -> Parties.isShared(resource) && !used.contains(Fhir.key(resource)))
            .toList(),
        Fate.WITHHELD,
        why);
  }

  private static boolean holdsOnlyStatus(Resource response) {
    return ((QuestionnaireResponse) response).getItem().size() <= 1;
  }

  private static Withholding withhold(String reason, String code, String message) {
    return new Withholding(reason, Finding.info(code, message));
  }
}
