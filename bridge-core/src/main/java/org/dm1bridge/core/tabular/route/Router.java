package org.dm1bridge.core.tabular.route;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Gives each resource of one subject to a table, and reads its rows. The first of these that
 * applies decides:
 *
 * <ol>
 *   <li>A resource that was made from a row of this target goes back by the same route.
 *   <li>An excluded resource gets no row, and the ledger gets the reason.
 *   <li>A resource that matches a join route adds its cells to the row that it refers to.
 *   <li>Any other goes by the route with the lowest rank that takes it.
 * </ol>
 *
 * <p>A resource that is not excluded may also give a row by an "also" or "last" route.
 *
 * <p>A target without rules of its own calls {@link #route}. Any other overrides the protected
 * methods, and makes a router for each subject.
 */
public abstract class Router<R extends Row> {
  private final TargetTables tables;
  private final RoutedRows<R> rows;
  private final SubjectRecord record;
  private final PathScope scope;
  private final Map<List<String>, R> extraRows = new LinkedHashMap<>();

  /** How many resources would join a host, by the host and the slot of their route. */
  private final Multiset<List<Object>> joiners = HashMultiset.create();

  /** A router that adds to these rows. */
  protected Router(TargetTables tables, RoutedRows<R> rows) {
    this.tables = tables;
    this.rows = rows;
    record = rows.record();
    scope = new PathScope(record, null);
  }

  /** A subject's rows, by the tables alone. */
  public static RoutedRows<Row> route(TargetTables tables, SubjectRecord record, Study study) {
    RoutedRows<Row> rows = new RoutedRows<>(record, study);
    new Router<Row>(tables, rows) {
      @Override
      protected Row newRow(Route route, Resource resource, boolean imported) {
        return new Row(route.table(), resource);
      }
    }.run();
    return rows;
  }

  /** A blank row. With {@code imported}, the resource was made from a row of the route's table. */
  protected abstract R newRow(Route route, Resource resource, boolean imported);

  /** The routes that may take a resource, by rank. */
  protected List<Route> routesOf(Resource resource) {
    return tables.routes(resource.fhirType());
  }

  /** Which routes take a resource as their own. Routes of a target's own modes are judged here. */
  protected Predicate<Route> selector(Resource resource) {
    return route -> route.slot().matches(resource, record);
  }

  /** The rows that a route gives for a resource that it takes. */
  protected List<R> read(Route route, Resource resource) {
    return read(route, resource, false);
  }

  /** Whether the "with" routes of its table give more rows for what a route takes. */
  protected boolean takesParts(Route route) {
    return true;
  }

  /** Whether a resource has parts for "with" routes to read. */
  protected boolean hasParts(Resource resource) {
    return true;
  }

  /**
   * What each row of a route must meet, or else the next route gets the resource. Null if nothing.
   */
  protected @Nullable Predicate<R> requirement(Route route) {
    return null;
  }

  /** Adds the rows of a resource that a route has taken. */
  protected void keep(Resource resource, List<R> read) {
    read.forEach(rows::add);
  }

  /** Adds the row of a resource that came from one, unless there is a reason to exclude it. */
  protected void keepImported(R row, @Nullable String exclusion) {
    if (exclusion == null) {
      rows.add(row);
    } else {
      rows.explain(row.resource(), exclusion);
    }
  }

  /**
   * What an "also" or "last" row is about. It is left out if that is "" or is in its table already.
   */
  protected String termOf(R row) {
    return String.join("\t", row.texts()).strip();
  }

  /** The ISO 8601 date by which "also" and "last" rows are compared, or "". */
  protected String dateOf(R row) {
    return "";
  }

  /** Routes every resource of the subject. */
  public final void run() {
    List<Resource> joining = new ArrayList<>();
    for (Resource resource : record.resources()) {
      record.workOn(resource, () -> route(resource, joining));
    }
    joining.forEach(this::countJoins);
    joining.forEach(resource -> record.workOn(resource, () -> join(resource)));
    extraRows.values().forEach(this::addExtra);
  }

  private void route(Resource resource, List<Resource> joining) {
    List<Route> routes = routesOf(resource);
    Route origin = tables.originOf(resource);
    String exclusion = tables.exclusion(resource, scope);
    if (origin != null && !origin.isJoin()) {
      read(origin, resource, true).forEach(row -> keepImported(row, exclusion));
    } else if (exclusion != null) {
      rows.explain(resource, exclusion);
    } else if (hasHost(resource, routes)) {
      joining.add(resource);
    } else {
      take(resource, routes);
    }
    for (Route route : exclusion == null ? routes : List.<Route>of()) {
      if (givesExtra(route, resource) && !route.equals(origin)) {
        read(route, resource, false).forEach(row -> offerExtra(route, row));
      }
    }
  }

  /**
   * The routes that {@link #run} may choose for resources like an example, which has codes but no
   * values or references. A join is taken to find its row, and a route with a {@link #requirement}
   * both to keep the resource and to pass it on.
   */
  public final List<Route> possibleRoutes(Resource example) {
    List<Route> routes = tables.routes(example.fhirType());
    List<Route> found =
        new ArrayList<>(routes.stream().filter(route -> joins(route, example)).toList());
    Set<Route> own = new HashSet<>();
    if (found.isEmpty()) {
      offer(example, routes, route -> own.add(route) && requirement(route) == null);
    }
    for (Route route : routes) {
      if (own.contains(route)) {
        found.add(route);
        found.addAll(partRoutes(route));
      } else if (givesExtra(route, example)) {
        found.add(route);
      }
    }
    return found;
  }

  /** Offers a resource to the routes that take it, by rank, until one keeps it. */
  private void offer(Resource resource, List<Route> routes, Predicate<Route> keeps) {
    Predicate<Route> takes = selector(resource);
    for (Route route : routes) {
      boolean own = !route.isJoin() && !route.isExtra() && route.mode() != RouteMode.Standard.WITH;
      if (own && takes.test(route) && keeps.test(route)) {
        return;
      }
    }
  }

  /** Gives a resource that is neither excluded nor joined its own rows. */
  protected void take(Resource resource, List<Route> routes) {
    offer(
        resource,
        routes,
        route -> {
          List<R> read = read(route, resource);
          if (hasParts(resource)) {
            partRoutes(route).forEach(part -> read.addAll(read(part, resource, false)));
          }
          Predicate<R> requirement = requirement(route);
          boolean kept = requirement == null || read.stream().allMatch(requirement);
          if (kept) {
            keep(resource, read);
          }
          return kept;
        });
  }

  private List<Route> partRoutes(Route route) {
    return !takesParts(route)
        ? List.of()
        : route.table().routes().stream()
            .filter(
                part ->
                    part.mode() == RouteMode.Standard.WITH
                        && part.slot().type().equals(route.slot().type()))
            .toList();
  }

  private List<R> read(Route route, Resource resource, boolean imported) {
    List<R> read = new ArrayList<>(1);
    for (Map<String, TargetCell> cells : cellsOf(route, resource)) {
      R row = newRow(route, resource, imported);
      row.fillFrom(cells);
      read.add(row);
    }
    return read;
  }

  private List<Map<String, TargetCell>> cellsOf(Route route, Resource resource) {
    return route.slot().read(resource, record, rows.study(), ResourceSlot.Reading.SHARED, true);
  }

  private boolean joins(Route route, Resource resource) {
    return route.isJoin() && route.slot().matches(resource, record);
  }

  private boolean hasHost(Resource resource, List<Route> routes) {
    for (Route route : routes) {
      if (route.isJoin() && !hosts(route, resource).isEmpty() && joins(route, resource)) {
        return true;
      }
    }
    return false;
  }

  /** The resources that a join route's reference leads to. */
  private List<Resource> hosts(Route route, Resource resource) {
    ElementPath path = Objects.requireNonNull(Objects.requireNonNull(route.link()).path());
    List<Base> links = path.select(resource, scope);
    return links.isEmpty()
        ? List.of()
        : links.stream().map(scope::resolve).filter(Objects::nonNull).toList();
  }

  /**
   * A resource is excluded with its host. It gets a row of its own if a host has none, contradicts
   * it, or has several such resources, whose cells must not mix.
   */
  private void join(Resource resource) {
    List<Route> routes = routesOf(resource);
    boolean joined = false;
    boolean refused = false;
    String exclusion = null;
    for (Route route : routes) {
      for (Resource host : joins(route, resource) ? hosts(route, resource) : List.<Resource>of()) {
        R row = rows.of(host);
        exclusion = tables.exclusion(host, scope);
        if (row != null && row.table().equals(route.table())) {
          List<Map<String, TargetCell>> read = cellsOf(route, resource);
          if (joiners.count(List.of(host, route.slot())) == 1
              && read.stream().allMatch(cells -> agrees(cells, row))) {
            read.forEach(row::fillFrom);
            joined = true;
          } else {
            refused = true;
          }
        }
      }
    }
    if (!joined && !refused && exclusion != null) {
      rows.explain(resource, exclusion);
    } else if (!joined || refused) {
      take(resource, routes);
    }
  }

  private void countJoins(Resource resource) {
    for (Route route : routesOf(resource)) {
      if (joins(route, resource)) {
        hosts(route, resource).stream()
            .distinct()
            .forEach(host -> joiners.add(List.of(host, route.slot())));
      }
    }
  }

  private static boolean agrees(Map<String, TargetCell> cells, Row row) {
    return cells.entrySet().stream()
        .allMatch(
            cell ->
                !row.has(cell.getKey())
                    || row.get(cell.getKey()).equals(cell.getValue().text().strip()));
  }

  private boolean givesExtra(Route route, Resource resource) {
    return route.isExtra() && route.slot().matches(resource, record);
  }

  /**
   * Keeps the latest row of a "last" route; of "also" rows, each term's earliest that has a date.
   */
  private void offerExtra(Route route, R row) {
    boolean last = route.mode() == RouteMode.Standard.LAST;
    extraRows.merge(
        List.of(route.table().name(), last ? route.slot().name() : termOf(row)),
        row,
        (before, next) -> {
          int order = dateOf(next).compareTo(dateOf(before));
          boolean earlier = !dateOf(next).isEmpty() && (order < 0 || dateOf(before).isEmpty());
          return (last ? order >= 0 : earlier) ? next : before;
        });
  }

  private void addExtra(R row) {
    List<R> table = rows.in(row.table().name());
    String term = termOf(row);
    if (!term.isEmpty() && table.stream().map(this::termOf).noneMatch(term::equals)) {
      table.add(row);
    }
  }
}
