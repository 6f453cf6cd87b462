package org.dm1bridge.core.tabular.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The resources that never become a row of a target, by its lookup/excluded.csv. Immutable. */
public final class Exclusions {
  private record Exclusion(ElementCondition where, String reason) {}

  private final Map<String, List<Exclusion>> byType = new HashMap<>();

  /** Reads the table in a target's folder of the mappings. */
  public Exclusions(String folder, Terminology terminology) {
    for (TableRow row : terminology.files().rows(folder + "/lookup/excluded.csv")) {
      String type = row.get("resource");
      try {
        ElementCondition where =
            PathParser.criterion(row.get("where"), ElementType.ofResource(type), null, terminology);
        byType
            .computeIfAbsent(type, key -> new ArrayList<>())
            .add(new Exclusion(where, row.get("reason")));
      } catch (BridgeException e) {
        throw row.mistake("where", String.valueOf(e.getMessage()));
      }
    }
  }

  /** Why a resource has no row, or null. */
  public @Nullable String reasonFor(Resource resource, PathScope scope) {
    for (Exclusion exclusion : byType.getOrDefault(resource.fhirType(), List.of())) {
      if (exclusion.where().test(resource, scope)) {
        return exclusion.reason();
      }
    }
    return null;
  }
}
