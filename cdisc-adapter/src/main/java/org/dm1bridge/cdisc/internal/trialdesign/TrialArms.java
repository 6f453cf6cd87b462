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
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.finding.Finding;

/** Derives TA and TE from a design's arms, epochs and elements. */
final class TrialArms {
  /** An arm or an element, with its code and its description. */
  record Named(UsdmNode node, String code, String name) {
    boolean isCalled(String text) {
      return Stream.of(code, name, node.get("name"), node.get("label"))
          .anyMatch(text::equalsIgnoreCase);
    }
  }

  /** One element of an arm. Its order is TAETORD, from 1. */
  record Step(int order, Named element, UsdmNode epoch, UsdmNode cell) {
    /** Whether a path has the same element and epoch in this place. */
    boolean isIn(List<Step> path) {
      return path.size() >= order
          && path.get(order - 1).element.equals(element)
          && path.get(order - 1).epoch.equals(epoch);
    }
  }

  private static final Pattern IGNORED_IN_EPOCH = Pattern.compile("EPOCH|PERIOD|PHASE|[^A-Z0-9]");
  private final DesignReporter reporter;
  private final MainTimeline timeline;
  private final List<Named> arms;
  private final List<Named> elements;
  private final Map<String, String> epochNames = new HashMap<>();
  private final Map<Named, List<Step>> paths = new LinkedHashMap<>();

  TrialArms(UsdmNode design, MainTimeline timeline, DesignReporter reporter) {
    this.reporter = reporter;
    this.timeline = timeline;
    arms = assignNames(design.all("arms"), "ARMCD", 20, "ARM");
    elements = assignNames(design.all("elements"), "ETCD", 8, "ELEMENT");
    List<UsdmNode> epochs = UsdmNode.inLinkedOrder(design.all("epochs"));
    List<String> names =
        NameShortener.fit(epochs.stream().map(this::epochTerm).toList(), DesignReporter.TEXT_LIMIT);
    for (int i = 0; i < epochs.size(); i++) {
      epochNames.put(epochs.get(i).id(), names.get(i));
    }
    Map<String, List<UsdmNode>> cells =
        design.stream("studyCells")
            .collect(Collectors.groupingBy(cell -> cell.get("armId") + "\n" + cell.get("epochId")));
    Map<String, Named> byId = new HashMap<>();
    elements.forEach(element -> byId.putIfAbsent(element.node().id(), element));
    for (Named arm : arms) {
      List<Step> path = new ArrayList<>();
      for (UsdmNode epoch : epochs) {
        for (UsdmNode cell : cells.getOrDefault(arm.node().id() + "\n" + epoch.id(), List.of())) {
          cell.values("elementIds").stream()
              .map(byId::get)
              .filter(Objects::nonNull)
              .forEach(element -> path.add(new Step(path.size() + 1, element, epoch, cell)));
        }
      }
      paths.put(arm, path);
    }
  }

