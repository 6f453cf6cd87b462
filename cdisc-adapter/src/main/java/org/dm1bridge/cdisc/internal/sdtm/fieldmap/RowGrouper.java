package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Decides which of one form's sources in one domain share a row. */
final class RowGrouper {
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  /**
   * The sources of one row.
   *
   * @param anchor the one that tells it from the other rows of its topic, or of a numbered set
   */
  record Group(VariableSource anchor, List<VariableSource> own, List<VariableSource> shared) {
    Group(VariableSource anchor) {
      this(anchor, new ArrayList<>(List.of(anchor)), new ArrayList<>());
    }

    boolean lacks(VariableSource source) {
      return Stream.concat(own.stream(), shared.stream())
          .noneMatch(one -> one.claim().name().equals(source.claim().name()));
    }

    int order() {
      return anchor.claim().order();
    }
  }

  private RowGrouper() {}

  /** The rows, in the dictionary's order. A source that belongs to no row is in none of them. */
  static List<Group> group(List<VariableSource> sources) {
    if (sources.get(0).claim().isDemographic()) {
      // Where two fields give one variable, the first that is filled in wins.
      return List.of(new Group(sources.get(0), sources, List.of()));
    }
    Map<String, List<VariableSource>> byTopic = by(sources, source -> source.claim().topicKey());
    List<VariableSource> open = Objects.requireNonNullElse(byTopic.remove(""), List.of());
    List<Group> fixed = new ArrayList<>();
    byTopic.values().forEach(own -> fixed.addAll(ofTopic(own)));
    List<Group> numbered = anchors(open).stream().map(Group::new).toList();
    List<Group> all =
        Stream.concat(fixed.stream(), numbered.stream())
            .sorted(Comparator.comparing(Group::order))
            .toList();
    List<VariableSource> companions = new ArrayList<>(open);
    numbered.forEach(group -> companions.remove(group.anchor()));
    for (List<VariableSource> rivals : by(companions, source -> source.claim().name()).values()) {
      List<VariableSource> left = new ArrayList<>(rivals);
      left.removeIf(source -> give(source, askedFor(source, all)));
      left.removeIf(source -> numbered.size() > 1 && give(source, sameNumber(source, numbered)));
      // A date for the urine goes to the urine's tests alone.
      for (VariableSource source : List.copyOf(left)) {
        String specimen = source.claim().fixed("SPEC");
        if (!specimen.isEmpty() && numbered.isEmpty() && left.remove(source)) {
          share(
              List.of(source),
              all.stream()
                  .filter(group -> group.anchor().claim().fixed("SPEC").equals(specimen))
                  .toList());
        }
      }
      Claim claim = rivals.get(0).claim();
      boolean ofOneRow = claim.isTopic() || claim.is("ORRES") || claim.is("OCCUR");
      if (RowTemplate.describesCollection(claim) || (numbered.isEmpty() && !ofOneRow)) {
        share(left, all);
      } else if (!numbered.isEmpty() || all.size() == 1) {
        pair(left, numbered.isEmpty() ? all : numbered);
      }
    }
    return all;
  }

