package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a row is about.
 *
 * @param name the test's name or the term; "" where only a code is known
 * @param cells the variables that say so, such as LBTESTCD and LBTEST, or MHTERM and its code
 */
public record Topic(String name, Map<String, String> cells) {
  /** Equal for two spellings of one topic. */
  String key() {
    return name.isEmpty()
        ? new TreeMap<>(cells).toString()
        : name.toLowerCase(Locale.ROOT) + " " + loinc();
  }

  private String loinc() {
    return cells.entrySet().stream()
        .filter(cell -> cell.getKey().endsWith("LOINC"))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }
}
