package org.dm1bridge.core.internal.consent;

import java.time.ZoneId;
import java.util.Set;
import org.dm1bridge.core.internal.consent.ConsentCodes.Meaning;
import org.dm1bridge.core.internal.consent.ConsentDecision.State;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentState;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Reads the Consents of one subject. It must do so before de-identification. */
final class ConsentReader {
  private static final String WITHDRAWAL = Fhir.extension("withdrawal-details");

  private final ConsentCodes codes;
  private final ZoneId site;
  private final SubjectRecord record;
  private final DataLimitReader limits;
  private final UnclearLimits unclear = new UnclearLimits();

  ConsentReader(ConsentCodes codes, ZoneId site, SubjectRecord record, boolean wholeRecord) {
    this.codes = codes;
    this.site = site;
    this.record = record;
    limits = new DataLimitReader(codes, site, record, wholeRecord);
  }

  DataLimitReader limits() {
    return limits;
  }

  UnclearLimits unclear() {
    return unclear;
  }

  ConsentDecision read(Consent consent) {
    Set<Meaning> labels = codes.labelsOf(consent);
    ConsentTopic topic = ConsentTopic.of(consent, labels, codes);
    RowOrigin origin = RowOrigin.of(consent);
    String date =
        consent.getDateTime() == null ? "" : Times.siteDate(consent.getDateTimeElement(), site);
    Extension details = Fhir.find(consent, WITHDRAWAL);
    Extension when = details == null ? null : Fhir.find(details, "date");
    State state = heeded(stateOf(consent, labels, details), consent, topic, labels);
    var document = new ProvisionReader.Document(consent, topic, labels, date, origin != null);
    ProvisionReader provisions = new ProvisionReader(codes, site, limits, unclear, document);
    Provision root =
        consent.hasProvision() && consent.getStatus() != ConsentState.ENTEREDINERROR
            ? provisions.readRoot()
            : Provision.EMPTY;
    if ((topic != ConsentTopic.CARE && isModified(consent))
        || MaskedConsent.hidesDecision(consent, topic)) {
      record.consentUnread("status");
    }
    return new ConsentDecision(
        topic,
        state,
        date,
        when != null && when.getValue() instanceof BaseDateTimeType day && day.hasValue()
            ? Times.siteDate(day, site)
            : "",
        origin == null ? "" : origin.table(),
        root,
        provisions.collectionRules(),
        provisions.needsPermit());
  }

  /** A FHIR source has dealt with these already, but a Consent stored on a target may have one. */
  private static boolean isModified(Consent consent) {
    return consent.hasModifierExtension() || consent.hasImplicitRules();
  }

  private static State stateOf(
      Consent consent, Set<Meaning> labels, @Nullable Extension withdrawal) {
    State state =
        consent.getStatus() == null || Fhir.isAbsent(consent.getStatusElement())
            ? State.BLANK
            : switch (consent.getStatus()) {
              case ACTIVE -> State.ACTIVE;
              case REJECTED -> State.REFUSED;
              case INACTIVE -> State.WITHDRAWN;
              default -> State.PENDING;
            };
    // An opt-out or a withdrawal is a document of its own, and "active" says that it stands.
    if (state == State.ACTIVE || state == State.BLANK) {
      if (labels.contains(Meaning.REFUSAL)) {
        state = State.REFUSED;
      } else if (labels.contains(Meaning.WITHDRAWAL) && !labels.contains(Meaning.AMENDMENT)) {
        state = State.WITHDRAWN;
      }
    }
    // A withdrawal counts even where nobody has changed the status yet.
    if (withdrawal != null && !(isPartial(withdrawal) && state == State.ACTIVE)) {
      return State.WITHDRAWN;
    }
    return state == State.ACTIVE && isUnverified(consent) ? State.UNVERIFIED : state;
  }

  /** Of a Consent that is not about research, only a refusal to share anything at all counts. */
  private State heeded(State state, Consent consent, ConsentTopic topic, Set<Meaning> labels) {
    if (topic == ConsentTopic.RESEARCH) {
      return state;
    }
    boolean ended = state == State.REFUSED || state == State.WITHDRAWN;
    boolean forCare =
        labels.contains(Meaning.RECORD_SHARING)
            || (consent.hasProvision() && consent.getProvision().hasActor())
            || ConsentTopic.isForOtherPurposes(consent, codes);
    return ended && topic == ConsentTopic.PRIVACY && (!forCare || labels.contains(Meaning.REFUSAL))
        ? state
        : State.BLANK;
  }

  private static boolean isUnverified(Consent consent) {
    return consent.hasVerification()
        && consent.getVerification().stream()
            .noneMatch(check -> Boolean.TRUE.equals(check.getVerifiedElement().getValue()));
  }

  private static boolean isPartial(Extension withdrawal) {
    Extension scope = Fhir.find(withdrawal, "scope");
    Type value = scope == null ? null : scope.getValue();
    String code =
        value instanceof CodeableConcept concept
            ? concept.getCodingFirstRep().getCode()
            : value instanceof Coding coding
                ? coding.getCode()
                : value == null ? null : value.primitiveValue();
    return "partial".equals(code);
  }
}
