package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.sdtm.convert.SdtmConverters;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.tabular.MappingTable;
import org.jspecify.annotations.Nullable;

/**
 * The qualifiers that hold the codes of a domain's coded columns, as MHSITECD does for MHSITE.
 * While a row is worked on, such a column has its label and codes in one cell, as in {@code Left
 * hand [SNOMED:85151006]}. They are parted for writing, and joined on reading. Immutable.
 */
public final class CodeQualifiers {
  private static final Set<String> CONVERTERS = Set.of("concept", "choice");
  private static final int STEM = 6;

  /** A cell's label, and its codes with spaces between them, or "". */
  public record Parts(String label, String codes) {}

  private final Map<String, Column> byVariable = new LinkedHashMap<>();
  private final CodeSystems systems;

  CodeQualifiers(
      List<Variable> variables, Set<String> standard, MappingTable mapping, CodeSystems systems) {
    this.systems = systems;
    Set<String> taken = new HashSet<>(standard);
    variables.forEach(variable -> taken.add(variable.name()));
    for (Variable variable : variables) {
      if (!variable.isWorking()
          && mapping.rowsOf(variable.name()).stream()
              .anyMatch(row -> CONVERTERS.contains(row.get("convert")))) {
        String label = StringUtils.left("Code of " + variable.column().label(), 40).strip();
        byVariable.put(
            variable.name(),
            Column.of(freeName(variable.name(), taken), label, Column.Type.TEXT)
                .withFhirPaths(variable.column().fhirPaths()));
      }
    }
  }

  /** Six characters of the name and CD. A final digit is kept, so MHMODIF2 has MHMOD2CD. */
  private static String freeName(String variable, Set<String> taken) {
    char last = variable.charAt(variable.length() - 1);
    String shorter = StringUtils.left(variable, STEM - 1);
    String stem =
        variable.length() > STEM && Character.isDigit(last)
            ? shorter + last
            : StringUtils.left(variable, STEM);
    for (int number = 2; !taken.add(stem + "CD"); number++) {
      stem = StringUtils.left(variable, STEM - Integer.toString(number).length()) + number;
    }
    return stem + "CD";
  }

  /** Each coded column's qualifier, by the column's name. */
  public Map<String, Column> all() {
    return Collections.unmodifiableMap(byVariable);
  }

  /** The qualifier for a column's codes, or null if it is not coded. */
  public @Nullable Column of(String variable) {
    return byVariable.get(variable);
  }

  /** Takes the codes off the end of a cell. Brackets that hold no code belong to the label. */
  public Parts split(String cell) {
    List<String> codes = new ArrayList<>();
    String label = cell;
    for (int open = label.lastIndexOf(" ["); open > 0; open = label.lastIndexOf(" [")) {
      String code = label.endsWith("]") ? label.substring(open + 2, label.length() - 1) : "";
      if (!SdtmConverters.isCode(code, systems)) {
        break;
      }
      codes.add(0, code);
      label = label.substring(0, open);
    }
    return new Parts(label, String.join(" ", codes));
  }

  /** The reverse of {@link #split}, or null if these are not codes. */
  public @Nullable String join(String label, String codes) {
    List<String> each = List.of(codes.split(" ", -1));
    return each.stream().allMatch(code -> SdtmConverters.isCode(code, systems))
        ? label + each.stream().collect(Collectors.joining("] [", " [", "]"))
        : null;
  }
}
