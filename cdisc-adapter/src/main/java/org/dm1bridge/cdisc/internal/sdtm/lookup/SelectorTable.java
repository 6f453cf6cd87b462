package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.MappingTable;
import org.jspecify.annotations.Nullable;

/**
 * Where the answer to a selector shows. Such a field has no element of its own: it chooses a
 * resource or a code system, which a variable then tells. Immutable.
 */
public final class SelectorTable {
  /**
   * A variable that has this value for this choice. Both are "" if each choice names a code system.
   */
  public record Place(String domain, String variable, String choice, String value) {}

  private final Map<String, List<Place>> byField = new HashMap<>();
  private final CodeSystems systems;

  public SelectorTable(Terminology terminology) {
    systems = terminology.systems();
    for (TableRow row : terminology.files().rows("cdisc/lookup/selectors.csv")) {
      for (String name : MappingTable.words(row.get("variables"))) {
        if (name.indexOf('.') < 0) {
          throw row.mistake("variables", "name each with its domain, as in CM.CMSOURCE.");
        }
        byField
            .computeIfAbsent(row.get("field"), field -> new ArrayList<>())
            .add(
                new Place(
                    StringUtils.substringBefore(name, '.'),
                    StringUtils.substringAfter(name, '.'),
                    row.get("choice"),
                    row.get("value")));
      }
    }
  }

  public List<Place> placesOf(String field) {
    return byField.getOrDefault(field, List.of());
  }

  /** The text by which a place shows a choice, or null if it does not. */
  public @Nullable String textOf(Place place, String choice) {
    if (place.choice().isEmpty()) {
      return systems.url(choice);
    }
    return place.choice().equals(choice) ? place.value() : null;
  }
}
