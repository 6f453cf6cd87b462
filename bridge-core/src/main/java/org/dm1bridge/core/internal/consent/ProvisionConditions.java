package org.dm1bridge.core.internal.consent;

import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.internal.consent.ConsentCodes.Meaning;
import org.dm1bridge.core.internal.consent.ProvisionReader.Document;
import org.dm1bridge.core.internal.consent.UnclearLimits.Part;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;

/** Reads a provision's conditions that are not about data: for whom, what for, how and when. */
final class ProvisionConditions {
  private static final List<Part> CONDITIONS =
      List.of(Part.ACTOR, Part.SECURITY_LABEL, Part.MODIFIER, Part.PERIOD, Part.ACTION);

  private final ConsentCodes codes;
  private final ZoneId site;
  private final Document document;

  ProvisionConditions(ConsentCodes codes, ZoneId site, Document document) {
    this.codes = codes;
    this.site = site;
    this.document = document;
  }

  /** The conditions that are not about data or purposes, and cannot be evaluated. */
  Set<Part> unclearIn(ProvisionComponent source) {
    Set<Part> parts = EnumSet.noneOf(Part.class);
    for (Part part : CONDITIONS) {
      if (isUnclear(source, part) || UnclearLimits.isMarked(source, part)) {
        parts.add(part);
      }
    }
    return parts;
  }

  private boolean isUnclear(ProvisionComponent source, Part part) {
    return switch (part) {
      case ACTOR -> source.hasActor();
      case SECURITY_LABEL -> source.hasSecurityLabel();
      case MODIFIER -> source.hasModifierExtension();
      // A form's unreadable cells are reported as it is mapped.
      case PERIOD ->
          source.hasPeriod()
              && (MaskedConsent.hides(source.getPeriod())
                  || (!document.isForm() && DateRange.isUnreadable(source.getPeriod(), site)));
      case ACTION ->
          source.hasAction()
              && !isUnrelatedDenial(source)
              && source.getAction().stream().noneMatch(action -> means(action, Meaning.HANDING_ON));
      default -> false;
    };
  }

  private boolean isUnrelatedDenial(ProvisionComponent source) {
    return source.getType() == ConsentProvisionType.DENY
        && source.hasAction()
        && !UnclearLimits.isMarked(source, Part.ACTION)
        && source.getAction().stream().allMatch(action -> means(action, Meaning.UNRELATED));
  }

  private boolean means(CodeableConcept concept, Meaning meaning) {
    return concept.getCoding().stream().anyMatch(code -> codes.meaningOf(code) == meaning);
  }

  /** A provision's purposes. If one is unknown, that is added to its unclear parts. */
  PurposeScope purposesOf(ProvisionComponent source, PurposeScope inherited, Set<Part> parts) {
    boolean marked = UnclearLimits.isMarked(source, Part.PURPOSE);
    if (isUnrelatedDenial(source)) {
      return PurposeScope.NONE;
    }
    if (!source.hasPurpose() && !marked) {
      return inherited;
    }
    PurposeScope purposes = marked ? PurposeScope.UNKNOWN : PurposeScope.NONE;
    for (Coding named : source.getPurpose()) {
      PurposeScope one = codes.purposeOf(named);
      // A study's own table may add purposes to ours, such as a biobank.
      boolean ownPurpose = document.isForm() && Fhir.PURPOSES.equals(named.getSystem());
      if (!one.unclear() || !(ownPurpose || document.topic() == ConsentTopic.CARE)) {
        purposes = purposes.and(one);
      }
    }
    if (purposes.unclear()) {
      parts.add(Part.PURPOSE);
    }
    return purposes;
  }
}
