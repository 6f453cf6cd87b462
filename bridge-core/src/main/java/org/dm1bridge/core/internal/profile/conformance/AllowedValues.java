package org.dm1bridge.core.internal.profile.conformance;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.model.ElementLayout;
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
    ProfileRules.compile(
        terminology, "fhir/allowed-values.csv", (row, root) -> add(row, root, terminology));
  }

  private void add(TableRow row, ElementType root, Terminology terminology) {
    String name = row.get("element");
    ElementLayout.Child child = ElementLayout.of(root.javaClass()).named(name);
    if (child == null) {
      throw new BridgeException("table-mistake", root.name() + " has no element \"" + name + "\".");
    }
    List<String> types = List.of(row.get("types").split(" ", -1));
    CodeList codes = row.get("codes").isEmpty() ? null : terminology.list(row.get("codes"));
    Limit limit = new Limit(root.name() + "." + name, child.definition(), types, codes);
    limits.computeIfAbsent(root.name(), type -> new ArrayList<>()).add(limit);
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
    if (concept.getCoding().stream().anyMatch(coding -> isIn(codes, coding))) {
      return false;
    }
    concept.addCoding(DerivedElements.derived(new Coding(NULL_FLAVOUR, "OTH", null)));
    return true;
  }

  static boolean isIn(CodeList codes, Coding coding) {
    return codes.withCode(Objects.toString(coding.getSystem(), ""), coding.getCode()) != null;
  }

  private static boolean setAside(Type value, Limit limit, Resource resource) {
    if (value instanceof Reference reference) {
      String target =
          isNotBlank(reference.getReference())
              ? reference.getReferenceElement().getResourceType()
              : null;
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
    DateTimeType placeholder = DerivedElements.absent(new DateTimeType(), "unsupported");
    placeholder.addExtension(Times.SOURCE_VALUE, value);
    limit.child().getMutator().setValue(resource, placeholder);
    return true;
  }
}
