package org.dm1bridge.core.spi.study;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.spi.study.VisitSchedule.Entry;
import org.dm1bridge.core.spi.study.VisitSchedule.Window;
import org.jspecify.annotations.Nullable;

/** Reads and writes the study file's keys about visits. */
final class VisitSettings {
  static final List<String> KEYS =
      List.of("visits", "baselineVisit", "assignVisits", "visitWindow");

  private static final List<String> ENTRY_KEYS =
      List.of("event", "name", "number", "unscheduled", "day", "window");

  private final List<Entry> entries = new ArrayList<>();

  private VisitSettings() {}

  static VisitSchedule read(YamlNode root) {
    VisitSettings settings = new VisitSettings();
    root.get("visits").items().forEach(item -> settings.addItem(item, root.get("visits").isList()));
    return new VisitSchedule(
        List.copyOf(settings.entries),
        root.get("baselineVisit").text(),
        "by-date".equals(root.get("assignVisits").oneOf("recorded", "by-date")),
        window(root.get("visitWindow")));
  }

  /** Adds an event's name, a mapping that has the key "event", or a mapping keyed by event. */
  private void addItem(YamlNode item, boolean inList) {
    if (!item.isMapping()) {
      add(item, new Entry(event(item, item.text()), null, null, false, null, null));
    } else if (item.get("event").isPresent()
        || (inList && !item.entries().values().stream().allMatch(YamlNode::isMapping))) {
      add(item, entry(item.allowing(ENTRY_KEYS), item.get("event").text()));
    } else {
      item.entries()
          .forEach((event, value) -> addKeyed(value.isPresent() ? value : item, event, value));
    }
  }

  private void addKeyed(YamlNode place, String event, YamlNode value) {
    add(
        place,
        value.isMapping()
            ? entry(value.allowing(ENTRY_KEYS.subList(1, ENTRY_KEYS.size())), event)
            : new Entry(event, value.text(), null, false, null, null));
  }

  private void add(YamlNode place, Entry entry) {
    for (Entry other : entries) {
      if (other.event().equalsIgnoreCase(entry.event())) {
        throw place.mistake("the event \"" + entry.event() + "\" stands twice. Remove one.");
      }
      if (entry.number() != null
          && other.number() != null
          && entry.name() != null
          && other.name() != null
          && entry.name().equalsIgnoreCase(other.name())
              != (entry.number().compareTo(other.number()) == 0)) {
        throw place.mistake(
            "\"%s\" and \"%s\" share a name or a number, but not both. Give one visit one name and one number."
                .formatted(other.event(), entry.event()));
      }
    }
    entries.add(entry);
  }

  private static String event(YamlNode place, @Nullable String event) {
    if (event == null) {
      throw place.mistake("say which event this visit is, as in \"event: baseline_arm_1\".");
    }
    return event;
  }

  private static Entry entry(YamlNode node, @Nullable String event) {
    String answer = node.get("unscheduled").oneOf("true", "false", "yes", "no");
    boolean unscheduled = "true".equals(answer) || "yes".equals(answer);
    if (unscheduled && node.get("day").isPresent()) {
      throw node.get("day").mistake("an unscheduled visit has no planned day. Remove one of them.");
    }
    return new Entry(
        event(node, event),
        node.get("name").text(),
        number(node.get("number")),
        unscheduled,
        day(node.get("day")),
        window(node.get("window")));
  }

  private static @Nullable BigDecimal number(YamlNode node) {
    String text = node.text();
    if (text != null && !text.matches("-?\\d{1,9}(\\.\\d{1,4})?")) {
      throw node.mistake("number must be a number such as 2 or 2.5, but is \"" + text + "\".");
    }
    return text == null ? null : new BigDecimal(text);
  }

  private static @Nullable Integer day(YamlNode node) {
    String text = node.text();
    if (text != null && (!text.matches("-?\\d{1,6}") || Integer.parseInt(text) == 0)) {
      throw node.mistake(
          "day must be a study day, but is \""
              + text
              + "\". The reference date is day 1, and the day before it is -1.");
    }
    return text == null ? null : Integer.valueOf(text);
  }

  /** Days on either side, or a pair of days before and days after. */
  private static @Nullable Window window(YamlNode node) {
    if (!node.isPresent()) {
      return null;
    }
    List<String> days = node.texts();
    if (!String.join(" ", days).matches("(±|\\+/?-)?\\d{1,5}|-?\\d{1,5} \\+?\\d{1,5}")) {
      throw node.mistake(
          "write a window as days on either side, such as 7, or as days before and after, such as [-3, 7].");
    }
    return new Window(digits(days.get(0)), digits(days.get(days.size() - 1)));
  }

  private static int digits(String text) {
    return Integer.parseInt(text.replaceAll("\\D", ""));
  }

  /** Adds the keys to the settings of an output folder, with null for each default. */
  static void write(VisitSchedule schedule, Map<String, @Nullable Object> settings) {
    settings.put("visits", schedule.entries().stream().map(VisitSettings::written).toList());
    settings.put("baselineVisit", schedule.baseline());
    settings.put("assignVisits", schedule.assignByDate() ? "by-date" : null);
    settings.put("visitWindow", written(schedule.window()));
  }

  private static Object written(Entry entry) {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    keys.put("event", entry.event());
    keys.put("name", entry.name());
    keys.put("number", entry.number() == null ? null : entry.number().toPlainString());
    keys.put("unscheduled", entry.unscheduled() ? true : null);
    keys.put("day", entry.day());
    keys.put("window", written(entry.window()));
    keys.values().removeIf(Objects::isNull);
    return keys.size() == 1 ? entry.event() : keys;
  }

  private static @Nullable Object written(@Nullable Window window) {
    if (window == null) {
      return null;
    }
    return window.before() == window.after()
        ? window.after()
        : new ArrayList<>(List.of(-window.before(), window.after()));
  }
}
