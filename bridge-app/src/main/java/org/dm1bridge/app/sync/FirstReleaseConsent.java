package org.dm1bridge.app.sync;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.internal.hub.Fhir;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Period;

/**
 * Tells whether release 1.0.0 withheld a subject too. If so, what was sent before was sent rightly.
 * If not, that release misread the consent, and the data should never have left. Its stored state
 * does not say which, so this goes by the plain statements that it could read.
 */
final class FirstReleaseConsent {
  private FirstReleaseConsent() {}

  /**
   * Whether release 1.0.0 would have withheld this subject.
   *
   * @param code the code of the finding with which the subject is withheld today
   * @param delivered the items that the job has delivered of the subject
   */
  static boolean withheldToo(
      SubjectRecord record, String code, Set<String> delivered, Target target) {
    List<Consent> consents = record.all(Consent.class).stream().map(Consent::copy).toList();
    if (consents.stream().anyMatch(FirstReleaseConsent::isNotInForce)) {
      return true;
    }
    List<Consent.ProvisionComponent> provisions =
        consents.stream().flatMap(consent -> withNested(consent.getProvision())).toList();
    return switch (code) {
      case "consent-invalid" -> !record.unreadConsent().isEmpty();
      // A form's name does not tell whether it held a consent.
      case "consent-missing" -> target.hasCells() || hasLostOne(consents, delivered);
      case "purpose-not-permitted" ->
          !consents.isEmpty()
              ? provisions.stream().allMatch(FirstReleaseConsent::isPlain)
                  || provisions.stream().anyMatch(FirstReleaseConsent::isPlainDenial)
              : hasLostOne(consents, delivered);
      default -> false;
    };
  }

  private static boolean isNotInForce(Consent consent) {
    Period period = consent.getProvision().getPeriod();
    Instant now = Instant.now();
    return consent.getStatus() != Consent.ConsentState.ACTIVE
        || consent.hasExtension(Fhir.extension("withdrawal-details"))
        || consent.getPolicyRule().getCoding().stream()
            .map(rule -> String.valueOf(rule.getCode()).toUpperCase(Locale.ROOT).replace("-", ""))
            .anyMatch(rule -> rule.contains("OPTOUT"))
        || (period.getEnd() != null && period.getEnd().toInstant().isBefore(now))
        || (period.getStart() != null && period.getStart().toInstant().isAfter(now));
  }

  private static boolean hasLostOne(List<Consent> consents, Set<String> delivered) {
    Set<String> present = consents.stream().map(Fhir::key).collect(Collectors.toSet());
    return delivered.stream()
        .anyMatch(item -> item.startsWith("Consent/") && !present.contains(item));
  }

  private static Stream<Consent.ProvisionComponent> withNested(Consent.ProvisionComponent parent) {
    return Stream.concat(
        Stream.of(parent), parent.getProvision().stream().flatMap(FirstReleaseConsent::withNested));
  }

  /** Whether a provision names at most purposes and a period. */
  private static boolean isPlain(Consent.ProvisionComponent provision) {
    return !(provision.hasCode()
        || provision.hasClass_()
        || provision.hasData()
        || provision.hasDataPeriod()
        || provision.hasActor()
        || provision.hasSecurityLabel());
  }

  private static boolean isPlainDenial(Consent.ProvisionComponent provision) {
    return provision.getType() == Consent.ConsentProvisionType.DENY
        && isPlain(provision)
        && !provision.hasProvision();
  }
}
