package org.dm1bridge.core.internal.consent;

import java.util.List;
import java.util.Set;
import org.dm1bridge.core.internal.consent.ConsentCodes.Meaning;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;

/** What a Consent is about, which decides how much of it the gate heeds. */
enum ConsentTopic {
  /** It can permit and deny, and shows that the source records research consent. */
  RESEARCH,
  /** It permits nothing, but its refusal or denial counts unless that is plainly about care. */
  PRIVACY,
  /** Only a denial that names research counts. */
  CARE;

  /** Denials play no part here, so that one more denial cannot turn a Consent into a permit. */
  static ConsentTopic of(Consent consent, Set<Meaning> labels, ConsentCodes codes) {
    List<Coding> scopes = consent.hasScope() ? consent.getScope().getCoding() : List.of();
    boolean privacy = false;
    boolean care = false;
    for (Coding scope : scopes) {
      Meaning meaning = codes.meaningOf(scope);
      if (meaning == Meaning.RESEARCH) {
        return RESEARCH;
      }
      privacy |= meaning == Meaning.PRIVACY;
      care |= meaning == Meaning.CARE;
    }
    if (labels.contains(Meaning.RESEARCH)
        || (consent.hasProvision() && permitsResearch(consent.getProvision(), codes))) {
      return RESEARCH;
    }
    if (privacy && !labels.contains(Meaning.OPT_IN) && isHeadedByResearch(consent, codes)) {
      return RESEARCH;
    }
    if (privacy) {
      // A study's own table has tied this form to the gate.
      return RowOrigin.of(consent) == null ? PRIVACY : RESEARCH;
    }
    if (care || labels.contains(Meaning.CARE)) {
      return CARE;
    }
    return labels.contains(Meaning.RECORD_SHARING)
            || (isForOtherPurposes(consent, codes)
                && consent.getProvision().getType() != ConsentProvisionType.DENY)
        ? PRIVACY
        : RESEARCH;
  }

  /** Whether the root provision is limited to purposes such as treatment or payment. */
  static boolean isForOtherPurposes(Consent consent, ConsentCodes codes) {
    return consent.hasProvision()
        && consent.getProvision().hasPurpose()
        && consent.getProvision().getPurpose().stream()
            .allMatch(named -> codes.purposeOf(named).isEmpty());
  }

  /** Whether the root provision has no type, and names a purpose of research. */
  private static boolean isHeadedByResearch(Consent consent, ConsentCodes codes) {
    return consent.hasProvision()
        && consent.getProvision().getType() == null
        && consent.getProvision().getPurpose().stream()
            .anyMatch(named -> !codes.purposeOf(named).permitted().isEmpty());
  }

  private static boolean permitsResearch(ProvisionComponent provision, ConsentCodes codes) {
    return (provision.getType() == ConsentProvisionType.PERMIT
            && (provision.getPurpose().stream()
                    .anyMatch(named -> !codes.purposeOf(named).permitted().isEmpty())
                || provision.getCode().stream()
                    .anyMatch(code -> !codes.policies().of(code).isEmpty())))
        || provision.getProvision().stream().anyMatch(inner -> permitsResearch(inner, codes));
  }
}
