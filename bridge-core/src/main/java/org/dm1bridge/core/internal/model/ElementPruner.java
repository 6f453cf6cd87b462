package org.dm1bridge.core.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Takes elements out of a resource in one walk. Whatever is then empty goes too, and so does an
 * element that has lost a part which FHIR requires of it.
 */
public final class ElementPruner {
  /** What becomes of an element. */
  public enum Verdict {
    DROP,
    KEEP_WHOLE,
    LOOK_INSIDE
  }

  /** Judges each element before its parts, and may change it. */
  public interface Judge {
    /** The child is null for a primitive's extension. */
    Verdict judge(Base parent, ElementLayout.@Nullable Child child, Base element);

    /** Is told of an element that goes because it has lost a required part. */
    default void incomplete(Base element) {}
  }

  private ElementPruner() {}

  /** Prunes what is within an element or resource, and tells whether it is still worth keeping. */
  public static boolean prune(Base element, Judge judge) {
    if (element instanceof PrimitiveType<?> primitive) {
      if (primitive.hasExtension()) {
        primitive.getExtension().removeIf(extension -> !keeps(primitive, null, extension, judge));
      }
      return primitive.hasValue() || primitive.hasExtension();
    }
    int parts = 0;
    boolean incomplete = false;
    ElementLayout layout = ElementLayout.of(element.getClass());
    for (long present = layout.present(element); present != 0; present &= present - 1) {
      ElementLayout.Child child = layout.first(present);
      Object value = child.of(element);
      if (value instanceof Base || (value instanceof List<?> list && !list.isEmpty())) {
        boolean left = pruneChild(element, child, value, judge);
        parts += left ? 1 : 0;
        incomplete |= !left && child.isRequired();
      }
    }
    if (incomplete && !(element instanceof Resource)) {
      judge.incomplete(element);
      return false;
    }
    // An extension's URL alone says nothing.
    return parts > (element instanceof Extension ? 1 : 0);
  }

  private static boolean pruneChild(
      Base parent, ElementLayout.Child child, Object value, Judge judge) {
    if (value instanceof Base single) {
      boolean kept = keeps(parent, child, single, judge);
      if (!kept) {
        child.set(parent, null);
      }
      return kept;
    }
    List<?> values = (List<?>) value;
    List<Object> kept = null;
    for (int i = 0; i < values.size(); i++) {
      if (keeps(parent, child, (Base) values.get(i), judge)) {
        if (kept != null) {
          kept.add(values.get(i));
        }
      } else if (kept == null) {
        kept = new ArrayList<>(values.subList(0, i));
      }
    }
    if (kept != null) {
      child.set(parent, kept);
    }
    return kept == null || !kept.isEmpty();
  }

  private static boolean keeps(
      Base parent, ElementLayout.@Nullable Child child, Base element, Judge judge) {
    Verdict verdict = judge.judge(parent, child, element);
    return verdict == Verdict.KEEP_WHOLE
        || (verdict == Verdict.LOOK_INSIDE && prune(element, judge));
  }
}
