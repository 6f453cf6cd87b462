package org.dm1bridge.core.internal.report;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** The standard's labels of SDTM variables, so that the page need not show a bare LBBLFL. */
final class VariableLabels {
  private static final Supplier<Map<String, String>> LABELS =
      Suppliers.memoize(VariableLabels::load);

  private VariableLabels() {}

  /** Whether a name is that of an SDTM variable, which the user sees in the data. */
  static boolean isVariable(String name) {
    return name.chars().noneMatch(Character::isLowerCase);
  }

  /** The label, or "" for a name that the standard does not have. */
  static String of(String name) {
    return name.isEmpty() || !isVariable(name) ? "" : LABELS.get().getOrDefault(name, "");
  }

  private static Map<String, String> load() {
    Map<String, String> labels = new HashMap<>();
    for (TableRow row : new MappingFiles(null).builtInRows("cdisc/standard/variables.csv")) {
      labels.putIfAbsent(row.get("name"), row.get("label"));
    }
    return labels;
  }
}
