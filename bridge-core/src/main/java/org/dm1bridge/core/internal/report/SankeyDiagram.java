package org.dm1bridge.core.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.jspecify.annotations.Nullable;

/**
 * The geometry of the Sankey diagram of where values went: forms on the left, datasets on the
 * right, and between them a band for each fate, as wide as its values are many.
 */
record SankeyDiagram(double height, List<Node> sources, List<Node> targets, List<Band> bands) {
  private static final int MOST_NODES = 20;
  private static final int LONGEST_LABEL = 34;

  private static final double HEIGHT_OF_ALL_VALUES = 300;
  private static final double LINE_HEIGHT = 13;
  private static final double GAP = 4;

  /** A form, dataset or resource type, or a fate by which values went nowhere. */
  record Node(
      String name,
      String label,
      String kind,
      long values,
      double y,
      double height,
      double middle) {}

  record Band(String from, String to, String fate, long values, double width, String path) {}

  /** One end of a band. Its fate is null unless values stopped there. */
  private record End(@Nullable Fate stopped, String name) {}

  private record Link(End from, End to, Fate fate) {}

  /** Supplemental qualifiers are drawn with their domain, as SUPPLB with LB. */
  private static final Pattern SUPPLEMENT =
      Pattern.compile("^(SUPP(?=[A-Z]{2}$)|SQ(?=AP[A-Z]{2}$))");

  private static final End OTHERS = new End(null, "all others");
  private static final Comparator<End> ORDER =
      Comparator.comparing(End::stopped, Comparator.nullsFirst(Comparator.<Fate>naturalOrder()))
          .thenComparing(end -> end.equals(OTHERS))
          .thenComparing(End::name, NaturalOrder::compare)
          .thenComparing(End::name);

  /** The picture with each form under its title. */
  static SankeyDiagram of(Map<Account.Flow, Long> flows, SourceLabels labels) {
    Map<Account.Flow, Long> titled = new LinkedHashMap<>();
    flows.forEach(
        (flow, count) ->
            titled.merge(
                new Account.Flow(
                    labels.form(flow.from()), "", flow.fate(), "", labels.form(flow.to())),
                count,
                Long::sum));
    return of(titled);
  }

  static SankeyDiagram of(Map<Account.Flow, Long> flows) {
    Map<End, Long> from = new TreeMap<>(ORDER);
    Map<End, Long> to = new TreeMap<>(ORDER);
    flows.forEach(
        (flow, count) -> {
          from.merge(new End(null, flow.from()), count, Long::sum);
          to.merge(target(flow), count, Long::sum);
        });
    mergeSmallest(from);
    mergeSmallest(to);
    Map<Link, Long> links = new LinkedHashMap<>();
    flows.forEach(
        (flow, count) -> {
          End source = shown(new End(null, flow.from()), from);
          links.merge(new Link(source, shown(target(flow), to), flow.fate()), count, Long::sum);
        });

    double scale =
        HEIGHT_OF_ALL_VALUES / Math.max(1, from.values().stream().mapToLong(Long::longValue).sum());
    double height = Math.max(heightOf(from, scale), heightOf(to, scale));
    Map<End, Node> sources = stack(from, scale, height);
    Map<End, Node> targets = stack(untangled(to, links, sources), scale, height);
    Comparator<Link> downwards =
        Comparator.comparingDouble((Link link) -> at(sources, link.from()).y())
            .thenComparingDouble(link -> at(targets, link.to()).y())
            .thenComparing(Link::fate);
    Map<End, Double> left = new HashMap<>();
    Map<End, Double> right = new HashMap<>();
    List<Band> bands = new ArrayList<>();
    for (Link link : links.keySet().stream().sorted(downwards).toList()) {
      long count = links.getOrDefault(link, 0L);
      double width = count * scale;
      double start = at(sources, link.from()).y() + left.merge(link.from(), width, Double::sum);
      double end = at(targets, link.to()).y() + right.merge(link.to(), width, Double::sum);
      String path = curve(start - width / 2, end - width / 2);
      String fate = link.fate().code();
      bands.add(
          new Band(link.from().name(), link.to().name(), fate, count, Math.max(1, width), path));
    }
    return new SankeyDiagram(
        height, List.copyOf(sources.values()), List.copyOf(targets.values()), bands);
  }

  private static Node at(Map<End, Node> side, End end) {
    return Objects.requireNonNull(side.get(end));
  }

  /** Puts each dataset level with the forms that feed it, so that few bands cross. */
  private static Map<End, Long> untangled(
      Map<End, Long> targets, Map<Link, Long> links, Map<End, Node> sources) {
    Map<End, Double> level = new HashMap<>();
    links.forEach(
        (link, count) ->
            level.merge(
                link.to(),
                at(sources, link.from()).middle() * count / targets.getOrDefault(link.to(), 1L),
                Double::sum));
    level.keySet().removeIf(end -> end.stopped() != null || end.equals(OTHERS));
    Comparator<End> byLevel =
        Comparator.comparing(end -> level.getOrDefault(end, Double.MAX_VALUE));
    Map<End, Long> sorted = new TreeMap<>(byLevel.thenComparing(ORDER));
    sorted.putAll(targets);
    return sorted;
  }

  private static End target(Account.Flow flow) {
    return flow.to().isEmpty()
        ? new End(flow.fate(), flow.fate().code())
        : new End(null, SUPPLEMENT.matcher(flow.to()).replaceFirst(""));
  }

  private static End shown(End end, Map<End, Long> side) {
    return side.containsKey(end) ? end : OTHERS;
  }

  private static void mergeSmallest(Map<End, Long> side) {
    if (side.size() > MOST_NODES) {
      side.entrySet().stream()
          .filter(entry -> entry.getKey().stopped() == null)
          .sorted(Map.Entry.<End, Long>comparingByValue().reversed())
          .skip(MOST_NODES - 1)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(end -> side.merge(OTHERS, Objects.requireNonNull(side.remove(end)), Long::sum));
    }
  }

  private static double heightOf(Map<End, Long> side, double scale) {
    return side.values().stream()
        .mapToDouble(count -> Math.max(LINE_HEIGHT, count * scale) + GAP)
        .sum();
  }

  private static Map<End, Node> stack(Map<End, Long> side, double scale, double height) {
    double gap = GAP + (height - heightOf(side, scale)) / Math.max(1, side.size());
    Map<End, Node> nodes = new LinkedHashMap<>();
    double top = gap / 2;
    for (Map.Entry<End, Long> entry : side.entrySet()) {
      End end = entry.getKey();
      double size = Math.max(1, entry.getValue() * scale);
      double slot = Math.max(LINE_HEIGHT, size);
      nodes.put(
          end,
          new Node(
              end.name(),
              StringUtils.abbreviateMiddle(end.name(), "…", LONGEST_LABEL),
              end.stopped() == null ? "place" : end.stopped().code(),
              entry.getValue(),
              top + (slot - size) / 2,
              size,
              top + slot / 2));
      top += slot + gap;
    }
    return nodes;
  }

  private static String curve(double start, double end) {
    // A cubic curve from x = 290 to x = 770, where the template draws the two columns of nodes.
    return String.format(Locale.ROOT, "M290 %1$.1fC530 %1$.1f 530 %2$.1f 770 %2$.1f", start, end);
  }
}
