package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.study.VisitSchedule.Entry;
import org.dm1bridge.core.spi.study.VisitSchedule.Window;
import org.jspecify.annotations.Nullable;

/**
 * Has SV numbered, and gives each other row its visit: the one that its working column _VISIT
 * refers to, or, where the study asks for it, the one that its date lies nearest to.
 */
final class VisitAssignment implements Derivation {
  private static final Window SAME_DAY = new Window(0, 0);
  private static final Finding ASSIGNABLE =
      Finding.info(
          "visit-assignable",
          "Results that are tied to no visit lie on the day of one. To give them that visit, have the study assign visits by date.");

  /** The days of a visit that took place. */
  private record Span(SdtmRow visit, LocalDate first, LocalDate last, Window window) {
    /** How many days a date lies from the visit, or -1 if it is outside the window. */
    long distance(LocalDate day) {
      long early = ChronoUnit.DAYS.between(day, first);
      long late = ChronoUnit.DAYS.between(last, day);
      return early > window.before() || late > window.after()
          ? -1
          : Math.max(0, Math.max(early, late));
    }
  }

  private final VisitPlan plan;
  private final ProtocolDerivations design;

  VisitAssignment(VisitPlan plan, ProtocolDerivations design) {
    this.plan = plan;
    this.design = design;
  }

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    if (domain.name().equals("SV")) {
      new VisitNumbering(subject, plan, design).apply(rows);
      return;
    }
    List<SdtmRow> untied = new ArrayList<>();
    for (SdtmRow row : rows) {
      SdtmRow visit = VisitDays.visitOf(subject, row);
      if (visit != null) {
        give(row, visit);
      } else if (!row.has("_VISIT") && !row.has("VISITNUM") && !subject.isTabulated(row)) {
        untied.add(row);
      }
    }
    if (domain.isFindings() && domain.variable("APID") == null && !untied.isEmpty()) {
      assignByDate(subject, untied);
    }
  }

  private static void give(SdtmRow row, SdtmRow visit) {
    row.fill("VISITNUM", visit.get("VISITNUM"), row.cell("_VISIT"));
    row.fill("VISIT", visit.get("VISIT"));
    row.fill("VISITDY", visit.get("VISITDY"));
  }

  private void assignByDate(SubjectRows subject, List<SdtmRow> rows) {
    List<Span> spans = spans(subject);
    for (SdtmRow row : spans.isEmpty() ? List.<SdtmRow>of() : rows) {
      LocalDate day = IsoDates.day(row.get("--DTC"));
      SdtmRow visit = day == null ? null : nearest(spans, day);
      if (visit != null && plan.schedule().assignByDate()) {
        give(row, visit);
      } else if (visit != null) {
        subject.report(ASSIGNABLE, row, "--DTC");
        return;
      }
    }
  }

  private List<Span> spans(SubjectRows subject) {
    List<Span> spans = new ArrayList<>();
    for (SdtmRow visit : subject.in("SV")) {
      LocalDate first =
          visit.has("SVSTDTC") ? IsoDates.day(visit.get("SVSTDTC")) : plannedDay(subject, visit);
      if (first != null && !visit.get("SVOCCUR").equals("N")) {
        LocalDate last = IsoDates.day(visit.get("SVENDTC"));
        Entry entry = plan.entryOf(visit);
        Window window =
            entry != null && entry.window() != null ? entry.window() : plan.schedule().window();
        spans.add(
            new Span(
                visit,
                first,
                last == null || last.isBefore(first) ? first : last,
                Objects.requireNonNullElse(window, SAME_DAY)));
      }
    }
    return spans;
  }

  /** There is no study day 0. */
  private static @Nullable LocalDate plannedDay(SubjectRows subject, SdtmRow visit) {
    LocalDate reference = IsoDates.day(subject.demographic("RFSTDTC"));
    if (reference == null || !visit.get("VISITDY").matches("-?\\d{1,6}")) {
      return null;
    }
    int day = Integer.parseInt(visit.get("VISITDY"));
    return reference.plusDays(day > 0 ? day - 1 : day);
  }

  /** The visit nearest to a day among those whose window holds it, or null if none or two are. */
  private static @Nullable SdtmRow nearest(List<Span> spans, LocalDate day) {
    SdtmRow nearest = null;
    long least = Long.MAX_VALUE;
    for (Span span : spans) {
      long distance = span.distance(day);
      if (distance >= 0 && distance <= least) {
        nearest = distance < least ? span.visit() : null;
        least = distance;
      }
    }
    return nearest;
  }
}
