package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One row of a field map.
 *
 * @param field a field's name, or the export column of one box of a checkbox
 * @param targets empty for an ordinary answer
 * @param unit of a result, dose or age; or which part of a date the field is; or ""
 * @param choices the term for each choice's code, in order. An empty term means that the choice
 *     says nothing for the target. A choice that is not listed has its label for a term.
 * @param fixed further variables of the field's row that always have one value, such as a specimen
 * @param line in the file, or 0 in a draft
 */
public record FieldMapping(
    String field,
    List<FieldTarget> targets,
    String unit,
    Map<String, String> choices,
    Map<String, String> fixed,
    Basis basis,
    String note,
    int line) {

  /** A row that fixes no further variable. */
  public FieldMapping(
      String field,
      List<FieldTarget> targets,
      String unit,
      Map<String, String> choices,
      Basis basis,
      String note,
      int line) {
    this(field, targets, unit, choices, Map.of(), basis, note, line);
  }

  public FieldMapping withNote(String text) {
    return new FieldMapping(field, targets, unit, choices, fixed, basis, text, line);
  }

  /** Who says so. */
  public enum Basis {
    /** The dictionary. */
    DECLARED,
    /** The draft. */
    SUGGESTED,
    /** A person, which is also what a blank means. */
    CONFIRMED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A row that leaves a field an ordinary answer. */
  public static FieldMapping blank(String field, String note) {
    return new FieldMapping(field, List.of(), "", Map.of(), Basis.CONFIRMED, note, 0);
  }

  /** Those of the targets that are SDTM variables or qualifiers. */
  public List<FieldTarget.Variable> variables() {
    return targets.stream()
        .filter(FieldTarget.Variable.class::isInstance)
        .map(FieldTarget.Variable.class::cast)
        .toList();
  }
}
