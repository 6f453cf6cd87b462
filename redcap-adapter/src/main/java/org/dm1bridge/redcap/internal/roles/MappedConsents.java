package org.dm1bridge.redcap.internal.roles;

import java.util.List;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ConsentState;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Extension;
import org.jspecify.annotations.Nullable;

/** The shape of the Consents that a field map makes: one given, and one withdrawn, for a form. */
public final class MappedConsents {
  public static final String GIVEN = "consent";
  public static final String WITHDRAWN = "withdrawal";

  private static final String DETAILS = Fhir.extension("withdrawal-details");
  private static final String HL7 = "http://terminology.hl7.org/CodeSystem/";

  private MappedConsents() {}

  /** Adds a Consent that has no status yet. */
  static Consent add(FormInstance form, String slot, SubjectRecord record) {
    RowOrigin origin = form.origin().withSlot(slot);
    Consent consent =
        new Consent()
            .setPatient(Fhir.reference(record.patient()))
            .setScope(concept(HL7 + "consentscope", "research"))
            .addCategory(concept(HL7 + "consentcategorycodes", "research"))
            .setPolicyRule(
                concept(Fhir.CODES, slot.equals(GIVEN) ? "study-consent" : "consent-withdrawal"));
    consent.addExtension(origin.toExtension()).setId(record.idFor(origin));
    record.add(consent);
    return consent;
  }

  private static CodeableConcept concept(String system, String code) {
    return new CodeableConcept(new Coding(system, code, null));
  }

  static void decide(Consent consent, Purpose purpose, boolean permit) {
    consent
        .getProvision()
        .addProvision()
        .setType(permit ? ConsentProvisionType.PERMIT : ConsentProvisionType.DENY)
        .addPurpose(new Coding(Fhir.PURPOSES, purpose.code(), null));
  }

  static void withdrawOn(Consent consent, DateTimeType day) {
    consent.addExtension().setUrl(DETAILS).addExtension("date", day);
  }

  /** The date of a Consent's withdrawal, or null. */
  public static @Nullable BaseDateTimeType withdrawalDate(Consent consent) {
    Extension details = Fhir.find(consent, DETAILS);
    Extension date = details == null ? null : Fhir.find(details, "date");
    return date != null && date.getValue() instanceof BaseDateTimeType day && day.hasValue()
        ? day
        : null;
  }

  static List<ProvisionComponent> provisionsOf(Consent consent, Purpose purpose) {
    return !consent.hasProvision()
        ? List.of()
        : consent.getProvision().getProvision().stream()
            .filter(
                one ->
                    one.getPurpose().stream().anyMatch(is -> purpose.code().equals(is.getCode())))
            .toList();
  }

  /** What a Consent says of a purpose. No cell can say a permit that has limits. */
  public static Stance stanceOf(Consent consent, Purpose purpose) {
    List<ProvisionComponent> own = provisionsOf(consent, purpose);
    boolean denied = own.stream().anyMatch(one -> one.getType() != ConsentProvisionType.PERMIT);
    if (purpose != Purpose.CORE) {
      return denied
          ? Stance.REFUSED
          : own.isEmpty() || own.stream().anyMatch(MappedConsents::isLimited)
              ? Stance.SILENT
              : Stance.GIVEN;
    }
    if (consent.getStatus() == ConsentState.INACTIVE || isWithdrawnInFull(consent)) {
      return Stance.WITHDRAWN;
    }
    if (denied || consent.getStatus() == ConsentState.REJECTED) {
      return Stance.REFUSED;
    }
    return own.isEmpty()
        ? Stance.SILENT
        : consent.getStatus() == ConsentState.ACTIVE ? Stance.GIVEN : Stance.UNDECIDED;
  }

  private static boolean isWithdrawnInFull(Consent consent) {
    Extension details = Fhir.find(consent, DETAILS);
    Extension scope = details == null ? null : Fhir.find(details, "scope");
    return details != null
        && !(scope != null
            && scope.getValue() instanceof CodeableConcept concept
            && concept.hasCoding(Fhir.CODES, "partial"));
  }

  private static boolean isLimited(ProvisionComponent permit) {
    return permit.hasPeriod()
        || permit.hasDataPeriod()
        || permit.hasClass_()
        || permit.hasCode()
        || permit.hasData()
        || permit.hasProvision()
        || permit.hasExtension();
  }
}
