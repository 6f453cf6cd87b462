package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.finding.Finding;

/** The arms, epochs and elements of a design under their SDTM names: TA and TE. */
final class TrialArms {
  /** An arm or an element, with its code and its description. */
  record Named(UsdmNode node, String code, String name) {}

  /** One element of an arm, at its place from 1. */
  record Step(int order, Named element, UsdmNode epoch, UsdmNode cell) {}

  private static final Pattern NOT_THE_NAME = Pattern.compile("EPOCH|PERIOD|PHASE|[^A-Z0-9]");
  private final DesignReporter notes;
  private final MainTimeline schedule;
  private final List<Named> arms;
  private final List<Named> elements;
  private final Map<String, String> epochNames = new HashMap<>();
  private final Map<Named, List<Step>> paths = new LinkedHashMap<>();

  TrialArms(UsdmNode design, MainTimeline schedule, DesignReporter notes) {
    this.notes = notes;
    this.schedule = schedule;
    arms = name(design.all("arms"), "ARMCD", 20, "ARM");
    elements = name(design.all("elements"), "ETCD", 8, "ELEMENT");
    List<UsdmNode> epochs = UsdmNode.chained(design.all("epochs"));
    List<String> names =
        NameShortener.fit(epochs.stream().map(this::nameOf).toList(), DesignReporter.TEXT_LIMIT);
    for (int i = 0; i < epochs.size(); i++) {
      epochNames.put(epochs.get(i).id(), names.get(i));
    }
    Map<String, List<UsdmNode>> cells =
        design.all("studyCells").stream()
            .collect(Collectors.groupingBy(cell -> cell.get("armId") + "\n" + cell.get("epochId")));
    Map<String, Named> byId =
        elements.stream()
            .collect(Collectors.toMap(one -> one.node().id(), one -> one, (one, other) -> one));
    for (Named arm : arms) {
      List<Step> path = new ArrayList<>();
      for (UsdmNode epoch : epochs) {
        for (UsdmNode cell : cells.getOrDefault(arm.node().id() + "\n" + epoch.id(), List.of())) {
          cell.all("elementIds").stream()
              .map(id -> byId.get(id.value()))
              .filter(Objects::nonNull)
              .forEach(element -> path.add(new Step(path.size() + 1, element, epoch, cell)));
        }
      }
      paths.put(arm, path);
    }
  }

