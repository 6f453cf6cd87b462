package org.dm1bridge.core.internal.report;

import static com.google.common.base.Strings.nullToEmpty;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The findings as the page shows them: one entry for each message, with a sample of its places that
 * takes turns among the fields. Its size is bounded, whatever the data.
 *
 * @param omitted how many findings belong to messages that are not shown
 */
record FindingSummary(List<Entry> entries, long omitted) {
  private static final int MOST_ENTRIES = 100;
  private static final int MOST_PLACES = 600;
  private static final int MOST_PLACES_EACH = 100;

  /**
   * The findings that share a message.
   *
   * @param fields the first few fields that they are in
   * @param more how many of them are not among the places
   */
  record Entry(
      String severity,
      String code,
      String message,
      String fields,
      long count,
      List<Place> places,
      long more,
      boolean open) {}

  /** Where a finding applies. Its message is "" unless it differs from its entry's. */
  record Place(
      String subject, String field, String value, String file, String line, String message) {}

  private record Message(Severity severity, String code, String text) {}

  static FindingSummary of(List<Totals.Group> groups) {
    Map<Message, List<Totals.Group>> byMessage = new LinkedHashMap<>();
    for (Totals.Group group : groups) {
      Finding first = group.first();
      Message message = new Message(first.severity(), first.code(), first.message());
      byMessage.computeIfAbsent(message, key -> new ArrayList<>()).add(group);
    }
    int each =
        Math.min(
            MOST_PLACES_EACH, MOST_PLACES / Math.max(1, Math.min(MOST_ENTRIES, byMessage.size())));
    List<Entry> entries = new ArrayList<>();
    long omitted = 0;
    for (Map.Entry<Message, List<Totals.Group>> like : byMessage.entrySet()) {
      Message message = like.getKey();
      long count = like.getValue().stream().mapToLong(Totals.Group::count).sum();
      if (entries.size() == MOST_ENTRIES) {
        omitted += count;
        continue;
      }
      List<Place> places =
          sample(like.getValue(), each)
              .map(finding -> place(finding, message.text()))
              .filter(place -> !place.equals(new Place("", "", "", "", "", "")))
              .toList();
      entries.add(
          new Entry(
              message.severity().code(),
              message.code(),
              message.text(),
              fields(like.getValue()),
              count,
              places,
              places.isEmpty() ? 0 : count - places.size(),
              entries.size() < 3 && message.severity() == Severity.ERROR));
    }
    return new FindingSummary(entries, omitted);
  }

  /** The first place of each group, then the second, and so on, in the order of the files. */
  private static Stream<Finding> sample(List<Totals.Group> groups, int most) {
    return IntStream.range(0, most)
        .boxed()
        .flatMap(
            turn -> groups.stream().flatMap(group -> group.places().stream().skip(turn).limit(1)))
        .limit(most)
        .sorted(
            Comparator.comparing((Finding finding) -> nullToEmpty(finding.file()))
                .thenComparing(Finding::line));
  }

  private static String fields(List<Totals.Group> groups) {
    Stream<@Nullable String> fields = groups.stream().map(group -> group.first().field());
    return Names.someOf(fields.filter(Objects::nonNull).distinct().toList(), 3);
  }

  private static Place place(Finding finding, String shared) {
    return new Place(
        nullToEmpty(finding.subject()),
        nullToEmpty(finding.field()),
        nullToEmpty(finding.value()),
        nullToEmpty(finding.file()),
        finding.line() == 0 ? "" : Integer.toString(finding.line()),
        finding.message().equals(shared) ? "" : finding.message());
  }
}
