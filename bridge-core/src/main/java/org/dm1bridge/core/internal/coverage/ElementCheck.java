package org.dm1bridge.core.internal.coverage;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.UnmappedElement;
import org.hl7.fhir.r4.model.BackboneElement;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Meta;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Range;
import org.hl7.fhir.r4.model.Ratio;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Holds one resource's results, dates and quantities against the elements that gave a cell. */
final class ElementCheck {
  private static final int FEW = 32;
  private static final Pattern SPLIT_SECOND = Pattern.compile("\\.\\d+");

  private final Collection<Base> taken;
  private final List<UnmappedElement> lost = new ArrayList<>(0);
  private @Nullable AccountedElement main;
  private boolean mainTaken;
  private final boolean unitsAreFixed;
  private final DosingCoverage dosing = new DosingCoverage(this::isTaken, this::isAnyTaken);

  ElementCheck(Resource resource, List<Base> cells, AccountedElement type, boolean unitsAreFixed) {
    this.unitsAreFixed = unitsAreFixed;
    if (cells.size() > FEW) {
      taken = Collections.newSetFromMap(new IdentityHashMap<>());
      taken.addAll(cells);
    } else {
      taken = cells;
    }
    visitChildren(resource, type);
  }

  /** An entry for each result, date or quantity that is in no cell. */
  List<UnmappedElement> lost() {
    return lost;
  }

  /** Whether the resource has a main value, and nothing of that is in a cell. */
  boolean lacksMainValue() {
    return main != null && !mainTaken;
  }

  private void visitChildren(Base parent, AccountedElement at) {
    List<ElementLayout.Child> children = ElementLayout.of(parent.getClass()).children();
    // A cell may come from an answer as a whole, which still leaves the items within it.
    boolean inCell = parent instanceof BackboneElement && isTaken(parent);
    for (int i = 0; i < children.size(); i++) {
      ElementLayout.Child child = children.get(i);
      Object value = child.of(parent);
      if (value == null || dosing.covers(parent, value)) {
        continue;
      }
      if (inCell && value instanceof Type) {
        noteMain(at.child(child.name()), true);
      } else if (value instanceof Base single) {
        visit(single, at.child(child.name()));
      } else if (value instanceof List<?> list) {
        for (int item = 0; item < list.size(); item++) {
          if (list.get(item) instanceof Extension extension) {
            visitExtension(extension, at);
          } else if (list.get(item) instanceof Base element) {
            visit(element, at.child(child.name()));
          }
        }
      }
    }
  }

  /**
   * Only the project's own extensions get this far, so their names are few and are no patient's.
   */
  private void visitExtension(Extension extension, AccountedElement owner) {
    String url = extension.getUrl();
    Base value = extension.getValue();
    if (url != null && (value == null || !isPlain(value))) {
      AccountedElement at =
          owner.child("extension('" + url.substring(url.lastIndexOf('/') + 1) + "')");
      if (value != null) {
        visit(value, at);
      } else if (!isTaken(extension)) {
        Elements.extensions(extension).forEach(part -> visitExtension(part, at));
      }
    }
  }

  private void visit(Base element, AccountedElement at) {
    if ((!at.isResult() && isPlain(element)) || isDerived(element)) {
      return;
    }
    if (element instanceof Period || element instanceof Range || element instanceof Ratio) {
      int before = lost.size();
      if (!isTaken(element)) {
        visitChildren(element, at);
      }
      if (hasValue(element)) {
        noteMain(at, lost.size() == before || isAnyTaken(element));
      }
    } else if (at.isResult()
        || element instanceof Quantity
        || element instanceof BaseDateTimeType) {
      account(element, at);
    } else {
      visitChildren(element, at);
    }
  }

  private void account(Base element, AccountedElement at) {
    if (!hasValue(element)) {
      return;
    }
    boolean inCell =
        element instanceof Quantity quantity
            ? isTaken(quantity) || isTaken(quantity.getValueElement())
            : isAnyTaken(element)
                || (element instanceof BaseDateTimeType date && repeatsTaken(date));
    noteMain(at, inCell);
    if (!inCell) {
      lose(at);
    } else if (element instanceof Quantity quantity && !isTaken(quantity)) {
      accountForParts(quantity, at);
    }
  }

