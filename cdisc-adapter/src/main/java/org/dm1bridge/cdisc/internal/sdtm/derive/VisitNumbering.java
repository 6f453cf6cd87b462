package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.study.VisitSchedule.Entry;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/** Numbers and names one subject's rows of SV. */
final class VisitNumbering {
  private static final BigDecimal STEP = new BigDecimal("0.01");
  private static final BigDecimal SMALL_STEP = new BigDecimal("0.000001");
  private static final BigDecimal LAST_STEP = new BigDecimal("0.99");
  private static final Finding NOT_IN_PROTOCOL =
      Finding.warning(
          "visit-not-in-protocol",
          "The study lists this visit, but the protocol has none of its name, so it counts as unscheduled. Give it the protocol's name, or a number.");

  /** A row of SV with what numbering has to know of it. */
  private static final class Visit {
    final SdtmRow row;
    final @Nullable Entry entry;
    final String day;
    @Nullable BigDecimal number;

    /** Which time this is that the subject has the event, from 1. */
    int occurrence = 1;

    Visit(SdtmRow row, @Nullable Entry entry, String day) {
      this.row = row;
      this.entry = entry;
      this.day = day;
    }

    /** Whether it stands for a REDCap event, and not for a form that records a visit. */
    boolean isEvent() {
      return row.has("_EVENT");
    }
  }

  private final SubjectRows subject;
  private final VisitPlan plan;
  private final ProtocolDerivations design;
  private final List<Visit> visits = new ArrayList<>();
  private final Set<BigDecimal> taken;

  VisitNumbering(SubjectRows subject, VisitPlan plan, ProtocolDerivations design) {
    this.subject = subject;
    this.plan = plan;
    this.design = design;
    taken = new TreeSet<>(plan.numbers());
  }

  void apply(List<SdtmRow> rows) {
    boolean listed = !plan.schedule().entries().isEmpty();
    for (SdtmRow row : rows) {
      String day = listed && row.has("_EVENT") ? VisitDays.of(subject, row) : row.get("SVSTDTC");
      visits.add(new Visit(row, plan.entryOf(row), day));
    }
    visits.forEach(this::takeNumber);
    // An unscheduled event on the day of another visit follows that one.
    visits.sort(
        Comparator.comparing((Visit visit) -> visit.day)
            .thenComparing(visit -> visit.isEvent() && visit.number == null));
    Set<SdtmRow> merged = separateEvents();
    BigDecimal last = BigDecimal.ZERO;
    for (Visit visit : visits) {
      BigDecimal number = visit.number;
      if (number != null) {
        visit.row.set("VISITNUM", SdtmDecimals.plain(number));
        last = visit.day.isEmpty() ? last : number;
        name(visit);
      } else if (visit.day.isEmpty() && visit.entry != null) {
        nameUnscheduled(visit, nextFree(plan.numberBefore(visit.entry)));
      } else {
        last = nextFree(last);
        nameUnscheduled(visit, last);
      }
    }
    // A REDCap event and the visit form in it are one visit. The dated one stands for both.
    Set<String> dated = new HashSet<>();
    rows.stream().filter(row -> row.has("SVSTDTC")).forEach(row -> dated.add(row.get("VISITNUM")));
    rows.removeIf(
        row ->
            merged.contains(row)
                || (!row.isImported()
                    && !row.has("SVSTDTC")
                    && dated.contains(row.get("VISITNUM"))));
    rows.sort(
        Comparator.comparing((SdtmRow row) -> new BigDecimal(row.get("VISITNUM")))
            .thenComparing(row -> row.get("SVSTDTC")));
  }

  private void takeNumber(Visit visit) {
    Entry entry = visit.entry;
    if (entry != null && (entry.unscheduled() || visit.isEvent())) {
      visit.row.set("_PLANNED", entry.unscheduled() ? "" : "Y");
    }
    BigDecimal own = SdtmDecimals.parse(visit.row.get("VISITNUM"));
    BigDecimal number = own != null ? own : plan.numberOf(visit.row, entry);
    visit.number = number;
    if (number != null) {
      taken.add(number);
    } else if (entry != null && !entry.unscheduled()) {
      subject.report(NOT_IN_PROTOCOL.quoting(entry.event()), visit.row, "VISIT");
    }
  }

