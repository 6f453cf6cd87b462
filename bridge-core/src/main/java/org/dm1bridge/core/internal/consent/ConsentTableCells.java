package org.dm1bridge.core.internal.consent;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.words.EnumCells;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.ResourceType;
import org.jspecify.annotations.Nullable;

/** Reads the cells of the consent tables. A mistake names the file, line and column. */
final class ConsentTableCells {
  private static final Set<String> RESOURCE_TYPES =
      Stream.of(ResourceType.values()).map(Enum::name).collect(Collectors.toUnmodifiableSet());

  private ConsentTableCells() {}

  static boolean isResourceType(@Nullable String name) {
    return name != null && RESOURCE_TYPES.contains(name);
  }

  static Set<Purpose> purposes(TableRow row, String column) {
    return words(row, column).stream()
        .map(word -> EnumCells.choose(row, column, word, Purpose.values()))
        .collect(Collectors.toUnmodifiableSet());
  }

  static Set<String> resourceTypes(TableRow row, String column) {
    List<String> types = words(row, column);
    for (String type : types) {
      if (!isResourceType(type)) {
        throw row.mistake(
            column,
            "FHIR R4 has no resource \"" + type + "\"." + Names.didYouMean(type, RESOURCE_TYPES));
      }
    }
    return Set.copyOf(types);
  }

  private static List<String> words(TableRow row, String column) {
    return row.get(column).isEmpty() ? List.of() : List.of(row.get(column).split("\\s+", -1));
  }
}
