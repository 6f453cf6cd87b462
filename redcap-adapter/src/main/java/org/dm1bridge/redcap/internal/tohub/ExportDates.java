package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.redcap.internal.project.ExportRow;

/** A bounded sample of each event's dates. */
final class ExportDates {
  private static final int MOST_DATES = 1000;
  private static final Pattern DAY = Pattern.compile("(19|20)\\d\\d-[01]\\d-[0-3]\\d");

  private final Map<String, List<String>> byEvent = new LinkedHashMap<>();

  /** A row's latest date stands for it, since its others may be history. */
  void add(ExportRow row) {
    String latest = "";
    for (ExportRow.Value cell : row.cells()) {
      String text = cell.text();
      if (text.length() >= 10 && text.charAt(4) == '-' && DAY.matcher(text).lookingAt()) {
        String day = text.substring(0, 10);
        latest = day.compareTo(latest) > 0 ? day : latest;
      }
    }
    if (!row.key().event().isEmpty()) {
      List<String> days = byEvent.computeIfAbsent(row.key().event(), event -> new ArrayList<>());
      if (!latest.isEmpty() && days.size() < MOST_DATES) {
        days.add(latest);
      }
    }
  }

  /** These events and the export's, by median date if all have dates, and else as they come. */
  List<String> inOrder(Collection<String> known) {
    Set<String> events = new LinkedHashSet<>(known);
    events.addAll(byEvent.keySet());
    Map<String, String> medians = new HashMap<>();
    byEvent.forEach(
        (event, days) ->
            days.stream()
                .sorted()
                .skip(days.size() / 2)
                .findFirst()
                .ifPresent(day -> medians.put(event, day)));
    return medians.keySet().containsAll(events)
        ? events.stream()
            .sorted(Comparator.comparing(event -> medians.getOrDefault(event, "")))
            .toList()
        : List.copyOf(events);
  }
}
