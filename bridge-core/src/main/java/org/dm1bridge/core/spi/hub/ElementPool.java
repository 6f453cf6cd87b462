package org.dm1bridge.core.spi.hub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.internal.model.ShallowCopier;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Saves memory for a subject with very many resources. Most of an Observation is the same as in the
 * next, so their equal elements become one object. A pooled resource reads as before, but must be
 * {@linkplain #unshare given its own elements back} before it is changed.
 *
 * <p>Only elements in the same position are shared, so none occurs twice in one resource, and the
 * ledger can still tell a resource's elements apart.
 */
final class ElementPool {
  private static final int MOST_IN_ONE_POSITION = 1_000;

  /** An element or a list of them, with a number that stands for its content. */
  private record Part(Object content, long number) {}

  /** A position within resources of one type, such as the first coding of the code. */
  private static final class Position {
    final Map<Object, Position> below = new HashMap<>(4);
    final Map<String, Part> seen = new HashMap<>(4);

    Position at(Object step) {
      return below.computeIfAbsent(step, first -> new Position());
    }
  }

  private final Ledger ledger;
  private final Position root = new Position();
  private long parts;

  /** The values of each pooled resource when it was pooled, or null if changes are not checked. */
  private final @Nullable IdentityHashMap<Resource, List<String>> snapshots;

  ElementPool(Ledger ledger, boolean checked) {
    this.ledger = ledger;
    snapshots = checked ? new IdentityHashMap<>() : null;
  }

  /** Whether a resource is of a type that a subject may have very many of. */
  static boolean suits(Resource resource) {
    return (resource instanceof Observation || resource instanceof QuestionnaireResponse)
        && !((DomainResource) resource).hasContained();
  }

  void share(Resource resource) {
    Ledger.PooledLinks links = ledger.startPooling(resource);
    shareChildren(resource, root.at(resource.getClass()), links, new StringBuilder());
    links.seal();
    if (snapshots != null) {
      snapshots.put(resource, valuesOf(resource));
    }
  }

  /** Fails if a checked pool has a resource that was changed while it shared its elements. */
  void checkUnchanged() {
    if (snapshots != null) {
      snapshots.forEach(ElementPool::checkUnchanged);
    }
  }

  private static void checkUnchanged(Resource resource, @Nullable List<String> snapshot) {
    if (snapshot != null && !snapshot.equals(valuesOf(resource))) {
      throw new IllegalStateException(resource.fhirType() + " was changed outside HubRecord.edit");
    }
  }

  private static List<String> valuesOf(Resource resource) {
    List<String> values = new ArrayList<>();
    Elements.walk(resource, element -> values.add(element.primitiveValue()));
    // HAPI's getters add empty elements, which change nothing.
    values.removeIf(Objects::isNull);
    return values;
  }

  private void shareChildren(
      Base parent, Position position, Ledger.PooledLinks links, StringBuilder key) {
    ElementLayout layout = ElementLayout.of(parent.getClass());
    for (long left = layout.present(parent); left != 0; left &= left - 1) {
      ElementLayout.Child child = layout.first(left);
      Object value = child.of(parent);
      if (value instanceof List<?> list && list.isEmpty()) {
        child.set(parent, null);
      } else if (value != null && !(parent instanceof Resource && child.name().equals("id"))) {
        Part part = intern(value, position.at(child), links);
        child.set(parent, part.content());
        key.append(',').append(part.number());
      }
    }
  }

  private Part intern(Object value, Position position, Ledger.PooledLinks links) {
    StringBuilder key = new StringBuilder();
    Object content = value;
    if (value instanceof List<?> list) {
      List<Object> items = new ArrayList<>(list.size());
      for (Object item : list) {
        Part part = intern(item, position.at(items.size()), links);
        items.add(part.content());
        key.append(',').append(part.number());
      }
      content = List.copyOf(items);
    } else if (value instanceof PrimitiveType<?> primitive && !primitive.hasIdElement()) {
      key.append(value.getClass().getSimpleName());
      if (!Elements.extensions(primitive).isEmpty()) {
        Part extensions = intern(primitive.getExtension(), position.at(""), links);
        primitive.setExtension(extensionsIn(extensions.content()));
        key.append(',').append(extensions.number());
      }
      key.append(primitive.getValue() == null ? '!' : '=').append(primitive.getValueAsString());
    } else if (value instanceof Element element
        && !element.isPrimitive()
        && !(value instanceof Reference reference && reference.getResource() != null)) {
      shareChildren(element, position, links, key.append(value.getClass().getSimpleName()));
    } else {
      return new Part(value, parts++);
    }
    String name = key.toString();
    Part part = position.seen.get(name);
    if (part == null) {
      if (position.seen.size() == MOST_IN_ONE_POSITION) {
        position.seen.clear();
      }
      part = new Part(content, parts++);
      position.seen.put(name, part);
    }
    if (value instanceof PrimitiveType<?> original) {
      links.move(original, (Base) part.content());
    }
    return part;
  }

  @SuppressWarnings("unchecked") // It was made from a list of extensions.
  private static List<Extension> extensionsIn(Object list) {
    return (List<Extension>) list;
  }

  /** Gives a resource elements of its own again, if it shares any. */
  void unshare(Resource resource) {
    Ledger.PooledLinks links = parts == 0 ? null : ledger.endPooling(resource);
    if (links != null) {
      checkUnchanged(resource, snapshots == null ? null : snapshots.remove(resource));
      unshareChildren(resource, links);
    }
  }

  private static void unshareChildren(Base parent, Ledger.PooledLinks links) {
    ElementLayout layout = ElementLayout.of(parent.getClass());
    for (long left = layout.present(parent); left != 0; left &= left - 1) {
      ElementLayout.Child child = layout.first(left);
      Object value = child.of(parent);
      if (value != null && !(parent instanceof Resource && child.name().equals("id"))) {
        child.set(parent, copy(value, links));
      }
    }
  }

  private static Object copy(Object value, Ledger.PooledLinks links) {
    if (value instanceof List<?> list) {
      List<Object> items = new ArrayList<>(list.size());
      list.forEach(item -> items.add(copy(item, links)));
      return items;
    }
    if (!(value instanceof Element element)
        || (element.isPrimitive() && element.hasIdElement())
        || (value instanceof Reference reference && reference.getResource() != null)) {
      return value;
    }
    Element copy = ShallowCopier.of(element);
    if (copy instanceof PrimitiveType<?> primitive) {
      List<Extension> extensions = Elements.extensions(primitive);
      primitive.setExtension(extensions.isEmpty() ? null : extensionsIn(copy(extensions, links)));
      links.restore(element, primitive);
    } else {
      unshareChildren(copy, links);
    }
    return copy;
  }
}
