package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.path.ElementPath;

/**
 * The element of a compiled rule, in a form in which one table's can be compared with another's.
 */
record RulePath(MappingRule rule, List<ElementPath.Segment> segments) {
  private static final Set<String> PARTS_OF_VALUE =
      Set.of("value", "comparator", "code", "unit", "system", "text");
  private static final Set<String> CODE_READERS =
      Set.of("term", "source-code", "source-system", "other-code", "other-system");
  private static final String QUANTITY = "ofType(Quantity)";

  /** A list's first element counts as the list. */
  static RulePath of(MappingRule rule) {
    ElementPath path = rule.path();
    return new RulePath(
        rule,
        path == null
            ? List.of()
            : path.segments().stream().filter(segment -> !segment.name().equals("first")).toList());
  }

  boolean is(String... texts) {
    return segments.size() == texts.length && endsWith(texts);
  }

  private boolean endsWith(String... texts) {
    int start = segments.size() - texts.length;
    return start >= 0
        && IntStream.range(0, texts.length)
            .allMatch(i -> segments.get(start + i).text().equals(texts[i]));
  }

  /** A path within a chosen component, as a rule for each component reaches it; else this one. */
  RulePath withinComponent() {
    boolean component =
        segments.size() > 2
            && segments.get(0).text().equals("component")
            && segments.get(1).name().equals("where");
    return component
        ? new RulePath(
            rule, Stream.concat(Stream.of(ElementPath.EACH), segments.stream().skip(2)).toList())
        : this;
  }

  /** This path as a route reaches it that has a row for each item of this list, or of none. */
  RulePath withinEach(String list) {
    if (segments.size() < 2 || !segments.get(0).text().equals(list)) {
      return this;
    }
    int item = segments.get(1).name().equals("where") ? 2 : 1;
    return new RulePath(
        rule, Stream.concat(Stream.of(ElementPath.EACH), segments.stream().skip(item)).toList());
  }

  /** The code that chooses the component which this path is in, as system#code, or "". */
  String componentCode() {
    boolean within = withinComponent().segments.size() < segments.size();
    String code = within ? StringUtils.substringBetween(segments.get(1).text(), "'") : null;
    return code == null || code.indexOf('#') < 0 ? "" : code;
  }

  private boolean isUnit() {
    return rule.convert().equals("unit")
        || endsWith(QUANTITY, "code")
        || endsWith(QUANTITY, "unit")
        || endsWith(QUANTITY, "system");
  }

  /**
   * Whether it is the value of an Observation or of a component, apart from its unit and
   * comparator.
   */
  boolean isResult() {
    List<ElementPath.Segment> path = withinComponent().segments;
    int value = path.size() < segments.size() ? 1 : 0;
    return (path.isEmpty() || (path.size() > value + 1 && path.get(value).text().equals("value")))
        && !isUnit()
        && !endsWith("comparator")
        && path.stream().noneMatch(segment -> segment.name().equals("extension"));
  }

  /** Whether this rule of a domain reads what a rule of a form writes. */
  boolean reads(RulePath written) {
    if (segments.isEmpty() || rule.column().isEmpty() || rule.direction() == Direction.TO_FHIR) {
      return false;
    }
    if (written.segments.isEmpty()) {
      return is("value") || is("value", QUANTITY);
    }
    String reader = rule.convert();
    String writer = written.rule.convert();
    boolean within = written.startsWith(this) && isPartOfValue(written.after(this));
    if (reader.equals("cdisc-unit") || written.isUnit()) {
      return within && reader.equals("cdisc-unit") && written.isUnit();
    }
    if ((reader.equals("term") && writer.equals("term"))
        || (reader.equals("listed-choice") && writer.equals("code"))) {
      return within && rule.codes().equals(written.rule.codes());
    }
    if (!within) {
      return startsWith(written)
          && (new RulePath(rule, after(written)).is("coding", "display") || picksChoiceOf(written));
    }
    boolean words =
        written.endsWith("text") || written.endsWith("display") || writer.equals("label");
    return !(words && CODE_READERS.contains(reader));
  }

  /** Whether this path goes on to the coding of one of the written rule's choices. */
  private boolean picksChoiceOf(RulePath written) {
    List<ElementPath.Segment> rest = after(written);
    return rest.size() == 2
        && rest.get(0).text().equals("coding")
        && written.rule.choices().stream()
            .anyMatch(choice -> rest.get(1).text().equals("where(code = '" + choice.code() + "')"));
  }

  /**
   * Whether this rule of a domain may read an element that holds what a rule of a form writes: a
   * coding with its display, or a part that the rule makes of the whole resource.
   */
  boolean touches(RulePath written) {
    if (segments.isEmpty() || rule.column().isEmpty() || rule.direction() == Direction.TO_FHIR) {
      return false;
    }
    return written.segments.isEmpty()
        ? segments.get(0).equals(ElementPath.EACH)
        : written.endsWith("display")
            && written.startsWith(this)
            && rule.convert().equals("term")
            && written.rule.row().get("path").contains("%" + rule.codes());
  }

  private boolean startsWith(RulePath other) {
    int length = other.segments.size();
    return length <= segments.size() && segments.subList(0, length).equals(other.segments);
  }

  private List<ElementPath.Segment> after(RulePath start) {
    return segments.subList(start.segments.size(), segments.size());
  }

  /** Whether these further segments stay within what a converter reads as one value. */
  private static boolean isPartOfValue(List<ElementPath.Segment> rest) {
    int start = !rest.isEmpty() && rest.get(0).name().equals("ofType") ? 1 : 0;
    return switch (rest.size() - start) {
      case 0 -> true;
      case 1 -> PARTS_OF_VALUE.contains(rest.get(start).text());
      default -> rest.get(start).text().equals("coding");
    };
  }
}
