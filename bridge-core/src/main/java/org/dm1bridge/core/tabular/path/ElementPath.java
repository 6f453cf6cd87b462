package org.dm1bridge.core.tabular.path;

import java.util.ArrayList;
import java.util.List;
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
  private final ElementType root;
  private final List<Segment> segments;
  private final List<PathStep> steps;
  private final PathStep[] moves;
  private final long start;

  ElementPath(String text, ElementType root, List<Segment> segments, List<PathStep> steps) {
    this.segments = List.copyOf(segments);
    this.text = text.intern();
    this.root = root;
    this.steps = List.copyOf(steps);
    moves = steps.toArray(PathStep[]::new);
    start =
        !steps.isEmpty() && steps.get(0) instanceof ChildStep first && first.field() != null
            ? first.field().bit()
            : 0;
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
    return !steps.isEmpty() && steps.get(0) instanceof ChildStep first ? first.url() : "";
  }

  /** The type of the selected elements. */
  public ElementType type() {
    return steps.isEmpty() ? root : steps.get(steps.size() - 1).type();
  }

  /** Whether the path says enough to make the elements along it. */
  public boolean isWritable() {
    return steps.stream().allMatch(step -> step instanceof ChildStep child && child.isWritable());
  }

  /** The elements that the path reaches, but for those that only stand in for an absent one. */
  public List<Base> select(Base from, PathScope scope) {
    return moves.length == 0 ? List.of(from) : walk(from, 0, scope, List.of());
  }

  /**
   * Adds what the steps from this one on reach. Most paths reach nothing or one element, so a list
   * is made late.
   */
  private List<Base> walk(Base from, int step, PathScope scope, List<Base> found) {
    if (step == moves.length) {
      return Fhir.isAbsent(from) ? found : with(found, from);
    }
    Object reached = moves[step].reach(from, scope);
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
    if (steps.isEmpty()) {
      return ChildStep.merge(into, value) ? PutResult.WRITTEN : PutResult.TAKEN;
    }
    Base parent = into;
    for (int i = 0; i < steps.size() - 1; i++) {
      parent = ((ChildStep) steps.get(i)).reachOrMake(parent, scope);
      if (parent == null) {
        return PutResult.TAKEN;
      }
    }
    return ((ChildStep) steps.get(steps.size() - 1)).put(parent, value, scope);
  }

  @Override
  public String toString() {
    return text;
  }
}
