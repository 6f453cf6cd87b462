package org.dm1bridge.core.tabular.path;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Base;

/** A compiled path to FHIR elements. Immutable. */
public final class ElementPath {
  /**
   * What stands between two dots of a path.
   *
   * @param name of the element or function, as in {@code where}
   * @param text all of it, with any arguments and index
   */
  public record Segment(String name, String text) {}

  public static final Segment EACH = new Segment("%each", "%each");

  private final String text;
  private final ElementType type;
  private final List<Segment> segments;
  private final PathStep[] steps;
  private final long start;

  ElementPath(String text, ElementType root, List<Segment> segments, List<PathStep> steps) {
    this.segments = List.copyOf(segments);
    this.text = text.intern();

    this.steps = steps.toArray(PathStep[]::new);
    type = steps.isEmpty() ? root : steps.get(steps.size() - 1).type();
    ElementLayout.Child first =
        !steps.isEmpty() && steps.get(0) instanceof ChildStep child ? child.field() : null;
    start = first == null ? 0 : first.bit();
  }

  /**
   * Whether the path is sure to reach nothing.
   *
   * @param present the {@linkplain ElementType#childrenPresent children} of the element that it
   *     starts from
   */
  public boolean startsOutside(long present) {
    return (start & ~present) != 0;
  }

  /** The path's parts, by which it can be compared with another. {@code $this} has none. */
  public List<Segment> segments() {
    return segments;
  }

  /** The URL of the extension that the path starts with, or "". */
  public String firstExtension() {
    return steps.length > 0 && steps[0] instanceof ChildStep first ? first.url() : "";
  }

  /** The type of the selected elements. */
  public ElementType type() {
    return type;
  }

  /** Whether the path says enough to make the elements along it. */
  public boolean isWritable() {
    return Stream.of(steps).allMatch(step -> step instanceof ChildStep child && child.isWritable());
  }

  /** The elements that the path reaches, but for those that only stand in for an absent one. */
  public List<Base> select(Base from, PathScope scope) {
    return steps.length == 0 ? List.of(from) : walk(from, 0, scope, List.of());
  }

  /**
   * Adds what the steps from this one on reach. Most paths reach nothing or one element, so a list
   * is made late.
   */
  private List<Base> walk(Base from, int step, PathScope scope, List<Base> found) {
    if (step == steps.length) {
      return Fhir.isAbsent(from) ? found : with(found, from);
    }
    Object reached = steps[step].reach(from, scope);
    if (reached instanceof Base one) {
      return walk(one, step + 1, scope, found);
    }
    List<Base> all = found;
    if (reached instanceof List<?> several) {
      for (int i = 0; i < several.size(); i++) {
        all = walk((Base) several.get(i), step + 1, scope, all);
      }
    }
    return all;
  }

  private static List<Base> with(List<Base> found, Base element) {
    if (found.isEmpty()) {
      return List.of(element);
    }
    List<Base> more = found.size() == 1 ? new ArrayList<>(found) : found;
    more.add(element);
    return more;
  }

  /**
   * Writes an element at a writable path, and makes those on the way. It never replaces a value.
   */
  public PutResult put(Base into, Base value, PathScope scope) {
    if (steps.length == 0) {
      return ChildStep.merge(into, value) ? PutResult.WRITTEN : PutResult.TAKEN;
    }
    Base parent = into;
    for (int i = 0; i < steps.length - 1; i++) {
      parent = ((ChildStep) steps[i]).reachOrMake(parent, scope);
      if (parent == null) {
        return PutResult.TAKEN;
      }
    }
    return ((ChildStep) steps[steps.length - 1]).put(parent, value, scope);
  }

  @Override
  public String toString() {
    return text;
  }
}
