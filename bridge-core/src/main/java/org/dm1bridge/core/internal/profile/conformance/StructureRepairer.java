package org.dm1bridge.core.internal.profile.conformance;

import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Changes an element to the data type that its profile requires, and keeps its meaning. */
final class StructureRepairer {
  private static final String CORRECTION = Fhir.extension("correction-history");
  private static final Finding NO_REASON =
      Finding.warning(
              "missing-required",
              "The response was amended and the source does not say why, so the reason is marked as unknown.")
          .in("QuestionnaireResponse.extension");

  private StructureRepairer() {}

  static void repair(Resource resource, HubRecord record) {
    if (resource instanceof Observation observation
        && observation.getEffective() instanceof InstantType instant) {
      DateTimeType time = new DateTimeType(instant.getValueAsString());
      time.setExtension(instant.getExtension());
      record.ledger().moved(instant, time, resource);
      observation.setEffective(time);
    } else if (resource instanceof MedicationStatement statement
        && statement.getMedication() instanceof Reference medicine) {
      statement.setMedication(codeOf(medicine, resource, record));
    } else if (resource instanceof MedicationRequest request
        && request.getMedication() instanceof Reference medicine) {
      request.setMedication(codeOf(medicine, resource, record));
    } else if (resource instanceof QuestionnaireResponse response
        && response.getStatus() == QuestionnaireResponse.QuestionnaireResponseStatus.AMENDED) {
      explainAmendment(response, record);
    }
  }

  private static @Nullable CodeableConcept codeOf(
      Reference medicine, Resource owner, HubRecord record) {
    if (!(record.resolve(medicine.getReference()) instanceof Medication medication)
        || !medication.hasCode()) {
      return null;
    }
    SourceValue value = record.ledger().sourceOf(medication, null);
    if (value != null) {
      record.ledger().place(value, Fate.MAPPED, owner, owner, "medication");
    }
    return medication.getCode().copy();
  }

  private static void explainAmendment(QuestionnaireResponse response, HubRecord record) {
    Extension history = Fhir.find(response, CORRECTION);
    if (history == null) {
      history = response.addExtension().setUrl(CORRECTION);
      history.addExtension("reason", DerivedElements.absent(new StringType(), "unknown"));
    }
    Extension reason = Fhir.find(history, "reason");
    if (reason != null && reason.hasValue() && Fhir.isAbsent(reason.getValue())) {
      record.report(NO_REASON, response, null);
    }
  }
}
