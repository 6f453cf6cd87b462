package org.dm1bridge.cdisc.internal.dataset;

import java.util.List;
import java.util.Map;

/**
 * What the source tells of a study's values that their datasets do not show.
 *
 * @param values by a name such as {@code QS}, {@code DM.AGE} or {@code QS.QSORRES.DIARYTOT}
 */
public record Provenance(
    Map<String, Values> values, List<Dictionary> dictionaries, CarriedValues carried) {
  public static final Provenance NONE = new Provenance(Map.of(), List.of(), CarriedValues.NONE);

  /**
   * How the values of a dataset, variable, test or qualifier came about.
   *
   * @param method how some or all of them were calculated, or ""
   * @param bySubject whether a subject, or someone for them, reported some
   * @param byStaff whether any others were collected
   * @param choices all that the form offers, in its order; none unless every value is one of them
   */
  public record Values(String method, boolean bySubject, boolean byStaff, List<Choice> choices) {
    public static final Values COLLECTED = new Values("", false, true, List.of());
  }

  /** An answer as it stands in --ORRES and in --STRESC, and what it means. */
  public record Choice(String result, String standard, String decode) {}

  /**
   * An external dictionary.
   *
   * @param variables those that it may fill, in whose names -- stands for any prefix
   * @param version as the source or the study file states it, or ""
   * @param named whether the source's codings or the study file name it
   * @param needsVersion whether its terms change so much that a missing version is a warning
   */
  public record Dictionary(
      String name,
      String href,
      List<String> variables,
      String version,
      boolean named,
      boolean needsVersion) {
    /** Whether a variable holds its terms. Unless it is named, only the standard can tell. */
    public boolean fills(Dataset dataset, Column column) {
      String generic = column.name().replaceFirst("^" + dataset.prefix(), "--");
      return column.format().equals(name)
          || (named && (variables.contains(column.name()) || variables.contains(generic)));
    }
  }

  public Values of(String name) {
    return values.getOrDefault(name, Values.COLLECTED);
  }
}
