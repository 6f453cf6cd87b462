package org.dm1bridge.core.internal.consent;

import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Resource;

/** Judges a Consent on its own, where there is no subject to put through the gate. Thread-safe. */
public final class ConsentClassifier {
  private final ConsentCodes codes;

  public ConsentClassifier(Terminology terminology) {
    codes = new ConsentCodes(terminology);
  }

  /** The resource if it is a Consent, and the Consents that it contains. */
  public static List<Consent> consentsIn(Resource resource) {
    Stream<Resource> contained =
        resource instanceof DomainResource container && container.hasContained()
            ? container.getContained().stream()
            : Stream.empty();
    return Stream.concat(Stream.of(resource), contained)
        .filter(Consent.class::isInstance)
        .map(Consent.class::cast)
        .toList();
  }

  /** Whether it is a record of research consent, and not about treatment or sharing records. */
  public boolean isAboutResearch(Consent consent) {
    // One that was derived from an answer shows nothing about the other subjects.
    return topicOf(consent) == ConsentTopic.RESEARCH && Fhir.find(consent, Fhir.DERIVED) == null;
  }

  /** Whether a part of it that could not be read might have withheld something. */
  public boolean mustBeSound(Consent consent) {
    return topicOf(consent) != ConsentTopic.CARE || mayRefuse(consent);
  }

  /** Whether it refuses, withdraws or denies anything that the gate heeds, for any purpose. */
  public boolean mayRefuse(Consent consent) {
    SubjectRecord nobody = new SubjectRecord(Study.NONE, "");
    ConsentDecision decision =
        new ConsentReader(codes, ZoneOffset.UTC, nobody, true).read(consent.copy());
    boolean research = decision.topic() == ConsentTopic.RESEARCH;
    return decision.hasEnded()
        || MaskedConsent.hidesDecision(consent, decision.topic())
        || decision.collection().stream().anyMatch(rule -> !rule.permit())
        || decision.root().any(one -> one.isDenial() && (research || !one.purposes().isEmpty()));
  }

  private ConsentTopic topicOf(Consent consent) {
    return ConsentTopic.of(consent, codes.labelsOf(consent), codes);
  }
}
