package org.dm1bridge.core.tabular.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.TableLoader;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * All tables of a tabular target, and the rules that hold across them. Immutable.
 *
 * <p>A target's folder among the mappings has a file for each table, the files that these include
 * in {@code shared/}, and in {@code lookup/excluded.csv} the resources that never become a row.
 */
public final class TargetTables {

  private final Map<String, TargetTable> byName = new LinkedHashMap<>();
  private final BiFunction<String, Resource, @Nullable TargetTable> further;
  private final Map<String, List<Route>> routes;
  private final Exclusions exclusions;
  private final AbsenceCheck absence;

  /** Joins compiled tables. Between routes of one rank, that of the earlier table comes first. */
  public TargetTables(String folder, Terminology terminology, List<TargetTable> tables) {
    this(folder, terminology, tables, (name, resource) -> null);
  }

  /**
   * With further tables, which take back only the resources that were made from their rows.
   *
   * @param further gives the table of a name for such a resource, or null
   */
  public TargetTables(
      String folder,
      Terminology terminology,
      List<TargetTable> tables,
      BiFunction<String, Resource, @Nullable TargetTable> further) {
    this.further = further;
    absence = new AbsenceCheck(terminology);
    tables.forEach(table -> byName.put(table.name(), table));
    routes =
        tables.stream()
            .flatMap(table -> table.routes().stream())
            .sorted(Comparator.comparingInt(Route::rank))
            .collect(Collectors.groupingBy(route -> route.slot().type()));
    exclusions = new Exclusions(folder, terminology);
  }

  /** Compiles the tables of a target that adds no headers, columns or modes of its own. */
  public static TargetTables load(
      String folder, Terminology terminology, ConverterRegistry converters) {
    if (terminology.files().tables(folder).isEmpty()) {
      throw new BridgeException(
          "mappings-folder", "There are no mapping tables in " + folder + ".");
    }
    TableLoader loader = new TableLoader(terminology.files(), folder, TableRow::get);
    MappingTable.Dialect dialect =
        new MappingTable.Dialect(converters, TargetTable.HEADERS, name -> name);
    List<RouteMode> modes = List.of(RouteMode.Standard.values());
    Function<String, TargetTable> compiler =
        file -> {
          MappingTable mapping =
              MappingTable.compile(
                  MappingTable.nameOf(file), loader.rows(file), terminology, dialect);
          return new TargetTable(mapping, mapping.columns(), name -> name, modes);
        };
    return new TargetTables(
        folder, terminology, compileEach(folder, terminology.files(), compiler));
  }

  /**
   * Compiles each file of a folder, in the order of their names.
   *
   * @throws BridgeException that lists the mistakes of all files
   */
  public static <T> List<T> compileEach(
      String folder, MappingFiles files, Function<String, T> compiler) {
    TableMistakes mistakes = new TableMistakes();
    List<T> compiled = new ArrayList<>();
    for (String file : files.tables(folder)) {
      try {
        compiled.add(compiler.apply(file));
      } catch (BridgeException e) {
        // Line by line, since several tables may include the same faulty row.
        String.valueOf(e.getMessage()).lines().forEach(mistakes::add);
      }
    }
    mistakes.throwIfAny();
    return compiled;
  }

  public Collection<TargetTable> all() {
    return byName.values();
  }

  /** The routes of all tables for a resource type, by rank. */
  public List<Route> routes(String resourceType) {
    return routes.getOrDefault(resourceType, List.of());
  }

  /** The route by which a row of one of these tables became the resource, or null if none did. */
  @Nullable Route originOf(Resource resource) {
    RowOrigin origin = RowOrigin.of(resource);
    // A Patient has an origin for each form that describes it, and is no row of any.
    boolean isRow = origin != null && !(resource instanceof Patient && origin.isMapped());
    TargetTable table = origin != null && isRow ? tableOf(origin.domain(), resource) : null;
    if (origin != null && table != null) {
      for (Route route : table.routes()) {
        if (route.slot().name().equals(origin.tableSlot())
            && route.slot().type().equals(resource.fhirType())) {
          return route;
        }
      }
    }
    return null;
  }

  private @Nullable TargetTable tableOf(String name, Resource resource) {
    TargetTable table = byName.get(name);
    return table != null ? table : further.apply(name, resource);
  }

  /** Why a resource never becomes a row, as a refuted diagnosis does not; or null. */
  @Nullable String exclusion(Resource resource, PathScope scope) {
    if (absence.isStatement(resource, scope)) {
      return Unmapped.ABSENCE;
    }
    return exclusions.reasonFor(resource, scope);
  }

  /** Whether a resource's term holds a negation, so that its row must not say that it goes on. */
  public boolean isInDoubt(Resource resource, PathScope scope) {
    return absence.isInDoubt(resource, scope);
  }
}
