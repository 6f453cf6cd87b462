package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What one or more cells say for a variable.
 *
 * @param text the variable's value
 * @param further what follows for other variables, such as the code of a term
 */
record Term(String text, Map<String, String> further) {
  static Term of(String text) {
    return new Term(text, Map.of());
  }

  /** Whether a row has this value in a variable, and all that follows from it in any order. */
  boolean isIn(UnaryOperator<String> row, String variable) {
    return (text.equals(row.apply(variable)) || (text.isEmpty() && !further.isEmpty()))
        && further.keySet().stream().map(row).toList().containsAll(further.values());
  }
}
