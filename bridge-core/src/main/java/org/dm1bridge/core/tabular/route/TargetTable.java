package org.dm1bridge.core.tabular.route;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.NameIndex;
import org.dm1bridge.core.tabular.MappingTable;
import org.jspecify.annotations.Nullable;

/** One table of a tabular target: its columns, and the routes that lead into it. Immutable. */
public final class TargetTable {
  /** The headers that a target's table has beside those of any mapping table. */
  public static final List<String> HEADERS = List.of("include", "rank", "takes", "omit");

  private final MappingTable mapping;
  private final List<String> columns;
  private final NameIndex<Integer> indexes;
  private final List<Set<String>> omitted;
  private final List<Route> routes;

  /**
   * Compiles the routes of a mapping table.
   *
   * @param columns those of a row, in order. A target may add to the mapping's, or leave some out.
   * @param alias gives a second name by which a column is found, or else its own
   * @param modes the values that the takes column may have
   */
  public TargetTable(
      MappingTable mapping,
      List<String> columns,
      UnaryOperator<String> alias,
      List<RouteMode> modes) {
    this.mapping = mapping;
    this.columns = List.copyOf(columns);
    Map<String, Integer> byName = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      byName.put(columns.get(i), i);
      byName.put(alias.apply(columns.get(i)), i);
    }
    indexes = new NameIndex<>(byName);
    omitted = columns.stream().map(column -> omittedIn(mapping.rowsOf(column))).toList();
    routes =
        mapping.slots().stream()
            .map(slot -> Route.compile(this, slot, modes))
            .sorted(Comparator.comparingInt(Route::rank))
            .toList();
  }

  private static Set<String> omittedIn(List<TableRow> rows) {
    return rows.stream()
        .flatMap(row -> MappingTable.words(row.get("omit")).stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  public String name() {
    return mapping.name();
  }

  public MappingTable mapping() {
    return mapping;
  }

  public List<String> columns() {
    return columns;
  }

  /** The place in a row of the column with this name or alias, or -1. */
  public int indexOf(String column) {
    Integer index = indexes.get(column);
    return index == null ? -1 : index;
  }

  /** Whether a column is left blank for this value, as a status is for "final". */
  boolean omits(int column, String text) {
    Set<String> values = omitted.get(column);
    return !values.isEmpty() && values.contains(text);
  }

  /** Its routes, by rank. */
  public List<Route> routes() {
    return routes;
  }

  /** The route by which a row with these cells goes back into the hub, or null if none takes it. */
  public @Nullable Route routeBack(UnaryOperator<String> cells) {
    for (Route route : routes) {
      if (!route.isJoin() && route.slot().accepts(cells)) {
        return route;
      }
    }
    return null;
  }
}