  private static Map<String, List<VariableSource>> by(
      List<VariableSource> sources, Function<VariableSource, String> key) {
    return sources.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  /** The fields that name a test or term. Where none does, a coded term stands in. */
  private static List<VariableSource> anchors(List<VariableSource> open) {
    List<VariableSource> topics = open.stream().filter(source -> source.claim().isTopic()).toList();
    return topics.isEmpty()
        ? open.stream().filter(source -> source.claim().is("DECOD")).toList()
        : by(topics, source -> source.claim().name()).values().iterator().next();
  }

  /**
   * One row, or as many as there are fields for one variable. What only one field gives serves all.
   */
  private static List<Group> ofTopic(List<VariableSource> sources) {
    Collection<List<VariableSource>> byVariable =
        by(sources, source -> source.claim().name()).values();
    List<VariableSource> anchors =
        Collections.max(
            byVariable,
            Comparator.comparing((List<VariableSource> rivals) -> rivals.size())
                .thenComparing(
                    rivals ->
                        rivals.get(0).claim().isTopic()
                            || rivals.get(0).claim().is("ORRES")
                            || rivals.get(0).claim().is("OCCUR")));
    List<Group> groups = anchors.stream().map(Group::new).toList();
    for (List<VariableSource> rivals : byVariable) {
      List<VariableSource> left = new ArrayList<>(rivals.equals(anchors) ? List.of() : rivals);
      if (groups.size() > 1) {
        left.removeIf(
            source ->
                give(source, askedFor(source, groups))
                    || give(source, sameNumber(source, groups))
                    || give(source, namedAfter(source, groups)));
      }
      boolean forAll =
          groups.size() > 1 && rivals.size() == 1 && servesAll(rivals.get(0).claim(), groups);
      if (forAll) {
        share(left, groups);
      } else {
        pair(left, groups);
      }
    }
    return groups;
  }

  /**
   * Trials share a field that stands before or after them all. A urine test is no trial of the
   * blood's.
   */
  private static boolean servesAll(Claim claim, List<Group> groups) {
    boolean between =
        claim.order() > groups.get(0).order()
            && claim.order() < groups.get(groups.size() - 1).order();
    long kinds =
        groups.stream()
            .map(group -> group.anchor().claim())
            .map(
                anchor -> List.of(anchor.row().unit(), anchor.fixed("SPEC"), anchor.fixed("ROUTE")))
            .distinct()
            .count();
    return !claim.is("ORRES") && !between && kinds == 1 && claim.row().fixed().isEmpty();
  }

  /**
   * The row whose field's name starts this one's, as creat does creat_unit, or that fixes the same.
   */
  private static List<Group> namedAfter(VariableSource source, List<Group> groups) {
    Claim claim = source.claim();
    List<Group> alike =
        groups.stream()
            .filter(
                group ->
                    !claim.row().fixed().isEmpty()
                        && group.anchor().claim().row().fixed().equals(claim.row().fixed()))
            .toList();
    return alike.size() == 1
        ? alike
        : groups.stream()
            .filter(
                group ->
                    claim.field().name().startsWith(group.anchor().claim().field().name() + "_"))
            .max(Comparator.comparing(group -> group.anchor().claim().field().name().length()))
            .stream()
            .toList();
  }

  /** Gives a source to a row, if just one was found and that has no such variable yet. */
  private static boolean give(VariableSource source, List<Group> found) {
    return found.size() == 1 && found.get(0).lacks(source) && found.get(0).own().add(source);
  }

  /** The rows whose answer makes a field appear. */
  private static List<Group> askedFor(VariableSource source, List<Group> groups) {
    return groups.stream()
        .filter(
            group -> {
              Claim anchor = group.anchor().claim();
              List<String> codes = source.claim().codesAskedOf(anchor.field());
              return anchor.box().isEmpty() ? !codes.isEmpty() : codes.contains(anchor.box());
            })
        .toList();
  }

  private static List<Group> sameNumber(VariableSource source, List<Group> groups) {
    List<String> numbers = numbersIn(source);
    return groups.stream()
        .filter(group -> !numbers.isEmpty() && numbersIn(group.anchor()).equals(numbers))
        .toList();
  }

  private static List<String> numbersIn(VariableSource source) {
    return NUMBER
        .matcher(source.claim().field().name())
        .results()
        .map(number -> StringUtils.stripStart(number.group(), "0"))
        .toList();
  }

  /** One to one if they are as many; else each to the nearest row above it. */
  private static void pair(List<VariableSource> sources, List<Group> groups) {
    List<Group> free =
        groups.stream().filter(group -> !sources.isEmpty() && group.lacks(sources.get(0))).toList();
    for (int i = 0; i < sources.size(); i++) {
      VariableSource source = sources.get(i);
      boolean inTurn = free.size() == sources.size() && (free.size() > 1 || groups.size() == 1);
      give(
          source,
          List.of(
              inTurn
                  ? free.get(i)
                  : groups.stream()
                      .filter(group -> group.order() <= source.claim().order())
                      .reduce((first, second) -> second)
                      .orElse(groups.get(0))));
    }
  }

  /**
   * Each row gets the nearest source above it, or the nearest below where the form has them in that
   * order.
   */
  private static void share(List<VariableSource> sources, List<Group> groups) {
    if (sources.isEmpty() || groups.isEmpty()) {
      return;
    }
    VariableSource last = sources.get(sources.size() - 1);
    boolean below =
        sources.get(0).claim().order() > groups.get(0).order()
            && last.claim().order() > groups.get(groups.size() - 1).order();
    for (Group group : groups) {
      VariableSource nearest =
          below
              ? sources.stream()
                  .filter(source -> source.claim().order() > group.order())
                  .findFirst()
                  .orElse(last)
              : sources.stream()
                  .filter(source -> source.claim().order() < group.order())
                  .reduce((first, second) -> second)
                  .orElse(sources.size() == 1 ? last : null);
      if (nearest != null && group.lacks(nearest)) {
        group.shared().add(nearest);
      }
    }
  }
}
