package org.dm1bridge.core.internal.consent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.core.internal.words.EnumCells;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;

/** The provision codes that name a policy and not data, from fhir/consent-policies.csv. */
final class PolicyTable {
  private static final String FILE = "fhir/consent-policies.csv";
  private static final int MOST_YEARS = 200;

  /** What a policy governs. */
  enum Role {
    /** Use of the data, while the provision's period includes today. */
    USE,
    /** Collection of data until the period's end. Earlier data passes with a warning. */
    COLLECTION,
    /** Collection of data within the period. Earlier data needs a retrospective permit. */
    COLLECTION_WINDOW,
    /** Data from before the period of collection. */
    RETROSPECTIVE
  }

  /**
   * One row.
   *
   * @param years how long a permit with no end lasts, or 0 for ever
   * @param resources the types of resource that the policy is limited to, if any
   */
  record Policy(Role role, PurposeScope purposes, int years, Set<String> resources) {}

  private final Map<String, List<Policy>> byCode;

  PolicyTable(Terminology terminology) {
    byCode = read(terminology.files().builtInRows(FILE), terminology.systems());
    byCode.putAll(read(terminology.files().ownRows(FILE), terminology.systems()));
  }

  /** The rows of a code. There are none if it names no known policy. */
  List<Policy> of(Coding coding) {
    return byCode.getOrDefault(coding.getSystem() + "|" + coding.getCode(), List.of());
  }

  /** The rows of the first of a concept's codings that has any. */
  List<Policy> of(CodeableConcept concept) {
    return concept.getCoding().stream()
        .map(this::of)
        .filter(rows -> !rows.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Map<String, List<Policy>> read(List<TableRow> rows, CodeSystems systems) {
    Map<String, List<Policy>> policies = new HashMap<>();
    for (TableRow row : rows) {
      if (row.get("code").isEmpty()) {
        throw row.mistake("code", "a policy needs its code.");
      }
      Role role = EnumCells.choose(row, "role", row.get("role"), Role.values());
      PurposeScope purposes =
          PurposeScope.of(
              ConsentTableCells.purposes(row, "permits"),
              ConsentTableCells.purposes(row, "denies"));
      Policy policy =
          new Policy(role, purposes, years(row), ConsentTableCells.resourceTypes(row, "resources"));
      String key = systems.urlIn(row, "system") + "|" + row.get("code");
      policies.computeIfAbsent(key, unused -> new ArrayList<>()).add(policy);
    }
    return policies;
  }

  private static int years(TableRow row) {
    String text = row.get("years");
    int years = NumberUtils.toInt(text, 0);
    if (!text.isEmpty() && (years < 1 || years > MOST_YEARS)) {
      throw row.mistake("years", "write a whole number of years, or nothing for no limit.");
    }
    return years;
  }
}
