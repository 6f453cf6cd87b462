package org.dm1bridge.cdisc.internal.define;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a define.xml declares, as far as reading and checking the data need it.
 *
 * @param standard the implementation guide's name as it is spelt there, or ""
 * @param version the guide's version, or ""
 * @param unresolved the OIDs that are referred to but not defined
 * @param dictionaries the version of each external dictionary that has one
 */
public record Define(
    String file,
    String title,
    String standard,
    String version,
    List<Group> datasets,
    List<String> unresolved,
    Map<String, String> dictionaries) {
  /** A dataset. One that {@code hasNoData} is declared but not submitted. */
  public record Group(
      String name,
      String label,
      String observationClass,
      boolean hasNoData,
      List<Item> variables,
      List<String> keys) {
    public @Nullable Item find(String variable) {
      return variables.stream()
          .filter(item -> item.name().equals(variable))
          .findFirst()
          .orElse(null);
    }
  }

  /**
   * A variable.
   *
   * @param length 0 if it has none
   * @param values those of its codelist; none if it has no list or an external one
   */
  public record Item(String name, String label, String dataType, int length, Set<String> values) {
    public boolean isNumber() {
      return dataType.equals("integer") || dataType.equals("float");
    }
  }

  public @Nullable Group find(String dataset) {
    return datasets.stream().filter(group -> group.name().equals(dataset)).findFirst().orElse(null);
  }
}
