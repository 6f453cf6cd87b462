package org.dm1bridge.cdisc;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.terminology.Terminology;

/** Which SDTM variables each REDCap field reaches, by the tables and routes of a conversion. */
public final class SdtmCrosswalk {
  private final Crosswalk crosswalk;

  /**
   * Compiles the tables.
   *
   * @throws BridgeException if a domain's table has a mistake
   */
  public SdtmCrosswalk(Terminology terminology) {
    crosswalk = Crosswalk.of(terminology);
  }

  /** The variables that a field is known to fill, as in {@code LB.LBORRES}, sorted. */
  public List<String> variables(String field) {
    return linked(field, Crosswalk.Way.FILLS).toList();
  }

  /** The further variables that it may fill, depending on a record's code and dates, sorted. */
  public List<String> candidates(String field) {
    List<String> sure = variables(field);
    return linked(field, Crosswalk.Way.MAY_FILL).filter(name -> !sure.contains(name)).toList();
  }

  private Stream<String> linked(String field, Crosswalk.Way way) {
    return crosswalk.links().stream()
        .filter(link -> link.way() == way && link.field().equals(field))
        .map(Crosswalk.Link::variable)
        .sorted();
  }

  /** The variables that no field fills, by the FHIR element that they are read from, sorted. */
  public Map<String, Set<String>> unreached() {
    Set<String> reached =
        crosswalk.links().stream()
            .filter(link -> link.way() != Crosswalk.Way.IMPLIES)
            .map(Crosswalk.Link::variable)
            .collect(Collectors.toSet());
    Map<String, Set<String>> byElement = new TreeMap<>();
    for (Domain domain : crosswalk.domains().all()) {
      for (Variable variable : domain.variables()) {
        String name = Crosswalk.nameOf(domain, variable);
        if (!variable.isWorking() && !reached.contains(name)) {
          for (String element : variable.column().fhirPaths()) {
            byElement.computeIfAbsent(element, key -> new TreeSet<>()).add(name);
          }
        }
      }
    }
    return byElement;
  }
}