  /** A number says something else without its comparator or unit. */
  private void accountForParts(Quantity quantity, AccountedElement at) {
    if (quantity.hasComparator() && !isTaken(quantity.getComparatorElement())) {
      lose(at.child("comparator"));
    }
    if (!unitsAreFixed && !isUnitKnown(quantity, at)) {
      lose(at.child("unit"));
    }
  }

  /**
   * A range has its result's unit, and a count's {@code {repeats}} only repeats its test's name.
   */
  private boolean isUnitKnown(Quantity quantity, AccountedElement at) {
    String unit = unitOf(quantity);
    return unit.isEmpty()
        || unit.equals("1")
        || (at.isResult() && "1".equals(quantity.getCode()))
        || (at.isResult() && unit.startsWith("{") && unit.endsWith("}"))
        || (quantity.getUnit() != null && isTaken(quantity.getUnitElement()))
        || (quantity.getCode() != null && isTaken(quantity.getCodeElement()))
        || taken.stream()
            .anyMatch(
                cell ->
                    unit.equals(
                        cell instanceof Quantity other ? unitOf(other) : cell.primitiveValue()));
  }

  private static String unitOf(Quantity quantity) {
    String code = Objects.toString(quantity.getCode(), "");
    return code.isEmpty() || code.equals("1") ? Objects.toString(quantity.getUnit(), "") : code;
  }

  private void lose(AccountedElement at) {
    lost.add(new UnmappedElement(at.path(), !at.isAdministrative()));
  }

  private void noteMain(AccountedElement at, boolean inCell) {
    if (at.outranks(main)) {
      main = at;
      mainTaken = false;
    }
    mainTaken |= inCell && at.equals(main);
  }

  /** Whether an element can hold no date or quantity that is about the patient. */
  private static boolean isPlain(Base element) {
    return element instanceof PrimitiveType<?>
        ? !(element instanceof BaseDateTimeType)
        : element instanceof CodeableConcept
            || element instanceof Coding
            || element instanceof Reference
            || element instanceof Identifier
            || element instanceof Meta;
  }

  /** What the product added was never a value of the source. */
  private static boolean isDerived(Base element) {
    return !Elements.extensions(element).isEmpty() && Fhir.find(element, Fhir.DERIVED) != null;
  }

  /** An element that only says why its value is absent has none. */
  private static boolean hasValue(Base element) {
    if (element instanceof PrimitiveType<?> primitive) {
      return primitive.hasValue();
    }
    if (element instanceof Quantity quantity) {
      return quantity.hasValueElement() && quantity.getValueElement().hasValue();
    }
    for (ElementLayout.Child child : ElementLayout.of(element.getClass()).children()) {
      Object value = child.of(element);
      if (value instanceof Base single
          ? hasValue(single)
          : value instanceof List<?> list && hasValue(list)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasValue(List<?> elements) {
    return elements.stream()
        .anyMatch(item -> item instanceof Base one && !(one instanceof Extension) && hasValue(one));
  }

  @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
  private boolean isTaken(Base element) {
    if (taken instanceof List<Base> few) {
      for (int i = 0; i < few.size(); i++) {
        if (few.get(i) == element) {
          return true;
        }
      }
      return false;
    }
    return taken.contains(element);
  }

  private boolean isAnyTaken(Base element) {
    boolean[] found = {isTaken(element)};
    if (!found[0]) {
      Elements.walk(element, within -> found[0] |= isTaken(within));
    }
    return found[0];
  }

  /** A date that a cell holds already, such as an end that equals the start, says nothing more. */
  private boolean repeatsTaken(BaseDateTimeType date) {
    String text = SPLIT_SECOND.matcher(date.getValueAsString()).replaceFirst("");
    for (Base cell : taken) {
      if (cell instanceof BaseDateTimeType other
          && other.hasValue()
          && SPLIT_SECOND.matcher(other.getValueAsString()).replaceFirst("").startsWith(text)) {
        return true;
      }
    }
    return false;
  }
}
