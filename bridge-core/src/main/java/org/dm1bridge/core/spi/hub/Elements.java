package org.dm1bridge.core.spi.hub;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.PrimitiveType;

/** Walks the elements of a resource without creating any, as HAPI's getters would. */
public final class Elements {

  private Elements() {}

  /** The definitions of a composite element's children, extensions included. */
  public static List<BaseRuntimeChildDefinition> childrenOf(Base composite) {
    return ElementLayout.of(composite.getClass()).definitions();
  }

  /** The direct children of a composite element. */
  public static List<Base> children(Base composite) {
    return childrenOf(composite).stream()
        .flatMap(child -> child.getAccessor().getValues(composite).stream())
        .filter(Base.class::isInstance)
        .map(Base.class::cast)
        .toList();
  }

  /** The extensions of any element or resource. */
  public static List<Extension> extensions(Base owner) {
    return ElementLayout.extensions(owner);
  }

  /** The same as HAPI's {@code isEmpty()}, which gathers all of an element's fields to tell. */
  public static boolean isEmpty(Base element) {
    if (element instanceof PrimitiveType<?>) {
      return element.isEmpty();
    }
    for (ElementLayout.Child child : ElementLayout.of(element.getClass()).children()) {
      Object value = child.of(element);
      if (value instanceof Base single
          ? !isEmpty(single)
          : value instanceof List<?> list
              && !list.isEmpty()
              && list.get(0) instanceof Base item
              && !isEmpty(item)) {
        return false;
      }
    }
    return element.isEmpty();
  }

  /** Visits an element, and then each element within it. */
  public static void walk(Base element, Consumer<Base> visitor) {
    visitor.accept(element);
    if (element instanceof PrimitiveType<?> primitive) {
      List<Extension> extensions = extensions(primitive);
      for (int i = 0; i < extensions.size(); i++) {
        walk(extensions.get(i), visitor);
      }
      return;
    }
    List<ElementLayout.Child> children = ElementLayout.of(element.getClass()).children();
    for (int at = 0; at < children.size(); at++) {
      Object value = children.get(at).of(element);
      if (value instanceof Base single) {
        walk(single, visitor);
      } else if (value instanceof List<?> list) {
        for (int i = 0; i < list.size(); i++) {
          if (list.get(i) instanceof Base item) {
            walk(item, visitor);
          }
        }
      }
    }
  }

  /** Visits the elements of one type within an element. */
  public static <T> void walk(Base element, Class<T> type, Consumer<T> visitor) {
    walk(
        element,
        found -> {
          if (type.isInstance(found)) {
            visitor.accept(type.cast(found));
          }
        });
  }

  /**
   * Removes the elements that pass a test, at any depth, and any extension left without a value.
   */
  public static void removeIf(Base element, Predicate<Base> unwanted) {
    if (element instanceof PrimitiveType<?> primitive) {
      if (primitive.hasExtension()) {
        primitive.getExtension().removeIf(extension -> prune(extension, unwanted));
      }
      return;
    }
    for (ElementLayout.Child child : ElementLayout.of(element.getClass()).children()) {
      Object value = child.of(element);
      if (value instanceof Base single) {
        if (prune(single, unwanted)) {
          child.set(element, null);
        }
      } else if (value instanceof List<?> list && !list.isEmpty()) {
        List<?> kept =
            list.stream()
                .filter(item -> !(item instanceof Base one && prune(one, unwanted)))
                .toList();
        if (kept.size() < list.size()) {
          child.set(element, new ArrayList<>(kept));
        }
      }
    }
  }

  /** Removes what is unwanted within an element, and tells whether the element itself must go. */
  private static boolean prune(Base element, Predicate<Base> unwanted) {
    if (unwanted.test(element)) {
      return true;
    }
    removeIf(element, unwanted);
    return element instanceof Extension extension
        && !extension.hasValue()
        && !extension.hasExtension();
  }
}
