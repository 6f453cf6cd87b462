package org.dm1bridge.core.tabular.path;

import org.hl7.fhir.r4.model.Base;

/** A condition on an element, as in {@code where(...)}. */
@FunctionalInterface
public interface ElementCondition {
  boolean test(Base element, PathScope scope);

  /** Whether {@link #establish} can make a new element meet the condition. */
  default boolean isWritable() {
    return false;
  }

  /** Makes a new element meet the condition. */
  default void establish(Base element, PathScope scope) {
    throw new UnsupportedOperationException("The condition can only be read");
  }

  /** Unlike in FHIRPath, this makes an absent element differ from any value. */
  default ElementCondition not() {
    return (element, scope) -> !test(element, scope);
  }

  default ElementCondition or(ElementCondition other) {
    return (element, scope) -> test(element, scope) || other.test(element, scope);
  }

  /** {@code path = 'literal'}: true if any selected element has the value. */
  record Equals(ElementPath path, Literal literal) implements ElementCondition {
    @Override
    public boolean test(Base element, PathScope scope) {
      return literal.matchesAny(path.select(element, scope));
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
}
