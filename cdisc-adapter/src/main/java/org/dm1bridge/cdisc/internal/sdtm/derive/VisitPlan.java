package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.trialdesign.PlannedVisit;
import org.dm1bridge.core.spi.study.VisitNames;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.core.spi.study.VisitSchedule.Entry;
import org.hl7.fhir.r4.model.Encounter;
import org.jspecify.annotations.Nullable;

/** The number of each visit that the study file lists. Immutable. */
final class VisitPlan {
  private final VisitSchedule schedule;
  private final ProtocolDerivations design;
  private final Map<Entry, BigDecimal> numbers = new HashMap<>();
  private final BigDecimal highest;

  /**
   * A visit has its own number, else that of the protocol's visit of its name. Without a protocol,
   * it has the number of another of its name, else the next whole number that is free.
   */
  VisitPlan(VisitSchedule schedule, ProtocolDerivations design) {
    this.schedule = schedule;
    this.design = design;
    for (Entry entry : schedule.entries()) {
      BigDecimal number = entry.number() != null ? entry.number() : protocolNumber(entry);
      if (number != null) {
        numbers.put(entry, number);
      }
    }
    Set<BigDecimal> taken = new TreeSet<>(numbers.values());
    BigDecimal last = BigDecimal.ZERO;
    for (Entry entry : design.hasProtocol() ? List.<Entry>of() : schedule.entries()) {
      if (entry.unscheduled()) {
        continue;
      }
      BigDecimal number = numbers.containsKey(entry) ? numbers.get(entry) : namesakeNumber(entry);
      if (number == null) {
        number = whole(last);
        do {
          number = number.add(BigDecimal.ONE);
        } while (!taken.add(number));
      }
      numbers.put(entry, number);
      last = number;
    }
    highest = whole(taken.stream().reduce(BigDecimal.ZERO, BigDecimal::max));
  }

  static BigDecimal whole(BigDecimal number) {
    return number.setScale(0, RoundingMode.FLOOR);
  }

  private @Nullable BigDecimal protocolNumber(Entry entry) {
    PlannedVisit planned = entry.name() == null ? null : design.visitNamed(entry.name());
    planned = planned == null ? design.visitNamed(entry.event()) : planned;
    return planned == null || entry.unscheduled() ? null : BigDecimal.valueOf(planned.number());
  }

  /** The arms of a project each have their own event for one visit. */
  private @Nullable BigDecimal namesakeNumber(Entry entry) {
    String name = entry.name();
    return schedule.entries().stream()
        .filter(other -> name != null && name.equalsIgnoreCase(other.name()))
        .map(numbers::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  VisitSchedule schedule() {
    return schedule;
  }

  /** The numbers that the study file's visits have. */
  Collection<BigDecimal> numbers() {
    return numbers.values();
  }

  /** The names that the source has for a row of SV. */
  static List<String> namesOf(SdtmRow visit) {
    return visit.resource() instanceof Encounter encounter ? VisitNames.of(encounter) : List.of();
  }

  /** What the study file says of a row of SV. It says nothing of a row that CDISC input gave. */
  @Nullable Entry entryOf(SdtmRow visit) {
    return schedule.entries().isEmpty() || visit.isImported()
        ? null
        : schedule.entryFor(namesOf(visit));
  }

  @Nullable BigDecimal numberOf(Entry entry) {
    return numbers.get(entry);
  }

  /** The number of a visit that has none of its own, or null if it is to follow by its date. */
  @Nullable BigDecimal numberOf(SdtmRow visit, @Nullable Entry entry) {
    if (entry != null && (entry.unscheduled() || numbers.containsKey(entry))) {
      return numbers.get(entry);
    }
    if (design.hasProtocol()) {
      PlannedVisit planned = visit.has("_PLANNED") ? design.visitNamed(visit.get("VISIT")) : null;
      return planned == null ? null : BigDecimal.valueOf(planned.number());
    }
    BigDecimal position = SdtmDecimals.parse(visit.get("_EVENT"));
    return position == null ? null : highest.add(position);
  }

  /** The number of the last visit that is listed before this one, or 0. */
  BigDecimal numberBefore(Entry entry) {
    BigDecimal before = BigDecimal.ZERO;
    for (Entry other : schedule.entries().subList(0, schedule.entries().indexOf(entry))) {
      before = numbers.getOrDefault(other, before);
    }
    return before;
  }
}
