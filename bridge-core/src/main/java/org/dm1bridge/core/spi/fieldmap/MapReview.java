package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * What a conversion would make of a field map, short of reading subjects. A name is a field's, or
 * the column of one box. It holds no patient data.
 *
 * @param forms each form's title by its name, in order
 * @param fields every field but the record id, without values
 * @param map the rows that can be applied
 * @param placed the fields that a mapping table places, so that the map has no say
 * @param guards how each name is protected, where it is
 * @param withheld why each withheld name counts as an identifier
 * @param mistakes by the line of the map's file
 */
public record MapReview(
    Map<String, String> forms,
    List<FormField> fields,
    FieldMap map,
    Set<String> placed,
    Map<Guard, Set<String>> guards,
    Map<String, String> withheld,
    Map<Integer, List<String>> mistakes,
    List<Finding> warnings) {

  /** A way in which a field is kept from leaving as it is, or keeps subjects from leaving. */
  public enum Guard {
    IDENTIFIER,
    OMITTED,
    /** A birth date, a part of one, or an age that is finer than a month. */
    BIRTH_DATE,
    /** An age, which loses its decimals. */
    AGE,
    CONSENT
  }

  public boolean has(String name, Guard guard) {
    return guards.getOrDefault(guard, Set.of()).contains(name);
  }
}
