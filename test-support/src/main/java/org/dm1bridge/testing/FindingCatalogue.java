package org.dm1bridge.testing;

import java.util.List;
import java.util.Map;

/** The catalogue of finding codes, against which tests hold what the product reports. */
public final class FindingCatalogue {
  /** One code. Its severities include "refusal" if it can end a run. */
  public record Entry(String code, List<String> severities, String meaning, String remedy) {}

  private static final List<Entry> ENTRIES =
      new Output(Needs.project("bridge-core/src/main/resources/org/dm1bridge/core"))
          .rows("findings.csv").stream()
              .map(
                  row ->
                      new Entry(
                          row.getOrDefault("code", ""),
                          List.of(row.getOrDefault("severity", "").split(" ", -1)),
                          row.getOrDefault("meaning", ""),
                          row.getOrDefault("remedy", "")))
              .toList();

  private static final List<Map<String, String>> SDTM_RULES =
      new Output(Needs.project("mappings/cdisc/standard")).rows("rules.csv");

  private FindingCatalogue() {}

  public static List<Entry> entries() {
    return ENTRIES;
  }

  /** The rules of the SDTM checks, each of which is a code too. */
  public static List<Map<String, String>> sdtmRules() {
    return SDTM_RULES;
  }

  public static boolean lists(String code, String severity) {
    return ENTRIES.stream()
            .anyMatch(entry -> entry.code().equals(code) && entry.severities().contains(severity))
        || SDTM_RULES.stream().anyMatch(rule -> code.equals(rule.get("rule")));
  }
}
