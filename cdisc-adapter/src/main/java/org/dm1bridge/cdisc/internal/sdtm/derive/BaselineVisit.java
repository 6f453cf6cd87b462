package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.trialdesign.PlannedVisit;
import org.dm1bridge.core.spi.study.VisitSchedule.Entry;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;

/**
 * Finds the baseline visit: the study file's {@code baselineVisit}, else the protocol's, else the
 * one so named. Thread-safe.
 */
final class BaselineVisit {
  private final BaselineNames names;
  private final @Nullable String stated;
  private final @Nullable BigDecimal number;

  BaselineVisit(VisitPlan plan, ProtocolDerivations design, MappingFiles files) {
    names = new BaselineNames(files);
    stated = plan.schedule().baseline();
    number = stated != null ? statedNumber(stated, plan, design) : plannedNumber(plan, design);
  }

  private static @Nullable BigDecimal statedNumber(
      String stated, VisitPlan plan, ProtocolDerivations design) {
    BigDecimal listed =
        first(
            plan,
            entry ->
                stated.equalsIgnoreCase(entry.event()) || stated.equalsIgnoreCase(entry.name()));
    PlannedVisit planned = design.visitNamed(stated);
    return listed != null
        ? listed
        : planned != null ? BigDecimal.valueOf(planned.number()) : SdtmDecimals.parse(stated);
  }

  /** In the protocol, and then in the study file: the visit so named, else that of day 1. */
  private @Nullable BigDecimal plannedNumber(VisitPlan plan, ProtocolDerivations design) {
    return Stream.of(
            first(design, visit -> names.test(visit.name())),
            first(design, visit -> Objects.equals(visit.day(), 1)),
            first(
                plan, entry -> names.test(Objects.requireNonNullElse(entry.name(), entry.event()))),
            first(plan, entry -> Objects.equals(entry.day(), 1)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable BigDecimal first(
      ProtocolDerivations design, Predicate<PlannedVisit> test) {
    return design.visits().stream()
        .filter(test)
        .map(visit -> BigDecimal.valueOf(visit.number()))
        .findFirst()
        .orElse(null);
  }

  private static @Nullable BigDecimal first(VisitPlan plan, Predicate<Entry> test) {
    Entry entry = plan.schedule().entries().stream().filter(test).findFirst().orElse(null);
    return entry == null ? null : plan.numberOf(entry);
  }

  /** The study file's {@code baselineVisit}, or null. */
  @Nullable String stated() {
    return stated;
  }

  /** Its VISITNUM, if the study file or the protocol gives one. */
  @Nullable BigDecimal number() {
    return number;
  }

  /** The subject's baseline visit in SV, or null if they had none. */
  @Nullable SdtmRow of(SubjectRows subject) {
    String planned = number == null ? null : SdtmDecimals.plain(number);
    Predicate<String> isItsName = stated != null ? stated::equalsIgnoreCase : names;
    SdtmRow named = null;
    for (SdtmRow visit : subject.in("SV")) {
      if (visit.get("SVOCCUR").equals("N")) {
        continue;
      }
      if (visit.get("VISITNUM").equals(planned)) {
        return visit;
      }
      if (named == null && VisitPlan.namesOf(visit).stream().anyMatch(isItsName)) {
        named = visit;
      }
    }
    return named;
  }
}
