package org.dm1bridge.app.service.mappings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.jspecify.annotations.Nullable;

/** Lists the {@link Crosswalk} by field, with each field's label and elements. */
final class MappingReference {
  private MappingReference() {}

  /** Every REDCap field in the dictionary's order, and then the variables that none reaches. */
  static List<Crossing> of(@Nullable Path mappings) {
    Terminology terminology = new Terminology(new MappingFiles(mappings));
    Crosswalk crosswalk = Crosswalk.of(terminology);
    Map<String, List<Crosswalk.Link>> byField =
        crosswalk.links().stream().collect(Collectors.groupingBy(Crosswalk.Link::field));
    FormTables forms = new FormTables(terminology);
    List<Crossing> lines = new ArrayList<>();
    for (String form : forms.forms()) {
      for (Field field : forms.fields(form)) {
        List<Crosswalk.Link> links = byField.getOrDefault(field.name(), List.of());
        List<String> sure = variables(links, Crosswalk.Way.FILLS);
        List<String> possible =
            variables(links, Crosswalk.Way.MAY_FILL).stream()
                .filter(name -> !sure.contains(name))
                .toList();
        lines.add(
            new Crossing(
                form,
                field.name(),
                field.plainLabel(),
                elements(field, forms.table(form)),
                sure,
                possible));
      }
    }
    unreached(crosswalk)
        .forEach(
            (element, names) ->
                lines.add(
                    new Crossing("", "", "", List.of(element), List.copyOf(names), List.of())));
    return lines;
  }

  private static List<String> variables(List<Crosswalk.Link> links, Crosswalk.Way way) {
    return links.stream()
        .filter(link -> link.way() == way)
        .map(Crosswalk.Link::variable)
        .sorted()
        .toList();
  }

  private static List<String> elements(Field field, MappingTable table) {
    return table.slots().stream()
        .flatMap(
            slot ->
                slot.rules().stream()
                    .filter(rule -> rule.column().equals(field.name()) && rule.path() != null)
                    .map(rule -> slot.type() + "." + rule.path()))
        .filter(element -> !element.matches("\\w+\\.%.*"))
        .map(element -> element.replace(".$this", ""))
        .distinct()
        .toList();
  }

  /** By the elements that they are read from. */
  private static Map<String, Set<String>> unreached(Crosswalk crosswalk) {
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
          variable
              .column()
              .fhirPaths()
              .forEach(
                  element ->
                      byElement.computeIfAbsent(element, unused -> new TreeSet<>()).add(name));
        }
      }
    }
    return byElement;
  }
}
