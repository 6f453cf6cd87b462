package org.dm1bridge.core.spi.account;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/**
 * Counts findings by the source field that they go back to, in bounded memory. One SDTM variable or
 * FHIR element takes many fields, so these groups are finer than those of {@link Totals}.
 */
final class FieldFindings {
  private static final int MOST_GROUPS = 5_000;
  private static final int PLACES_PER_GROUP = 100;
  private static final int MOST_PLACES = 50_000;

  /** What every group keeps, however many places the others have. */
  private static final int LEAST_PLACES = 5;

  private record Key(
      Severity severity, String code, String message, @Nullable String field, String column) {}

  private static final class Occurrences {
    final List<Finding> places = new ArrayList<>(1);
    long count;
  }

  private final Map<Key, Occurrences> groups = new LinkedHashMap<>();
  private final Map<Key, Occurrences> beyond = new LinkedHashMap<>();
  private int places;

  void add(Finding finding, String column) {
    Key key =
        new Key(finding.severity(), finding.code(), finding.message(), finding.field(), column);
    Occurrences group =
        groups.size() < MOST_GROUPS
            ? groups.computeIfAbsent(key, first -> new Occurrences())
            : groups.get(key);
    if (group == null) {
      Key kind = new Key(finding.severity(), finding.code(), "", null, "");
      group = beyond.computeIfAbsent(kind, first -> new Occurrences());
    }
    if (group.count++ < (places < MOST_PLACES ? PLACES_PER_GROUP : LEAST_PLACES)) {
      group.places.add(finding);
      places++;
    }
  }

  /** The groups of one field each, in the order in which they were met. */
  List<Totals.Group> groups() {
    return listed(groups);
  }

  /** What came when there was no room for more groups, by severity and code. */
  List<Totals.Group> beyond() {
    return listed(beyond);
  }

  private static List<Totals.Group> listed(Map<Key, Occurrences> groups) {
    return groups.values().stream().map(one -> new Totals.Group(one.count, one.places)).toList();
  }
}
