package org.dm1bridge.core.internal.privacy.pseudonym;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.PseudonymKey;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Gives subjects, sites and staff from FHIR input their pseudonyms, and resources their new ids.
 * What the product itself gave them stays, so that its output reads back as it was. Thread-safe.
 */
public final class Pseudonyms {
  /** A name-based UUID: x is any hexadecimal digit, and y one of 8, 9, a and b. */
  private static final String DERIVED_ID = "xxxxxxxx-xxxx-3xxx-yxxx-xxxxxxxxxxxx";

  private static final boolean[] HEXADECIMAL = new boolean['f' + 1];

  static {
    "0123456789abcdef".chars().forEach(digit -> HEXADECIMAL[digit] = true);
  }

  /** One subject's pseudonym and ids. One thread uses it at a time. */
  public final class Identity {
    private final String pseudonym;
    private final boolean keepsIds;
    private @Nullable String secret;

    private Identity(String pseudonym, boolean keepsIds) {
      this.pseudonym = pseudonym;
      this.keepsIds = keepsIds;
    }

    public String pseudonym() {
      return pseudonym;
    }

    /**
     * The id of the subject's resource with this id and key in the source. Only the key's holder
     * can recompute it.
     */
    public String idFor(String sourceId, String sourceKey) {
      if (keepsIds && isDerivedId(sourceId)) {
        return sourceId;
      }
      if (secret == null) {
        secret = key.hash("ids of " + pseudonym);
      }
      return ResourceIds.of(studyId, secret, sourceKey);
    }
  }

  private final PseudonymKey key;
  private final String studyId;

  public Pseudonyms(PseudonymKey key, Study study) {
    this.key = key;
    studyId = Objects.requireNonNullElse(study.id(), "");
  }

  /** Whether an id has the form of those that {@link ResourceIds} derives. */
  public static boolean isDerivedId(String id) {
    boolean fits = id.length() == DERIVED_ID.length();
    for (int i = 0; fits && i < id.length(); i++) {
      char c = id.charAt(i);
      fits =
          switch (DERIVED_ID.charAt(i)) {
            case 'x' -> c <= 'f' && HEXADECIMAL[c];
            case 'y' -> "89ab".indexOf(c) >= 0;
            default -> c == DERIVED_ID.charAt(i);
          };
    }
    return fits;
  }

  /** The pseudonym that a patient has, or else the keyed hash of what the source knows them by. */
  public String of(Patient patient, String sourceKey) {
    String given = valueIn(patient.getIdentifier(), Fhir.PSEUDONYM);
    return given != null ? given : key.hash(sourceKey);
  }

  /**
   * Gives a patient their pseudonym and new id. Their other identifiers wait for the de-identifier.
   */
  public Identity give(Patient patient, String sourceId, String sourceKey) {
    String pseudonym = of(patient, sourceKey);
    boolean ours = valueIn(patient.getIdentifier(), Fhir.PSEUDONYM) != null;
    boolean keepsIds =
        ours
            && isDerivedId(sourceId)
            && patient.getIdentifier().stream()
                .noneMatch(other -> sourceId.equals(other.getValue()));
    Identity identity = new Identity(pseudonym, keepsIds);
    if (!ours) {
      patient.getIdentifier().removeIf(blank -> Fhir.PSEUDONYM.equals(blank.getSystem()));
      patient.addIdentifier().setSystem(Fhir.PSEUDONYM).setValue(pseudonym);
    }
    patient.setId(identity.idFor(sourceId, "Patient"));
    return identity;
  }

  /** Gives a caregiver who has a new id, and no pseudonym yet, one too. */
  public void give(RelatedPerson person) {
    if (valueIn(person.getIdentifier(), Fhir.PSEUDONYM) == null) {
      person.addIdentifier().setSystem(Fhir.PSEUDONYM).setValue(key.hash(Fhir.key(person)));
    }
  }

  /**
   * Adds a site or a pseudonymous practitioner to a record.
   *
   * @param read the source's resource, if it may hold a code of the project's
   * @return the party's key, or "" if the type is that of no party
   */
  public String party(
      HubRecord record, Study study, String type, String sourceKey, @Nullable Resource read) {
    String code =
        read instanceof Organization site
            ? valueIn(site.getIdentifier(), Fhir.SITE)
            : read instanceof Practitioner person
                ? valueIn(person.getIdentifier(), Fhir.PSEUDONYM)
                : null;
    if (read != null && code != null && isDerivedId(String.valueOf(read.getIdPart()))) {
      read.setId(read.getIdPart());
      if (record.resolve(Fhir.key(read)) == null) {
        record.add(read);
      }
      return Fhir.key(read);
    }
    return switch (type) {
      case "Organization" ->
          Parties.site(record, study, code != null ? code : key.hash(sourceKey)).getReference();
      case "Practitioner", "PractitionerRole" ->
          Parties.practitioner(record, study, code != null ? code : key.hash(sourceKey))
              .getReference();
      default -> "";
    };
  }

  private static @Nullable String valueIn(List<Identifier> identifiers, String system) {
    return identifiers.stream()
        .filter(
            identifier ->
                system.equals(identifier.getSystem()) && isNotBlank(identifier.getValue()))
        .map(Identifier::getValue)
        .findFirst()
        .orElse(null);
  }
}
