package org.dm1bridge.cdisc.internal.dataset;

import java.util.Map;
import java.util.Set;

/**
 * The values that were copied from SDTM input, of which none of our own methods may be stated.
 *
 * @param variables those that the input had, as in {@code DM.ARM}
 * @param datasets those with rows from the input
 * @param mixed those of them that have other rows too
 * @param declared what the input's define.xml says, by a name such as {@code DM.ARM} or {@code
 *     LB.LBORRES.GLUC}
 */
public record CarriedValues(
    Set<String> variables, Set<String> datasets, Set<String> mixed, Map<String, Lineage> declared) {
  public static final CarriedValues NONE = declaring(Map.of());

  /** In place of a test code: what holds for the values of all tests together. */
  public static final String ANY_TOPIC = "*";

  public static CarriedValues declaring(Map<String, Lineage> declared) {
    return new CarriedValues(Set.of(), Set.of(), Set.of(), declared);
  }

  /** What is declared of a variable, or of its values for a test or qualifier if that is not "". */
  public Lineage of(String variable, String topic) {
    Lineage whole = declared.getOrDefault(variable, Lineage.NONE);
    Lineage part =
        declared.getOrDefault(variable + "." + (topic.isEmpty() ? ANY_TOPIC : topic), Lineage.NONE);
    if (topic.isEmpty()) {
      return whole.origins().isEmpty()
          ? whole.and(new Lineage(part.origins(), part.method(), ""))
          : whole;
    }
    return part.origins().isEmpty()
        ? part.and(new Lineage(whole.origins(), whole.method(), ""))
        : part;
  }
}
