package org.dm1bridge.core.internal.consent;

import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.PrimitiveType;

/**
 * Finds a Consent that hides what it decides. Its other masked parts, such as a provision's purpose
 * or code, make only that provision unclear.
 */
final class MaskedConsent {
  private MaskedConsent() {}

  /** Whether it may be a refusal or a withdrawal, for all that can be read of it. */
  static boolean hidesDecision(Consent consent, ConsentTopic topic) {
    if (consent.hasProvision() && hidesType(consent.getProvision(), topic)) {
      return true;
    }
    if (topic == ConsentTopic.CARE) {
      return false;
    }
    // A status, scope, category or policy that is merely unknown is what a conversion writes for
    // one that the source lacks.
    return (consent.hasStatus() && isHidden(consent.getStatusElement()))
        || (consent.hasScope() && isHidden(consent.getScope()))
        || (consent.hasPolicyRule() && isHidden(consent.getPolicyRule()))
        || consent.getCategory().stream().anyMatch(MaskedConsent::isHidden)
        || consent.getPolicy().stream()
            .anyMatch(policy -> Fhir.isMasked(policy) || isHidden(policy.getUriElement()))
        || (consent.hasProvision() && hidesProvision(consent.getProvision()));
  }

  /** Whether a period, or either end of it, stands in for one that is not given. */
  static boolean hides(Period period) {
    return Fhir.isAbsent(period) || Elements.children(period).stream().anyMatch(Fhir::isAbsent);
  }

  private static boolean hidesType(ProvisionComponent root, ConsentTopic topic) {
    return root.hasType()
        && isHidden(root.getTypeElement())
        && (topic != ConsentTopic.CARE || root.hasPurpose());
  }

  private static boolean hidesProvision(ProvisionComponent provision) {
    return Fhir.isAbsent(provision)
        || (provision.hasType() && isHidden(provision.getTypeElement()))
        || provision.getProvision().stream().anyMatch(MaskedConsent::hidesProvision);
  }

  private static boolean isHidden(CodeableConcept concept) {
    return Fhir.isMasked(concept)
        || (concept.hasCoding()
            ? concept.getCoding().stream().anyMatch(MaskedConsent::isHidden)
            : isHidden(concept.getTextElement()));
  }

  private static boolean isHidden(Coding coding) {
    return Fhir.isMasked(coding)
        || isHidden(coding.getCodeElement())
        || isHidden(coding.getSystemElement());
  }

  private static boolean isHidden(PrimitiveType<?> value) {
    return Fhir.isMasked(value) || (!value.hasValue() && value.hasExtension());
  }
}