  /**
   * Gives each further time that the subject has an event a number of its own, as 2.01.
   *
   * @return the dated events for which a visit form of their day stands
   */
  private Set<SdtmRow> separateEvents() {
    Map<Object, BigDecimal> formsByDay = new HashMap<>();
    Set<BigDecimal> ofDatedForms = new TreeSet<>();
    for (Visit visit : visits) {
      if (!visit.isEvent() && visit.number != null && IsoDates.day(visit.day) != null) {
        formsByDay.putIfAbsent(IsoDates.day(visit.day), visit.number);
        ofDatedForms.add(visit.number);
      }
    }
    Set<SdtmRow> merged = new HashSet<>();
    Map<BigDecimal, Integer> times = new TreeMap<>();
    for (Visit visit : visits) {
      BigDecimal first = visit.number;
      BigDecimal ofForm = formsByDay.get(IsoDates.day(visit.row.get("SVSTDTC")));
      if (visit.isEvent() && ofForm != null) {
        visit.number = ofForm;
        merged.add(visit.row);
      } else if (first != null && visit.row.has("SVSTDTC") && ofDatedForms.contains(first)) {
        visit.number = visit.isEvent() ? null : first;
      } else if (first != null && visit.isEvent()) {
        int instance = instanceOf(visit.row);
        visit.occurrence = instance > 1 ? instance : times.merge(first, 1, Integer::sum);
        visit.number = visit.occurrence > 1 ? repeatNumber(first, visit.occurrence) : first;
      }
    }
    return merged;
  }

  /** A repeating event's instance, which follows its name in the row's origin; else 1. */
  private static int instanceOf(SdtmRow visit) {
    RowOrigin origin = RowOrigin.of(visit.resource());
    String event = origin == null ? "" : origin.event();
    int mark = event.indexOf('#');
    return mark >= 0 && event.substring(mark + 1).matches("\\d{1,4}")
        ? Integer.parseInt(event.substring(mark + 1))
        : 1;
  }

  /** An instance has the same number for every subject, also for one who lacks earlier ones. */
  private BigDecimal repeatNumber(BigDecimal first, int occurrence) {
    BigDecimal before = first;
    for (int i = 2; i < occurrence; i++) {
      before = next(before);
    }
    return nextFree(before);
  }

  private BigDecimal nextFree(BigDecimal after) {
    BigDecimal number = after;
    do {
      number = next(number);
    } while (!taken.add(number));
    return number;
  }

  /** The steps become small where they would reach the next whole number. */
  private static BigDecimal next(BigDecimal number) {
    boolean nearlyWhole = number.subtract(VisitPlan.whole(number)).compareTo(LAST_STEP) >= 0;
    return number.add(nearlyWhole ? SMALL_STEP : STEP);
  }

  private void nameUnscheduled(Visit visit, BigDecimal number) {
    SdtmRow row = visit.row;
    row.set("VISITNUM", SdtmDecimals.plain(number));
    row.fill("SVUPDES", description(visit));
    row.set("VISIT", "UNSCHEDULED " + row.get("VISITNUM"));
    if (!row.isImported()) {
      subject.visitLabels().put(row.get("VISITNUM"), row.get("VISIT"));
    }
  }

  private static String description(Visit visit) {
    String name = visit.entry == null ? null : visit.entry.name();
    return Objects.requireNonNullElse(name, visit.row.get("VISIT"));
  }

  private void name(Visit visit) {
    SdtmRow row = visit.row;
    Entry entry = visit.entry;
    String label = Ascii.of(description(visit));
    if (entry != null && entry.unscheduled()) {
      row.fill("SVUPDES", description(visit));
    }
    label = entry != null && entry.name() != null ? label : label.toUpperCase(Locale.ROOT);
    row.set("VISIT", visit.occurrence > 1 ? label + " (" + visit.occurrence + ")" : label);
    boolean named = design.plan(row);
    row.fill("VISIT", "VISIT");
    if (!named && !row.isImported()) {
      Map<String, String> labels = subject.visitLabels();
      boolean speaks = row.has("SVSTDTC") && (!visit.isEvent() || entry != null);
      if (speaks || !labels.containsKey(row.get("VISITNUM"))) {
        labels.put(row.get("VISITNUM"), row.get("VISIT"));
      }
    }
    if (entry != null && visit.occurrence == 1) {
      row.fill("VISITDY", Objects.toString(entry.day(), ""));
    }
    row.fill("SVOCCUR", row.has("SVPRESP") ? "Y" : "");
  }
}
