package org.dm1bridge.core.tabular.path;

import java.util.Objects;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;

/** A condition on an element, as in {@code where(...)}. */
public sealed interface ElementCondition {
  boolean test(Base element, PathScope scope);

  /** Whether {@link #establish} can make a new element meet the condition. */
  default boolean isWritable() {
    return false;
  }

  /** Makes a new element meet the condition. */
  default void establish(Base element, PathScope scope) {
    throw new UnsupportedOperationException("The condition can only be read");
  }

  /** {@code path = 'literal'}: true if any selected element has the value. */
  record Equals(ElementPath path, Literal literal) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      for (Base found : path.select(element, scope)) {
        if (literal.matches(found)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean isWritable() {
      return path.isWritable();
    }

    @Override
    public void establish(Base element, PathScope scope) {
      path.put(element, literal.toElement(), scope);
    }
  }

  /** {@code path.exists()}. */
  record Exists(ElementPath path) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      for (Base found : path.select(element, scope)) {
        if (!found.isEmpty()) {
          return true;
        }
      }
      return false;
    }
  }

  /** {@code path.memberOf('list')}. */
  record MemberOf(ElementPath path, CodeList list) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      for (Base found : path.select(element, scope)) {
        if (isMember(found)) {
          return true;
        }
      }
      return false;
    }

    private boolean isMember(Base element) {
      if (element instanceof CodeableConcept concept) {
        return concept.getCoding().stream().anyMatch(this::isMember);
      }
      return element instanceof Coding coding
          ? list.withCode(Objects.requireNonNullElse(coding.getSystem(), ""), coding.getCode())
              != null
          : list.withCode(null, element.primitiveValue()) != null;
    }
  }

  /**
   * {@code !=}, {@code empty()} and {@code not()}. Unlike in FHIRPath, an absent element differs
   * from any value.
   */
  record Not(ElementCondition inner) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      return !inner.test(element, scope);
    }
  }

  /** {@code a and b}. */
  record And(ElementCondition left, ElementCondition right) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      return left.test(element, scope) && right.test(element, scope);
    }

    @Override
    public boolean isWritable() {
      return left.isWritable() && right.isWritable();
    }

    @Override
    public void establish(Base element, PathScope scope) {
      left.establish(element, scope);
      right.establish(element, scope);
    }
  }

  /** {@code a or b}. */
  record Or(ElementCondition left, ElementCondition right) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      return left.test(element, scope) || right.test(element, scope);
    }
  }
}
