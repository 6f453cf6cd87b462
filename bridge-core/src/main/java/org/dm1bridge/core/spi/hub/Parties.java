package org.dm1bridge.core.spi.hub;

import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The sites and staff that subjects share. Both are known by a code alone, never by a person's
 * name.
 */
public final class Parties {
  private Parties() {}

  /** A reference to the site with this code, which is added to the record if it is new. */
  public static Reference site(HubRecord record, Study study, String code) {
    return shared(
        record,
        study,
        code,
        new Organization().addIdentifier(new Identifier().setSystem(Fhir.SITE).setValue(code)));
  }

  /** A reference to the practitioner with this pseudonym, who is added to the record if new. */
  public static Reference practitioner(HubRecord record, Study study, String pseudonym) {
    return shared(
        record,
        study,
        pseudonym,
        new Practitioner()
            .addIdentifier(new Identifier().setSystem(Fhir.PSEUDONYM).setValue(pseudonym)));
  }

  private static Reference shared(HubRecord record, Study study, String code, Resource party) {
    party.setId(ResourceIds.of(Objects.requireNonNullElse(study.id(), ""), party.fhirType(), code));
    if (record.resolve(Fhir.key(party)) == null) {
      record.add(party);
    }
    return Fhir.reference(party);
  }

  /** The code of the site or practitioner that a reference names, or null. */
  public static @Nullable String codeOf(HubRecord record, Reference reference) {
    Resource party = record.resolve(reference.getReference());
    List<Identifier> identifiers =
        party instanceof Organization site
            ? site.getIdentifier()
            : party instanceof Practitioner person ? person.getIdentifier() : List.of();
    return identifiers.isEmpty() ? null : identifiers.get(0).getValue();
  }

  /** Whether a resource belongs to no one subject, and so may be in several records. */
  public static boolean isShared(Resource resource) {
    return resource instanceof Organization
        || resource instanceof Practitioner
        || resource instanceof Medication;
  }
}
