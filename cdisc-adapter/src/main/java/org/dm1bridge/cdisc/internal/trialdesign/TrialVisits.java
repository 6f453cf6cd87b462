package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/** Derives TV and the planned visits from a design's encounters. */
final class TrialVisits {
  private static final Pattern IGNORED_IN_NAME = Pattern.compile("_ARM_\\d+$|[^A-Z0-9]");
  private final List<UsdmNode> encounters;
  private final List<PlannedVisit> visits = new ArrayList<>();
  private final Map<String, PlannedVisit> byName = new HashMap<>();
  private final MainTimeline timeline;
  private final DesignReporter reporter;

  TrialVisits(UsdmNode design, MainTimeline timeline, TrialArms arms, DesignReporter reporter) {
    this.timeline = timeline;
    this.reporter = reporter;
    encounters = UsdmNode.inLinkedOrder(design.all("encounters"));
    List<String> labels =
        encounters.stream()
            .map(visit -> reporter.fit(visit.text(), "VISIT", visit.firstOf("label", "name")))
            .toList();
    List<String> names = NameShortener.fit(labels, DesignReporter.TEXT_LIMIT);
    for (int i = 0; i < encounters.size(); i++) {
      UsdmNode instance = timeline.instanceOf(encounters.get(i));
      visits.add(
          timeline.visit(i + 1, names.get(i), instance, arms.epochName(instance.get("epochId"))));
      byName.putIfAbsent(key(names.get(i)), visits.get(i));
      if (!names.get(i).equals(labels.get(i))) {
        reporter.report(
            TrialArms.shortened("VISIT", DesignReporter.TEXT_LIMIT, labels.get(i), names.get(i)),
            encounters.get(i));
      }
    }
    visits.forEach(
        visit -> byName.putIfAbsent(key(encounters.get(visit.number() - 1).get("name")), visit));
    byName.remove("");
  }

  /** A name without case, punctuation or REDCap's arm suffix. Day -1 and Day 1 stay different. */
  private static String key(String name) {
    String upper = Ascii.of(name).toUpperCase(Locale.ROOT);
    return IGNORED_IN_NAME
        .matcher(upper.replace(" -", " MINUS").replace("MINUS ", ""))
        .replaceAll("");
  }

  List<PlannedVisit> all() {
    return visits;
  }

  @Nullable PlannedVisit named(String name) {
    return byName.get(key(name));
  }

  Dataset tv(String studyId) {
    DesignDatasetBuilder table =
        new DesignDatasetBuilder("TV", studyId, reporter)
            .derived("VISITNUM", "The order of the protocol's encounters.")
            .derived(
                "VISITDY",
                "The sum of the timings from the main timeline's anchor, which is day 1. There is no day 0.");
    for (PlannedVisit visit : visits) {
      UsdmNode encounter = encounters.get(visit.number() - 1);
      UsdmNode timing = timeline.timingOf(timeline.instanceOf(encounter));
      UsdmNode scheduledAt = encounter.one("scheduledAtId");
      UsdmNode rule = encounter.one("transitionStartRule").one("text");
      table
          .row()
          .put("VISITNUM", visit.number(), encounter.one("previousId"), encounter.one("nextId"))
          .put("VISIT", visit.name(), encounter.firstOf("label", "name"))
          .put("VISITDY", visit.day(), timing.one("value"), timing.one("type"), scheduledAt)
          .put("TVENRL", encounter.one("transitionEndRule").one("text"));
      if (!rule.isEmpty() || visit.day() == null) {
        table.put("TVSTRL", rule);
        continue;
      }
      String start = "Study day " + visit.day();
      if (!Objects.equals(visit.firstDay(), visit.lastDay())) {
        start += " (window: day " + visit.firstDay() + " to day " + visit.lastDay() + ")";
      }
      table.put("TVSTRL", start, timing.one("windowLower"), timing.one("windowUpper"));
      String message =
          "The protocol gives this visit no start rule, which SDTM requires, so its planned day and window stand there.";
      reporter.report(
          Finding.info("rule-from-timing", message).in("TVSTRL").quoting(visit.name()), encounter);
    }
    return table.dataset();
  }
}
