package org.dm1bridge.core.internal.profile.conformance;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.instance.model.api.IBase;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a value that a profile has no room for, in a form that it allows. The limits are in
 * fhir/allowed-values.csv.
 */
final class AllowedValues {

  private static final String NULL_FLAVOUR = "http://terminology.hl7.org/CodeSystem/v3-NullFlavor";
  private static final Finding OTHER_TYPE =
      Finding.warning(
          "type-not-in-profile",
          "The profile does not allow this kind of value here, so it moved into the source-value extension.");
  private static final Finding OTHER_CODE =
      Finding.warning(
          "code-not-in-profile",
          "The profile's value set lacks this code, so the code for \"other\" stands beside it.");

  /** {@code types} are data types, or the resources that a reference may name. */
  private record Limit(
      String name,
      BaseRuntimeChildDefinition child,
      List<String> types,
      @Nullable CodeList codes) {}

  private final Map<String, List<Limit>> limits = new HashMap<>();

  AllowedValues(Terminology terminology) {
    for (TableRow row : terminology.files().rows("fhir/allowed-values.csv")) {
      ProfileRules.compiling(
          row,
          () -> {
            ElementType root = ElementType.ofResource(row.get("resource"));
            if (!root.hasChild(row.get("element"))) {
              throw new BridgeException(
                  root.name() + " has no element \"" + row.get("element") + "\".");
            }
            limits
                .computeIfAbsent(root.name(), type -> new ArrayList<>())
                .add(
                    new Limit(
                        root.name() + "." + row.get("element"),
                        RequiredElements.child(root.create(), row.get("element")),
                        List.of(row.get("types").split(" ", -1)),
                        row.get("codes").isEmpty() ? null : terminology.list(row.get("codes"))));
          });
    }
  }

  void apply(Resource resource, HubRecord record) {
    for (Limit limit : limits.getOrDefault(resource.fhirType(), List.of())) {
      List<IBase> values = limit.child().getAccessor().getValues(resource);
      for (int i = 0; i < values.size(); i++) {
        if (!(values.get(i) instanceof Type value) || value.isEmpty()) {
          continue;
        }
        if (limit.codes() != null) {
          if (value instanceof CodeableConcept concept && addOther(concept, limit.codes())) {
            record.report(OTHER_CODE.in(limit.name()), resource, null);
          }
        } else if (Fhir.find(value, Times.SOURCE_VALUE) != null
            || setAside(value, limit, resource)) {
          record.report(OTHER_TYPE.in(limit.name()), resource, null);
        }
      }
    }
  }

  private static boolean addOther(CodeableConcept concept, CodeList codes) {
    concept.getCoding().removeIf(DerivedElements::isDerived);
    if (concept.getCoding().stream()
        .anyMatch(
            coding ->
                codes.withCode(Objects.requireNonNullElse(coding.getSystem(), ""), coding.getCode())
                    != null)) {
      return false;
    }
    concept.addCoding(DerivedElements.derived(new Coding(NULL_FLAVOUR, "OTH", null)));
    return true;
  }

  private static boolean setAside(Type value, Limit limit, Resource resource) {
    if (value instanceof Reference reference) {
      String target =
          reference.hasReference() ? reference.getReferenceElement().getResourceType() : null;
      if (target == null || limit.types().contains(target)) {
        return false;
      }
      Reference moved = new Reference().setReferenceElement(reference.getReferenceElement_());
      DerivedElements.absent(reference.setReference(null).setType(null), "unsupported")
          .addExtension(Times.SOURCE_VALUE, moved);
      return true;
    }
    if (limit.types().contains(value.fhirType())) {
      return false;
    }
    DateTimeType standIn = DerivedElements.absent(new DateTimeType(), "unsupported");
    standIn.addExtension(Times.SOURCE_VALUE, value);
    limit.child().getMutator().setValue(resource, standIn);
    return true;
  }
}
