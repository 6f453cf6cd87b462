package org.dm1bridge.cdisc.internal.trialdesign;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/** The planned days on a design's main timeline, counted from its anchor, which is study day 1. */
final class MainTimeline {
  private static final String ANCHOR = "C201358";
  private static final String BEFORE = "C201357";
  private static final String AFTER = "C201356";

  /** The attribute of a timing that names the instance which it times. */
  private static final String TIMED = "relativeFromScheduledInstanceId";

  private static final Pattern ISO =
      Pattern.compile(
          "P(?=.*\\d)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?"
              .replace("#", "(\\d{1,6}(?:\\.\\d{1,6})?)"));

  /**
   * The seconds in each part of an ISO 8601 duration. A year has 365.25 days, and a month a twelfth
   * of that.
   */
  private static final long[] SECONDS = {31_557_600, 2_629_800, 604_800, 86_400, 3_600, 60, 1};

  private final DesignReporter reporter;
  private final List<UsdmNode> instances;
  private final Map<String, UsdmNode> timings = new HashMap<>();
  private final Map<String, Duration> offsets = new HashMap<>();
  private final UsdmNode main;
  private final String anchor;

  MainTimeline(UsdmNode design, DesignReporter reporter) {
    this.reporter = reporter;
    List<UsdmNode> timelines = design.all("scheduleTimelines");
    main =
        timelines.size() == 1
            ? timelines.get(0)
            : design.find("scheduleTimelines", line -> line.get("mainTimeline").equals("true"));
    instances = inDefaultOrder(main);
    main.all("timings").forEach(timing -> timings.putIfAbsent(timing.get(TIMED), timing));
    anchor = main.find("timings", timing -> timing.codeOf("type").equals(ANCHOR)).get(TIMED);
    if (!anchor.isEmpty()) {
      resolveOffsets();
    }
  }

  /** Follows the timings outwards from the anchor, to give each instance its offset from it. */
  private void resolveOffsets() {
    Map<String, List<UsdmNode>> dependants =
        timings.values().stream()
            .sorted(Comparator.comparing(UsdmNode::id))
            .collect(Collectors.groupingBy(timing -> timing.get("relativeToScheduledInstanceId")));
    offsets.put(anchor, Duration.ZERO);
    Deque<String> pending = new ArrayDeque<>(List.of(anchor));
    while (!pending.isEmpty()) {
      String base = pending.remove();
      Duration start = Objects.requireNonNull(offsets.get(base));
      for (UsdmNode timing : dependants.getOrDefault(base, List.of())) {
        String id = timing.get(TIMED);
        String type = timing.codeOf("type");
        boolean relative = type.equals(BEFORE) || type.equals(AFTER);
        Duration gap = relative && !offsets.containsKey(id) ? length(timing.one("value")) : null;
        if (gap != null) {
          offsets.put(id, type.equals(BEFORE) ? start.minus(gap) : start.plus(gap));
          pending.add(id);
        }
      }
    }
  }

  private static List<UsdmNode> inDefaultOrder(UsdmNode timeline) {
    Map<String, UsdmNode> byId = timeline.indexById();
    Set<UsdmNode> ordered = new LinkedHashSet<>();
    UsdmNode next = byId.get(timeline.get("entryId"));
    while (next != null && ordered.add(next)) {
      next = byId.get(next.get("defaultConditionId"));
    }
    ordered.addAll(timeline.all("instances"));
    return List.copyOf(ordered);
  }

  /** The length of an ISO 8601 duration, or null if it is none. */
  static @Nullable Duration parse(String text) {
    Matcher parts = ISO.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    double seconds = 0;
    for (int i = 0; i < SECONDS.length; i++) {
      String count = parts.group(i + 1);
      double part = count == null ? 0 : Double.parseDouble(count) * (double) SECONDS[i];
      // Years and months are rounded to whole days.

      seconds += i < 2 ? Math.rint(part / 86_400) * 86_400 : part;
    }
    return Duration.ofSeconds(Math.round(seconds));
  }

  private @Nullable Duration length(UsdmNode value) {
    Duration length = parse(value.value());
    if (length == null && !value.isEmpty()) {
      String message =
          "This is not an ISO 8601 duration, such as P14D, so the days that depend on it are empty.";
      reporter.report(Finding.warning("unreadable-timing", message).quoting(value.value()), value);
    } else if (StringUtils.containsAny(StringUtils.substringBefore(value.value(), 'T'), 'M', 'Y')) {
      String message =
          "Months and years differ in length, so the planned day assumes a year of 365.25 days. Give the timing in days or weeks to fix it.";
      reporter.report(Finding.warning("approximate-day", message).quoting(value.value()), value);
    }
    return length;
  }

  /** The instances, in the order in which a subject meets them by default. */
  List<UsdmNode> instances() {
    return instances;
  }

  /**
   * The instance at which an encounter begins: the one that its own timing names, or else its
   * first.
   */
  UsdmNode instanceOf(UsdmNode encounter) {
    String timingId = encounter.get("scheduledAtId");
    String timed =
        main.find("timings", timing -> !timingId.isEmpty() && timing.id().equals(timingId))
            .get(TIMED);
    Predicate<UsdmNode> ofEncounter =
        instance -> instance.values("encounterId").contains(encounter.id());
    return firstInstance(timed.isEmpty() ? ofEncounter : instance -> instance.id().equals(timed));
  }

  private UsdmNode firstInstance(Predicate<UsdmNode> test) {
    return instances.stream().filter(test).findFirst().orElse(UsdmNode.none());
  }

  UsdmNode timingOf(UsdmNode instance) {
    return instance.isEmpty() ? instance : timings.getOrDefault(instance.id(), UsdmNode.none());
  }

  /** The id of the epoch that holds study day 1, or "". */
  String anchorEpoch() {
    return anchor.isEmpty()
        ? ""
        : firstInstance(instance -> instance.id().equals(anchor)).get("epochId");
  }

  PlannedVisit visit(int number, String name, UsdmNode instance, String epoch) {
    Duration offset = offsets.get(instance.id());
    if (offset == null) {
      return new PlannedVisit(number, name, null, null, null, epoch);
    }
    UsdmNode timing = timingOf(instance);
    Duration early = Objects.requireNonNullElse(length(timing.one("windowLower")), Duration.ZERO);
    Duration late = Objects.requireNonNullElse(length(timing.one("windowUpper")), Duration.ZERO);
    int firstDay = studyDay(offset.minus(early));
    int lastDay = studyDay(offset.plus(late));
    return new PlannedVisit(number, name, studyDay(offset), firstDay, lastDay, epoch);
  }

  /** There is no day 0. Less than a day before the anchor is still its day. */
  private static int studyDay(Duration offset) {
    int days = (int) Math.max(-999_999_999, Math.min(999_999_999, offset.toDays()));
    return days < 0 ? days : days + 1;
  }

  /**
   * The whole days from the start of one epoch to that of another, or null if they are not known.
   */
  @Nullable Long daysBetween(UsdmNode epoch, UsdmNode next) {
    Long from = start(epoch);
    Long to = start(next);
    return from == null || to == null || to <= from ? null : to - from;
  }

  private @Nullable Long start(UsdmNode epoch) {
    return instances.stream()
        .filter(instance -> instance.get("epochId").equals(epoch.id()))
        .map(instance -> offsets.get(instance.id()))
        .filter(Objects::nonNull)
        .map(Duration::toDays)
        .min(Comparator.naturalOrder())
        .orElse(null);
  }
}