  private List<Named> assignNames(
      List<UsdmNode> nodes, String codeVariable, int limit, String nameVariable) {
    List<String> labels =
        nodes.stream().map(node -> reporter.ascii(node.text(), codeVariable)).toList();
    List<String> codes = NameShortener.fit(labels, limit);
    List<String> names =
        nodes.stream()
            .map(TrialArms::description)
            .map(text -> reporter.fit(text.text(), nameVariable, text))
            .toList();
    List<Named> named = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      UsdmNode node = nodes.get(i);
      String label = labels.get(i);
      String code = codes.get(i);
      String name = names.get(i);
      if (!code.equals(label)) {
        reporter.report(shortened(codeVariable, limit, label, code), node);
      }
      if (Collections.frequency(names, name) > 1) {
        String message =
            "SDTM wants one description for each code, and several have this one. Each got its label added.";
        reporter.report(
            Finding.warning("name-shared", message).in(nameVariable).quoting(name), node);
        boolean usable = label.length() <= 40 && Collections.frequency(labels, label) == 1;
        String suffix = " (" + (usable ? label : code) + ")";
        name = StringUtils.left(name, DesignReporter.TEXT_LIMIT - suffix.length()) + suffix;
      }
      named.add(new Named(node, code, name));
    }
    return named;
  }

  static Finding shortened(String variable, int limit, String name, String code) {
    String message =
        "SDTM wants a name of its own here, of at most " + limit + " characters, so one was made.";
    return Finding.warning("name-shortened", message).in(variable).quoting(name + " -> " + code);
  }

  private static UsdmNode description(UsdmNode node) {
    return node.firstOf("description", "label", "name");
  }

  /**
   * The epoch's label, spelt as in the EPOCH codelist if that has it. Its type would not do, since
   * many epochs share one.
   */
  private String epochTerm(UsdmNode epoch) {
    String label =
        reporter
            .fit(epoch.text(), "EPOCH", epoch.firstOf("label", "name"))
            .toUpperCase(Locale.ROOT);
    String key = IGNORED_IN_EPOCH.matcher(label).replaceAll("");
    return Codelists.get("EPOCH").terms().stream()
        .map(Codelist.Term::value)
        .filter(term -> IGNORED_IN_EPOCH.matcher(term).replaceAll("").equals(key))
        .findFirst()
        .orElse(label);
  }

  String epochName(String id) {
    return epochNames.getOrDefault(id, "");
  }

  List<Named> all() {
    return arms;
  }

  /** The steps of the arm with this code. Any other code gives those with which all arms begin. */
  List<Step> pathOf(String code) {
    List<List<Step>> own =
        arms.stream()
            .filter(arm -> arm.code().equals(code))
            .map(arm -> paths.getOrDefault(arm, List.of()))
            .toList();
    Collection<List<Step>> candidates = own.isEmpty() ? paths.values() : own;
    return candidates.stream().findFirst().orElse(List.of()).stream()
        .takeWhile(step -> candidates.stream().allMatch(step::isIn))
        .toList();
  }

  Dataset ta(String studyId) {
    DesignDatasetBuilder table = new DesignDatasetBuilder("TA", studyId, reporter);
    table.derived(
        "TAETORD",
        "The order of the protocol's epochs, and then of the elements within the arm's cell.");
    Map<String, List<UsdmNode>> exits = exitConditions();
    for (Named arm : paths.keySet()) {
      List<Step> path = paths.getOrDefault(arm, List.of());
      for (Step step : path) {
        boolean endsEpoch =
            step.order() == path.size() || !path.get(step.order()).epoch().equals(step.epoch());
        List<UsdmNode> conditions =
            endsEpoch ? exits.getOrDefault(step.epoch().id(), List.of()) : List.of();
        List<String> texts = conditions.stream().map(UsdmNode::text).distinct().toList();
        element(table.row(), step.element())
            .put("ARMCD", arm.code(), arm.node().firstOf("label", "name"))
            .put("ARM", arm.name(), description(arm.node()))
            .put("TAETORD", step.order(), step.cell())
            .put("EPOCH", epochName(step.epoch().id()), step.epoch().firstOf("label", "name"))
            .put("TATRANS", String.join("; ", texts), conditions.toArray(UsdmNode[]::new));
      }
    }
    return table.dataset();
  }

  /**
   * By epoch, the conditions under which a subject leaves it. A decision without an epoch belongs
   * to that of the instance before it.
   */
  private Map<String, List<UsdmNode>> exitConditions() {
    Map<String, String> epochs = new HashMap<>();
    String current = "";
    for (UsdmNode instance : timeline.instances()) {
      current = instance.has("epochId") ? instance.get("epochId") : current;
      epochs.put(instance.id(), current);
    }
    Map<String, List<UsdmNode>> exits = new HashMap<>();
    for (UsdmNode decision : timeline.instances()) {
      String epoch = epochs.getOrDefault(decision.id(), "");
      for (UsdmNode branch : decision.all("conditionAssignments")) {
        if (!epochs.getOrDefault(branch.get("conditionTargetId"), epoch).equals(epoch)) {
          exits.computeIfAbsent(epoch, key -> new ArrayList<>()).add(branch.one("condition"));
        }
      }
    }
    return exits;
  }

  Dataset te(String studyId) {
    DesignDatasetBuilder table = new DesignDatasetBuilder("TE", studyId, reporter);
    table.derived(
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
        .put("ETCD", element.code(), element.node().firstOf("label", "name"))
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
                  : timeline.daysBetween(step.epoch(), path.get(step.order()).epoch());
          lengths.add(days == null ? "" : "P" + days + "D");
        }
      }
    }
    return lengths.size() == 1 ? lengths.iterator().next() : "";
  }
}
