package org.dm1bridge.core.internal.consent;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.internal.consent.ConsentDecision.CollectionRule;
import org.dm1bridge.core.spi.hub.Times;

/** What a subject's policies say of the time at which data was collected. */
final class CollectionPeriods {
  /** A rule with the Consent that it is from. */
  private record Dated(ConsentDecision from, CollectionRule rule) {}

  private final List<Dated> windows = new ArrayList<>(0);
  private final List<Dated> retrospective = new ArrayList<>(0);
  private final List<Dated> denials = new ArrayList<>(0);
  private final String today;

  CollectionPeriods(List<ConsentDecision> giving, List<ConsentDecision> denying, String today) {
    this.today = today;
    for (ConsentDecision decision : giving) {
      for (CollectionRule rule : decision.collection()) {
        if (rule.permit() && rule.role() != PolicyTable.Role.RETROSPECTIVE) {
          windows.add(new Dated(decision, rule));
        } else if (rule.permit() && rule.period().touches(today)) {
          retrospective.add(new Dated(decision, rule));
        }
      }
    }
    for (ConsentDecision decision : denying) {
      for (CollectionRule rule : decision.collection()) {
        if (!rule.permit()) {
          denials.add(new Dated(decision, rule));
        }
      }
    }
  }

  boolean isEmpty() {
    return windows.isEmpty() && denials.isEmpty();
  }

  /** Whether data of this date, which is "" if it has none, was collected as permitted. */
  boolean permits(String date) {
    return windows.isEmpty() || windows.stream().anyMatch(window -> permits(window.rule(), date));
  }

  private boolean permits(CollectionRule window, String date) {
    if (window.role() == PolicyTable.Role.COLLECTION_WINDOW && retrospective.isEmpty()) {
      return !date.isEmpty() && window.period().contains(date);
    }
    // Undated data is from today at the latest.
    return new DateRange("", window.period().end()).contains(date.isEmpty() ? today : date);
  }

  /** Whether the data is from before every period of collection, and no permit speaks of that. */
  boolean isEarlierWithoutPermit(String date) {
    return retrospective.isEmpty()
        && !windows.isEmpty()
        && windows.stream()
            .allMatch(window -> Times.isBefore(date, window.rule().period().start()));
  }

  /** Whether a denial covers data of this date. Undated data is within every denial. */
  boolean denies(String date) {
    return denials.stream()
        .anyMatch(
            denial ->
                denial.rule().role() == PolicyTable.Role.RETROSPECTIVE
                    ? deniesEarlier(denial, date)
                    : deniesLater(denial, date));
  }

  /** Collection stays denied from the denial's start until a later consent's own period. */
  private boolean deniesLater(Dated denial, String date) {
    return !Times.isBefore(date, denial.rule().period().start())
        && windows.stream().noneMatch(window -> follows(window, denial) && isWithin(window, date));
  }

  /** A Consent that sums up several documents has a denial and its renewal side by side. */
  private static boolean follows(Dated window, Dated denial) {
    return window.from().supersedes(denial.from())
        || Times.isBefore(denial.rule().period().end(), window.rule().period().start());
  }

  private boolean deniesEarlier(Dated denial, String date) {
    if (retrospective.stream().anyMatch(permit -> permit.from().supersedes(denial.from()))) {
      return false;
    }
    String start = denial.rule().period().start();
    return windows.isEmpty()
        ? start.isEmpty() || date.isEmpty() || !new DateRange(start, "").contains(date)
        : windows.stream().noneMatch(window -> isWithin(window, date));
  }

  private static boolean isWithin(Dated window, String date) {
    return !date.isEmpty() && window.rule().period().contains(date);
  }
}
