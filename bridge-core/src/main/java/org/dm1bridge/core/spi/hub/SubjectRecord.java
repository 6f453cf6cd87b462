package org.dm1bridge.core.spi.hub;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Patient;
import org.jspecify.annotations.Nullable;

/**
 * All that the hub holds of one subject, with the sites and practitioners that it refers to. Every
 * reference within it is relative and resolves within it.
 */
public final class SubjectRecord extends HubRecord {
  private final Patient patient;
  private final String idSeed;
  private final String fallbackName;
  private @Nullable String recordId;
  private boolean consentBlank;
  private final List<String> unreadConsent = new ArrayList<>(0);
  private final List<BaseDateTimeType> birthDates = new ArrayList<>(0);

  /**
   * A record with an empty Patient, for mapping tables to fill.
   *
   * @param key what the source knows the subject by, hashed with the key if it is an identifier
   */
  public SubjectRecord(Study study, String key) {
    this(study, key, new Patient());
  }

  /** A record around a Patient that was read. It is given an id if it has none. */
  public SubjectRecord(Study study, String key, Patient patient) {
    this.patient = patient;
    idSeed = Objects.requireNonNullElse(study.id(), "") + "\u001f" + key;
    fallbackName = key;
    if (!patient.hasId()) {
      patient.setId(ResourceIds.of(idSeed, "Patient"));
    }
    add(patient);
  }

  public Patient patient() {
    return patient;
  }

  /** The subject's one identifier: the SUBJID, and the name in reports. */
  public String pseudonym() {
    for (Identifier identifier : patient.getIdentifier()) {
      if (Fhir.PSEUDONYM.equals(identifier.getSystem()) && isNotBlank(identifier.getValue())) {
        return identifier.getValue();
      }
    }
    return fallbackName;
  }

  /** Says that the subject is a record of a project's forms, whose id is "" if it may not leave. */
  public void recordId(String id) {
    recordId = id;
  }

  /** The id by which the source's users find the subject, "" if it may not leave, or null. */
  public @Nullable String recordId() {
    return recordId;
  }

  /** The id of this subject's resource that comes from a table row. */
  public String idFor(RowOrigin origin) {
    return ResourceIds.of(idSeed, origin.event(), origin.table(), origin.instance(), origin.slot());
  }

  /**
   * Notes that a cell meant for this path of a Consent could not be read, so that the gate fails
   * closed.
   */
  public void consentUnread(String path) {
    unreadConsent.add(path);
  }

  /** Notes that the project's own consent question is unanswered or hidden for this subject. */
  public void consentLeftBlank() {
    consentBlank = true;
  }

  public boolean isConsentBlank() {
    return consentBlank;
  }

  /** The Consent paths whose cells could not be read. */
  public List<String> unreadConsent() {
    return unreadConsent;
  }

  /**
   * Dates that a source knows to be birth dates, beyond those in FHIR's own elements for them.
   * De-identification cuts them, and every date that equals one.
   */
  public List<BaseDateTimeType> birthDates() {
    return birthDates;
  }
}
