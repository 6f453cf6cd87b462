package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Decides which of an Observation's components have a row, and in which domain. */
final class ComponentRows {
  private final DomainTables domains;
  private final TestCodeTable tests;
  private final BiFunction<Route, Resource, List<SdtmRow>> reader;

  ComponentRows(
      DomainTables domains,
      TestCodeTable tests,
      BiFunction<Route, Resource, List<SdtmRow>> reader) {
    this.domains = domains;
    this.tests = tests;
    this.reader = reader;
  }

  /**
   * The listed test that chooses an Observation's domain: its own, else its first listed
   * component's. A component that also belongs in a later one's domain leaves the choice to that,
   * as a heart rate does beside a QT interval.
   */
  @Nullable CdiscTest decidingTest(Observation observation) {
    CdiscTest test = tests.listed(observation.getCode());
    if (test != null || !observation.hasComponent()) {
      return test;
    }
    ObservationComponentComponent first = null;
    for (ObservationComponentComponent component : observation.getComponent()) {
      CdiscTest listed = tests.listed(component.getCode());
      if (listed != null && first == null) {
        first = component;
        test = listed;
      } else if (listed != null && first != null && !listed.domain().equals(domainOf(test))) {
        if (listed.domain().equals(domainOf(tests.listedIn(first.getCode(), listed.domain())))) {
          return listed;
        }
      }
    }
    return test;
  }

  private static String domainOf(@Nullable CdiscTest test) {
    return test == null ? "" : test.domain();
  }

  /**
   * The rows of an Observation, whose own comes first. A component has none if it qualifies that
   * row or its table sets _OMIT, and has it in another domain if it is listed there.
   */
  List<SdtmRow> place(Resource resource, List<SdtmRow> read) {
    if (read.size() < 2 || !(resource instanceof Observation observation)) {
      return read;
    }
    Set<Base> inOwnRow = sourcesOf(read.get(0));
    Map<String, List<SdtmRow>> elsewhere = new HashMap<>();
    List<SdtmRow> placed = new ArrayList<>(read.subList(0, 1));
    for (SdtmRow row : read.subList(1, read.size())) {
      ObservationComponentComponent component = componentOf(row, observation);
      if (component == null) {
        placed.add(row);
      } else if (!row.has("_OMIT") && !holdsAny(component, inOwnRow)) {
        String domain = domainOf(tests.listedIn(component.getCode(), row.domain().name()));
        List<SdtmRow> others =
            domain.isEmpty() || domain.equals(row.domain().name())
                ? List.of()
                : elsewhere.computeIfAbsent(domain, name -> rowsIn(name, observation));
        placed.add(
            others.stream()
                .filter(other -> component.equals(componentOf(other, observation)))
                .findFirst()
                .orElse(row));
      }
    }
    return placed;
  }

  /** The elements that a row was read from, or none if it has no result and so is not written. */
  private static Set<Base> sourcesOf(SdtmRow row) {
    if (!hasOutcome(row)) {
      return Set.of();
    }
    Set<Base> sources = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = row.nextFilled(0); i >= 0; i = row.nextFilled(i + 1)) {
      TargetCell cell = row.cell(i);
      if (cell != null && cell.source() != null) {
        sources.add(cell.source());
      }
    }
    return sources;
  }

  /** Whether a finding has a result, or the reason why it was not done or has none. */
  static boolean hasOutcome(SdtmRow row) {
    return row.has("--ORRES") || row.has("--REASND") || row.has("--NORES");
  }

  private static boolean holdsAny(Base element, Set<Base> sources) {
    if (sources.contains(element)) {
      return true;
    }
    return !sources.isEmpty()
        && !element.isPrimitive()
        && Elements.children(element).stream().anyMatch(child -> holdsAny(child, sources));
  }

  private static @Nullable ObservationComponentComponent componentOf(
      SdtmRow row, Observation observation) {
    TargetCell topic = row.cell("--TESTCD");
    for (ObservationComponentComponent component : observation.getComponent()) {
      if (topic != null && component.getCode().equals(topic.source())) {
        return component;
      }
    }
    return null;
  }

  /** The rows that all components would have in a domain. */
  private List<SdtmRow> rowsIn(String name, Observation observation) {
    Domain domain = domains.hasOwnTable(name) ? domains.named(name) : null;
    List<SdtmRow> rows = new ArrayList<>();
    for (Route route : domain == null ? List.<Route>of() : domain.table().routes()) {
      if (route.mode() == RouteMode.Standard.WITH
          && route.slot().type().equals(observation.fhirType())) {
        rows.addAll(reader.apply(route, observation));
      }
    }
    return rows;
  }
}
