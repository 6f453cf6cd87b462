package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.Map;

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
}
