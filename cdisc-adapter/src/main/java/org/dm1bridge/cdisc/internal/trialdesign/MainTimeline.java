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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/**
 * When things happen on a design's main timeline, counted from its anchor, which is study day 1.
 */
final class MainTimeline {
  private static final String ANCHOR = "C201358";
  private static final String BEFORE = "C201357";
  private static final String AFTER = "C201356";
  private static final Pattern ISO =
      Pattern.compile(
          "P(?=.*\\d)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?"
              .replace("#", "(\\d{1,6}(?:\\.\\d{1,6})?)"));

  /**
   * The seconds in each part of an ISO 8601 duration. A year has 365.25 days, and a month a twelfth
   * of that.
   */
  private static final long[] SECONDS = {31_557_600, 2_629_800, 604_800, 86_400, 3_600, 60, 1};

  private final DesignReporter notes;
  private final List<UsdmNode> instances;
  private final Map<String, UsdmNode> timings = new HashMap<>();
  private final Map<String, Duration> offsets = new HashMap<>();
  private final List<UsdmNode> allTimings;
  private final String anchor;

  MainTimeline(UsdmNode design, DesignReporter notes) {
    this.notes = notes;
    List<UsdmNode> timelines = design.all("scheduleTimelines");
    UsdmNode main =
        timelines.stream()
            .filter(one -> one.get("mainTimeline").equals("true"))
            .findFirst()
            .orElse(timelines.size() == 1 ? timelines.get(0) : UsdmNode.none());
    instances = inFlow(main);
    allTimings = main.all("timings");
    allTimings.forEach(
        timing -> timings.putIfAbsent(timing.get("relativeFromScheduledInstanceId"), timing));
    anchor =
        allTimings.stream()
            .filter(one -> one.codeOf("type").equals(ANCHOR))
            .map(one -> one.get("relativeFromScheduledInstanceId"))
            .findFirst()
            .orElse("");
    Map<String, List<UsdmNode>> dependants =
        timings.values().stream()
            .collect(Collectors.groupingBy(one -> one.get("relativeToScheduledInstanceId")));
    Deque<String> known = new ArrayDeque<>();
    if (!anchor.isEmpty()) {
      offsets.put(anchor, Duration.ZERO);
      known.add(anchor);
    }
    while (!known.isEmpty()) {
      String base = known.remove();
      for (UsdmNode timing :
          dependants.getOrDefault(base, List.of()).stream()
              .sorted(Comparator.comparing(UsdmNode::id))
              .toList()) {
        String id = timing.get("relativeFromScheduledInstanceId");
        Duration gap =
            offsets.containsKey(id) || !Set.of(BEFORE, AFTER).contains(timing.codeOf("type"))
                ? null
                : length(timing.one("value"));
        if (gap != null) {
          offsets.put(
              id,
              Objects.requireNonNull(offsets.get(base))
                  .plus(timing.codeOf("type").equals(BEFORE) ? gap.negated() : gap));
          known.add(id);
        }
      }
    }
  }

  private static List<UsdmNode> inFlow(UsdmNode timeline) {
    Map<String, UsdmNode> byId = timeline.index();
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
      double part =
          parts.group(i + 1) == null
              ? 0
              : Double.parseDouble(parts.group(i + 1)) * (double) SECONDS[i];
      seconds += i < 2 ? Math.rint(part / 86_400) * 86_400 : part;
    }
    return Duration.ofSeconds(Math.round(seconds));
  }

  private @Nullable Duration length(UsdmNode value) {
    Duration length = parse(value.value());
    if (length == null && !value.isEmpty()) {
      notes.report(
          Finding.warning(
                  "unreadable-timing",
                  "This is not an ISO 8601 duration, such as P14D, so the days that depend on it are empty.")
              .quoting(value.value()),
          value);
    } else if (value
        .value()
        .split("T", -1)[0]
        .chars()
        .anyMatch(unit -> unit == 'M' || unit == 'Y')) {
      notes.report(
          Finding.warning(
                  "approximate-day",
                  "Months and years differ in length, so the planned day assumes a year of 365.25 days. Give the timing in days or weeks to fix it.")
              .quoting(value.value()),
          value);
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
    String timed =
        allTimings.stream()
            .filter(
                one ->
                    encounter.has("scheduledAtId")
                        && one.id().equals(encounter.get("scheduledAtId")))
            .map(one -> one.get("relativeFromScheduledInstanceId"))
            .findFirst()
            .orElse("");
    return instances.stream()
        .filter(
            one ->
                timed.isEmpty()
                    ? one.has("encounterId") && one.get("encounterId").equals(encounter.id())
                    : one.id().equals(timed))
        .findFirst()
        .orElse(UsdmNode.none());
  }

  UsdmNode timingOf(UsdmNode instance) {
    return instance.isEmpty() ? instance : timings.getOrDefault(instance.id(), UsdmNode.none());
  }

  /** The id of the epoch that holds study day 1, or "". */
  String anchorEpoch() {
    return instances.stream()
        .filter(one -> one.id().equals(anchor))
        .map(one -> one.get("epochId"))
        .findFirst()
        .orElse("");
  }

  PlannedVisit visit(int number, String name, UsdmNode instance, String epoch) {
    Duration offset = offsets.get(instance.id());
    if (offset == null) {
      return new PlannedVisit(number, name, null, null, null, epoch);
    }
    Duration early =
        Objects.requireNonNullElse(length(timingOf(instance).one("windowLower")), Duration.ZERO);
    Duration late =
        Objects.requireNonNullElse(length(timingOf(instance).one("windowUpper")), Duration.ZERO);
    return new PlannedVisit(
        number,
        name,
        studyDay(offset),
        studyDay(offset.minus(early)),
        studyDay(offset.plus(late)),
        epoch);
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
        .filter(one -> one.get("epochId").equals(epoch.id()))
        .map(one -> offsets.get(one.id()))
        .filter(Objects::nonNull)
        .map(Duration::toDays)
        .min(Comparator.naturalOrder())
        .orElse(null);
  }
}
