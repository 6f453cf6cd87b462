package org.dm1bridge.core.spi.hub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

/**
 * Makes room for a subject with very many resources. Most of an Observation is the same as in the
 * next, so their equal elements become one object. Such a resource reads as before, but must get
 * {@linkplain #own its own elements back} before it is changed.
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

  ElementPool(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Whether a resource is of a type that a subject may have very many of. */
  static boolean suits(Resource resource) {
    return (resource instanceof Observation || resource instanceof QuestionnaireResponse)
        && !((DomainResource) resource).hasContained();
  }

  void share(Resource resource) {
    Ledger.Ties ties = ledger.setAside(resource);
    shareChildren(resource, root.at(resource.getClass()), ties, new StringBuilder());
    ties.seal();
  }

  private void shareChildren(Base parent, Position position, Ledger.Ties ties, StringBuilder key) {
    ElementLayout shape = ElementLayout.of(parent.getClass());
    for (long left = shape.present(parent); left != 0; left &= left - 1) {
      ElementLayout.Child child = shape.first(left);
      Object held = child.of(parent);
      if (held instanceof List<?> list && list.isEmpty()) {
        child.set(parent, null);
      } else if (held != null && !(parent instanceof Resource && child.name().equals("id"))) {
        Part part = shared(held, position.at(child), ties);
        child.set(parent, part.content());
        key.append(',').append(part.number());
      }
    }
  }

  private Part shared(Object held, Position position, Ledger.Ties ties) {
    StringBuilder key = new StringBuilder();
    Object content = held;
    if (held instanceof List<?> list) {
      List<Object> items = new ArrayList<>(list.size());
      for (Object item : list) {
        Part part = shared(item, position.at(items.size()), ties);
        items.add(part.content());
        key.append(',').append(part.number());
      }
      content = List.copyOf(items);
    } else if (held instanceof PrimitiveType<?> primitive && !primitive.hasIdElement()) {
      key.append(held.getClass().getSimpleName());
      if (!Elements.extensions(primitive).isEmpty()) {
        Part extensions = shared(primitive.getExtension(), position.at(""), ties);
        primitive.setExtension(extensionsIn(extensions.content()));
        key.append(',').append(extensions.number());
      }
      key.append(primitive.getValue() == null ? '!' : '=').append(primitive.getValueAsString());
    } else if (held instanceof Element element
        && !element.isPrimitive()
        && !(held instanceof Reference reference && reference.getResource() != null)) {
      shareChildren(element, position, ties, key.append(held.getClass().getSimpleName()));
    } else {
      return new Part(held, parts++);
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
    if (held instanceof PrimitiveType<?> own) {
      ties.move(own, (Base) part.content());
    }
    return part;
  }

  @SuppressWarnings("unchecked") // It was made from a list of extensions.
  private static List<Extension> extensionsIn(Object list) {
    return (List<Extension>) list;
  }

  /** Gives a resource elements of its own again, if it shares any. */
  void own(Resource resource) {
    Ledger.Ties ties = parts == 0 ? null : ledger.takeBack(resource);
    if (ties != null) {
      ownChildren(resource, ties);
    }
  }

  private static void ownChildren(Base parent, Ledger.Ties ties) {
    ElementLayout shape = ElementLayout.of(parent.getClass());
    for (long left = shape.present(parent); left != 0; left &= left - 1) {
      ElementLayout.Child child = shape.first(left);
      Object held = child.of(parent);
      if (held != null && !(parent instanceof Resource && child.name().equals("id"))) {
        child.set(parent, copy(held, ties));
      }
    }
  }

  private static Object copy(Object held, Ledger.Ties ties) {
    if (held instanceof List<?> list) {
      List<Object> items = new ArrayList<>(list.size());
      list.forEach(item -> items.add(copy(item, ties)));
      return items;
    }
    if (!(held instanceof Element element)
        || (element.isPrimitive() && element.hasIdElement())
        || (held instanceof Reference reference && reference.getResource() != null)) {
      return held;
    }
    Element copy = ShallowCopier.of(element);
    if (copy instanceof PrimitiveType<?> primitive) {
      List<Extension> extensions = Elements.extensions(primitive);
      primitive.setExtension(extensions.isEmpty() ? null : extensionsIn(copy(extensions, ties)));
      ties.restore(element, primitive);
    } else {
      ownChildren(copy, ties);
    }
    return copy;
  }
}
