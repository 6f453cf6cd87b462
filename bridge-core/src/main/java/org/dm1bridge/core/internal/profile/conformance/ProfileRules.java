package org.dm1bridge.core.internal.profile.conformance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Resource;

/**
 * The profiles' rules that no placeholder can meet. Each row of fhir/rules.csv is a condition and
 * the finding that it gives.
 */
final class ProfileRules {
  private record Check(ElementCondition broken, ElementPath element, Finding finding) {}

  private final Map<String, List<Check>> checks = new HashMap<>();

  ProfileRules(Terminology terminology) {
    compile(terminology, "fhir/rules.csv", (row, root) -> add(row, root, terminology));
  }

  private void add(TableRow row, ElementType root, Terminology terminology) {
    Finding finding =
        row.get("severity").equals("error")
            ? Finding.error(row.get("code"), row.get("message"))
            : Finding.warning(row.get("code"), row.get("message"));
    Check check =
        new Check(
            PathParser.criterion(row.get("when"), root, null, terminology),
            PathParser.path(row.get("element"), root, null, terminology),
            finding.in(root.name() + "." + row.get("element")));
    checks.computeIfAbsent(root.name(), type -> new ArrayList<>()).add(check);
  }

  /** Gives each row of a conformance table with its resource type, and a mistake its line. */
  static void compile(
      Terminology terminology, String table, BiConsumer<TableRow, ElementType> add) {
    for (TableRow row : terminology.files().rows(table)) {
      try {
        add.accept(row, ElementType.ofResource(row.get("resource")));
      } catch (BridgeException e) {
        throw new BridgeException(
            "table-mistake", row.file() + ":" + row.line() + ": " + e.getMessage(), e);
      }
    }
  }

  void apply(Resource resource, PathScope scope) {
    for (Check check : checks.getOrDefault(resource.fhirType(), List.of())) {
      if (check.broken().test(resource, scope)) {
        List<Base> found = check.element().select(resource, scope);
        String code =
            !found.isEmpty()
                    && found.get(0) instanceof CodeableConcept concept
                    && concept.hasCoding()
                ? concept.getCodingFirstRep().getCode()
                : null;
        scope.record().report(check.finding().quoting(code), resource, null);
      }
    }
  }
}
