package org.dm1bridge.cdisc.internal.dataset;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * What a define.xml says of where a variable's values come from.
 *
 * @param method how they were derived, or ""
 * @param comment or ""
 */
public record Lineage(List<Origin> origins, String method, String comment) {
  public static final Lineage NONE = new Lineage(List.of(), "", "");

  /** A def:Origin. Only a predecessor has a description, which names it, and it has no source. */
  public record Origin(String type, String source, String description) {
    public static final Origin SUBJECT = new Origin("Collected", "Subject", "");
    public static final Origin INVESTIGATOR = new Origin("Collected", "Investigator", "");
    public static final String PREDECESSOR = "Predecessor";

    public static Origin bySponsor(Column.Origin type) {
      return new Origin(
          StringUtils.capitalize(type.name().toLowerCase(Locale.ROOT)), "Sponsor", "");
    }

    /** That of values which were copied from a variable of SDTM input, such as DM.ARM. */
    public static Origin copyOf(String variable) {
      return new Origin(PREDECESSOR, "", variable + " of the source dataset");
    }

    public boolean isCollected() {
      return type.equals(SUBJECT.type);
    }

    public boolean isDerived() {
      return type.equals("Derived");
    }

    public boolean isSubject() {
      return equals(SUBJECT);
    }
  }

  public Lineage {
    origins = List.copyOf(origins);
  }

  /** What holds for the values of both. */
  public Lineage and(Lineage other) {
    return new Lineage(
        Stream.concat(origins.stream(), other.origins.stream()).distinct().toList(),
        joined(method, other.method),
        joined(comment, other.comment));
  }

  private static String joined(String first, String second) {
    return first.contains(second) ? first : first.isEmpty() ? second : first + "\n" + second;
  }
}
