package org.dm1bridge.core.internal.profile.conformance;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.RuntimeChildResourceBlockDefinition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.exceptions.FHIRException;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Enumeration;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Puts a placeholder, marked as absent, wherever base R4 or fhir/required.csv requires an element
 * that the source lacks.
 */
final class RequiredElements {
  private static final Finding MISSING =
      Finding.warning(
          "missing-required",
          "FHIR requires this element and the source lacks it, so it is marked as unknown.");

  /** Where {@code quiet} holds, no warning is given, since the source never asks for it. */
  private record Required(
      ElementLayout.Child child,
      Supplier<Base> placeholder,
      @Nullable ElementCondition where,
      @Nullable ElementCondition quiet) {}

  /** What to check in a resource or in one of its backbone elements. */
  private record Plan(List<Required> required, List<ElementLayout.Child> backbones) {}

  private final Map<Class<?>, Map<String, Required>> listed = new HashMap<>();
  private final Map<Class<?>, Plan> plans = new ConcurrentHashMap<>();

  RequiredElements(Terminology terminology) {
    ProfileRules.compile(
        terminology, "fhir/required.csv", (row, root) -> add(row, root, terminology));
  }

  private void add(TableRow row, ElementType root, Terminology terminology) {
    ElementType parent =
        row.get("within").isEmpty()
            ? root
            : PathParser.path(row.get("within"), root, null, terminology).type();
    String name = row.get("element");
    String path = row.get("type").isEmpty() ? name : name + ".ofType(" + row.get("type") + ")";
    ElementType type = PathParser.path(path, parent, null, terminology).type();
    if (!type.isKnown()) {
      throw new BridgeException(
          "table-mistake", "name one of this element's types in the column type.");
    }
    Supplier<Base> placeholder =
        row.get("unknown").isEmpty()
            ? type::create
            : Literal.of(row.get("unknown"), type, terminology.systems())::toElement;
    Required required =
        new Required(
            Objects.requireNonNull(ElementLayout.of(parent.javaClass()).named(name)),
            placeholder,
            criterion(row.get("where"), parent, terminology),
            criterion(row.get("quiet"), parent, terminology));
    listed.computeIfAbsent(parent.javaClass(), key -> new HashMap<>()).putIfAbsent(name, required);
  }

  private static @Nullable ElementCondition criterion(
      String text, ElementType root, Terminology terminology) {
    return text.isEmpty() ? null : PathParser.criterion(text, root, null, terminology);
  }

  void apply(Resource resource, PathScope scope) {
    fill(resource, resource.fhirType(), resource, scope);
  }

  private void fill(Base parent, String path, Resource resource, PathScope scope) {
    Plan plan = plans.get(parent.getClass());
    if (plan == null) {
      plan = plans.computeIfAbsent(parent.getClass(), type -> plan(parent));
    }
    for (Required element : plan.required()) {
      Base present = first(element.child().of(parent));
      if ((present != null && !Fhir.isAbsent(present))
          || (element.where() != null && !element.where().test(parent, scope))) {
        continue;
      }
      if (present == null) {
        Element placeholder =
            DerivedElements.absent((Element) element.placeholder().get(), "unknown");
        element.child().definition().getMutator().setValue(parent, placeholder);
      } else if (present instanceof Enumeration<?> code && !code.hasValue()) {
        // A required binding demands a code, even beside the source's own reason for having none.
        code.setValueAsString(element.placeholder().get().primitiveValue());
      }
      if (element.quiet() == null || !element.quiet().test(parent, scope)) {
        scope.record().report(MISSING.in(path + "." + element.child().name()), resource, null);
      }
    }
    for (ElementLayout.Child backbone : plan.backbones()) {
      Object held = backbone.of(parent);
      if (held == null) {
        continue;
      }
      for (Object value : held instanceof List<?> several ? several : List.of(held)) {
        if (!Elements.isEmpty((Base) value)) {
          fill((Base) value, path + "." + backbone.name(), resource, scope);
        }
      }
    }
  }

  /** The first element that is not empty, of what a child holds. */
  private static @Nullable Base first(@Nullable Object held) {
    if (held instanceof Base single) {
      return Elements.isEmpty(single) ? null : single;
    }
    for (Object value : held instanceof List<?> several ? several : List.of()) {
      if (value instanceof Base element && !Elements.isEmpty(element)) {
        return element;
      }
    }
    return null;
  }

  private Plan plan(Base example) {
    Plan plan = new Plan(new ArrayList<>(), new ArrayList<>());
    for (ElementLayout.Child child : ElementLayout.of(example.getClass()).children()) {
      Required own = listed.getOrDefault(example.getClass(), Map.of()).get(child.name());
      if (own != null) {
        plan.required().add(own);
      } else if (child.isRequired()) {
        plan.required().add(new Required(child, () -> unknown(child.definition()), null, null));
      }
      if (child.definition() instanceof RuntimeChildResourceBlockDefinition) {
        plan.backbones().add(child);
      }
    }
    return plan;
  }

  /** An empty element, or the code "unknown" where the element's own value set has it. */
  private static Base unknown(BaseRuntimeChildDefinition child) {
    Set<String> names = child.getValidChildNames();
    String name =
        names.contains(child.getElementName()) ? child.getElementName() : Collections.min(names);
    Base element =
        (Base) child.getChildByName(name).newInstance(child.getInstanceConstructorArguments());
    if (element instanceof Enumeration<?> code) {
      try {
        code.setValueAsString("unknown");
      } catch (IllegalArgumentException | FHIRException hasNoSuchCode) {
        code.setValueAsString(null);
      }
    }
    return element;
  }
}
