package org.dm1bridge.core.tabular.path;

import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** One move along a path. */
interface PathStep {
  /**
   * What the step reaches from one element: null, an element, or a list of them that must not be
   * changed.
   */
  @Nullable Object reach(Base from, PathScope scope);

  /** The type of what it reaches. */
  ElementType type();

  /** {@code resolve().ofType(X)}: the resource that a reference names. */
  record Resolve(ElementType type) implements PathStep {
    @Override
    public @Nullable Object reach(Base from, PathScope scope) {
      Resource found = scope.resolve(from);
      return found != null && (!type.isKnown() || found.fhirType().equals(type.name()))
          ? found
          : null;
    }
  }

  /** {@code %patient}. */
  record Subject(ElementType type) implements PathStep {
    @Override
    public @Nullable Object reach(Base from, PathScope scope) {
      return scope.record() instanceof SubjectRecord subject ? subject.patient() : null;
    }
  }

  /** {@code %each}. */
  record Each(ElementType type) implements PathStep {
    @Override
    public @Nullable Object reach(Base from, PathScope scope) {
      return scope.each();
    }
  }
}
