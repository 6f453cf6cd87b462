package org.dm1bridge.core.internal.fhir.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.DeviceUseStatement;
import org.hl7.fhir.r4.model.DeviceUseStatement.DeviceUseStatementStatus;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.MedicationDispense;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.Procedure;
import org.hl7.fhir.r4.model.Procedure.ProcedureStatus;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Finds the references in a resource. */
final class References {
  private static final Set<String> SUBJECT_NAMES = Set.of("subject", "patient", "individual");
  private static final Memoizer<Class<?>, Optional<ElementLayout.Child>> SUBJECT_ELEMENT =
      new Memoizer<>(
          type ->
              ElementLayout.of(type).children().stream()
                  .filter(child -> SUBJECT_NAMES.contains(child.name()))
                  .findFirst());

  private References() {}

  /** The reference by which a container means a resource within it. */
  static String localName(Resource contained) {
    String id = String.valueOf(contained.getIdElement().getIdPart());
    return id.startsWith("#") ? id : "#" + id;
  }

  static List<Reference> referencesIn(Resource resource) {
    List<Reference> references = new ArrayList<>();
    Elements.walk(resource, Reference.class, references::add);
    return references;
  }

  /** The element that names the subject, made if it could not be parsed. */
  static @Nullable Reference subjectOf(Resource resource) {
    ElementLayout.Child child = SUBJECT_ELEMENT.get(resource.getClass()).orElse(null);
    if (child == null) {
      return null;
    }
    Object held = child.of(resource);
    if (held == null || (child.repeats() && ((List<?>) held).isEmpty())) {
      child.definition().getMutator().setValue(resource, new Reference());
      held = child.of(resource);
    }
    Object first = child.repeats() && held instanceof List<?> several ? several.get(0) : held;
    return first instanceof Reference subject ? subject : null;
  }

  static @Nullable Reference medicationOf(Resource resource) {
    Type medication =
        resource instanceof MedicationStatement statement
            ? statement.getMedication()
            : resource instanceof MedicationRequest request
                ? request.getMedication()
                : resource instanceof MedicationAdministration dose
                    ? dose.getMedication()
                    : resource instanceof MedicationDispense supply ? supply.getMedication() : null;
    return medication instanceof Reference reference ? reference : null;
  }

  /**
   * Whether a reference says that the subject has had a device. One to a device that measured, or
   * that is only planned, does not.
   */
  static boolean isToOwnDevice(Reference reference, Resource holder) {
    if (holder instanceof DeviceUseStatement use) {
      return reference.equals(use.getDevice())
          && use.getStatus() != DeviceUseStatementStatus.INTENDED;
    }
    return holder instanceof Procedure procedure
        && procedure.hasFocalDevice()
        && procedure.getStatus() != ProcedureStatus.NOTDONE
        && procedure.getStatus() != ProcedureStatus.PREPARATION
        && procedure.getFocalDevice().stream()
            .anyMatch(focal -> reference.equals(focal.getManipulated()));
  }
}