  private List<Named> name(
      List<UsdmNode> nodes, String codeVariable, int limit, String nameVariable) {
    List<String> labels =
        nodes.stream().map(node -> notes.ascii(node.text(), codeVariable)).toList();
    List<String> codes = NameShortener.fit(labels, limit);
    List<String> names =
        nodes.stream()
            .map(node -> notes.fit(description(node).text(), nameVariable, description(node)))
            .toList();
    List<Named> named = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      String name = names.get(i);
      if (!codes.get(i).equals(labels.get(i))) {
        notes.report(shortened(codeVariable, limit, labels.get(i), codes.get(i)), nodes.get(i));
      }
      if (Collections.frequency(names, name) > 1) {
        notes.report(
            Finding.warning(
                    "name-shared",
                    "SDTM wants one description for each code, and several have this one. Each got its label added.")
                .in(nameVariable)
                .quoting(name),
            nodes.get(i));
        String label =
            " ("
                + (labels.get(i).length() <= 40 && Collections.frequency(labels, labels.get(i)) == 1
                    ? labels.get(i)
                    : codes.get(i))
                + ")";
        name =
            name.substring(0, Math.min(name.length(), DesignReporter.TEXT_LIMIT - label.length()))
                + label;
      }
      named.add(new Named(nodes.get(i), codes.get(i), name));
    }
    return named;
  }

  static Finding shortened(String variable, int limit, String name, String code) {
    return Finding.warning(
            "name-shortened",
            "SDTM wants a name of its own here, of at most "
                + limit
                + " characters, so one was made.")
        .in(variable)
        .quoting(name + " -> " + code);
  }

  private static UsdmNode description(UsdmNode node) {
    return node.first("description", "label", "name");
  }

  /**
   * The label, as controlled terminology spells it if it has it. The type is no substitute: many
   * epochs share one.
   */
  private String nameOf(UsdmNode epoch) {
    String label =
        notes.fit(epoch.text(), "EPOCH", epoch.first("label", "name")).toUpperCase(Locale.ROOT);
    String key = NOT_THE_NAME.matcher(label).replaceAll("");
    return Codelists.get("EPOCH").terms().stream()
        .map(Codelist.Term::value)
        .filter(term -> NOT_THE_NAME.matcher(term).replaceAll("").equals(key))
        .findFirst()
        .orElse(label);
  }

  String epochName(String id) {
    return epochNames.getOrDefault(id, "");
  }

  List<Named> all() {
    return arms;
  }

  /**
   * The elements of the arm with this code; for any other code, those with which all arms begin.
   */
  List<Step> pathOf(String code) {
    List<List<Step>> own =
        arms.stream()
            .filter(arm -> arm.code().equals(code))
            .map(arm -> paths.getOrDefault(arm, List.of()))
            .toList();
    Collection<List<Step>> candidates = own.isEmpty() ? paths.values() : own;
    return candidates.stream().findFirst().orElse(List.of()).stream()
        .takeWhile(
            step ->
                candidates.stream()
                    .allMatch(
                        path ->
                            path.size() >= step.order()
                                && path.get(step.order() - 1).element().equals(step.element())
                                && path.get(step.order() - 1).epoch().equals(step.epoch())))
        .toList();
  }

  Dataset ta(String studyId) {
    DesignDatasetBuilder table =
        new DesignDatasetBuilder("TA", studyId, notes)
            .derived(
                "TAETORD",
                "The order of the protocol's epochs, and then of the elements within the arm's cell.");
    Map<String, List<UsdmNode>> exits = exits();
    paths.forEach(
        (arm, path) -> {
          for (Step step : path) {
            boolean last =
                step.order() == path.size() || !path.get(step.order()).epoch().equals(step.epoch());
            List<UsdmNode> conditions =
                last ? exits.getOrDefault(step.epoch().id(), List.of()) : List.of();
            element(table.row(), step.element())
                .put("ARMCD", arm.code(), arm.node().first("label", "name"))
                .put("ARM", arm.name(), description(arm.node()))
                .put("TAETORD", step.order(), step.cell())
                .put("EPOCH", epochName(step.epoch().id()), step.epoch().first("label", "name"))
                .put(
                    "TATRANS",
                    conditions.stream()
                        .map(UsdmNode::text)
                        .distinct()
                        .collect(Collectors.joining("; ")),
                    conditions.toArray(UsdmNode[]::new));
          }
        });
    return table.dataset();
  }

  /**
   * For each epoch, the conditions under which a subject leaves it. A decision without an epoch
   * lies in that of the step before.
   */
  private Map<String, List<UsdmNode>> exits() {
    Map<String, String> epochs = new HashMap<>();
    String current = "";
    for (UsdmNode instance : schedule.instances()) {
      current = instance.has("epochId") ? instance.get("epochId") : current;
      epochs.put(instance.id(), current);
    }
    Map<String, List<UsdmNode>> exits = new HashMap<>();
    for (UsdmNode decision : schedule.instances()) {
      String epoch = epochs.getOrDefault(decision.id(), "");
      decision.all("conditionAssignments").stream()
          .filter(one -> !epochs.getOrDefault(one.get("conditionTargetId"), epoch).equals(epoch))
          .forEach(
              one ->
                  exits.computeIfAbsent(epoch, key -> new ArrayList<>()).add(one.one("condition")));
    }
    return exits;
  }

  Dataset te(String studyId) {
    DesignDatasetBuilder table =
        new DesignDatasetBuilder("TE", studyId, notes)
            .derived(
                "TEDUR",
                "The days from the planned start of the element's epoch to that of the next, where the element fills its epoch and has one length in all arms.");
    for (Named element : elements) {
      element(table.row(), element)
          .put("TESTRL", element.node().one("transitionStartRule").one("text"))
          .put("TEENRL", element.node().one("transitionEndRule").one("text"))
          .put("TEDUR", duration(element));
    }
    return table.dataset();
  }

  private static DesignDatasetBuilder element(DesignDatasetBuilder table, Named element) {
    return table
        .put("ETCD", element.code(), element.node().first("label", "name"))
        .put("ELEMENT", element.name(), description(element.node()));
  }

  private String duration(Named element) {
    Set<String> lengths = new HashSet<>();
    for (List<Step> path : paths.values()) {
      for (Step step : path) {
        if (step.element().equals(element)) {
          Long days =
              step.order() == path.size() || step.cell().all("elementIds").size() > 1
                  ? null
                  : schedule.daysBetween(step.epoch(), path.get(step.order()).epoch());
          lengths.add(days == null ? "" : "P" + days + "D");
        }
      }
    }
    return lengths.size() == 1 ? lengths.iterator().next() : "";
  }
}
