package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** --BLFL and --LOBXFL. */
final class BaselineFlags implements Derivation {
  private static final List<String> TEST =
      List.of("--TESTCD", "--CAT", "--SCAT", "--SPEC", "--METHOD");
  private static final List<String> SERIES =
      List.of(
          "--TESTCD",
          "--CAT",
          "--SCAT",
          "--SPEC",
          "--METHOD",
          "--OBJ",
          "--LOC",
          "--LAT",
          "--POS",
          "--TPT",
          "--TPTNUM");
  private static final Finding NO_BASELINE =
      Finding.warning(
          "no-baseline",
          "These tests of the subject have results, but none at or before baseline, so none is flagged as the baseline value. If the baseline is another visit, choose that as the study's baseline.");
  private static final Finding NO_VISIT =
      Finding.warning(
          "no-baseline-visit",
          "The subject does not have the study's baseline visit, so their baseline is the reference date (RFSTDTC). If that holds for everyone, check which visit is chosen.");

  /** How well a result serves as the baseline, the worst first. */
  private enum Fit {
    NONE,
    EARLIER,
    LATE_AT_VISIT,
    AT_VISIT
  }

  private final BaselineVisit baseline;

  BaselineFlags(BaselineVisit baseline) {
    this.baseline = baseline;
  }

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    // SDTM input's own flags are stored as their differences from the plain rule by date, so that
    // rule must stay as it is.
    boolean tabulated = rows.stream().anyMatch(subject::isTabulated);
    Collection<List<SdtmRow>> tests = results(rows, tabulated ? TEST : SERIES);
    String reference = PartialDates.knownPart(subject.demographic("RFSTDTC"));
    String exposure = subject.demographic("RFXSTDTC");
    if (!tabulated) {
      flagBaseline(subject, tests, reference, exposure);
    }
    for (List<SdtmRow> test : tests) {
      if (tabulated) {
        flag(test, "--BLFL", row -> byDate(PartialDates.knownPart(row.get("--DTC")), reference));
      }
      flag(test, "--LOBXFL", row -> byDate(row.get("--DTC"), exposure));
    }
  }

  /** The rows that have a result, grouped by these variables. */
  private static Collection<List<SdtmRow>> results(List<SdtmRow> rows, List<String> variables) {
    Map<List<String>, List<SdtmRow>> groups = new LinkedHashMap<>();
    for (SdtmRow row : rows) {
      if (row.has("--ORRES")) {
        List<String> key = new ArrayList<>(variables.size());
        variables.forEach(variable -> key.add(row.get(variable)));
        groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(row);
      }
    }
    return groups.values();
  }

  private void flagBaseline(
      SubjectRows subject, Collection<List<SdtmRow>> tests, String reference, String exposure) {
    SdtmRow visit = baseline.of(subject);
    String day = visit == null ? "" : lastDay(subject, visit);
    if (visit == null && baseline.stated() != null) {
      subject.report(NO_VISIT.quoting(baseline.stated()), subject.in("DM").get(0), "RFSTDTC");
    }
    String number = visit == null ? null : visit.get("VISITNUM");
    String limit = day.isEmpty() ? reference : day;
    // RFSTDTC may be a late day, such as the last encounter's. No later visit is a baseline.
    BigDecimal latest =
        !day.isEmpty() ? null : number == null ? baseline.number() : SdtmDecimals.parse(number);
    Function<SdtmRow, Fit> fit =
        row -> {
          String date = dateOf(subject, row);
          if (Times.isBefore(exposure, date)) {
            return Fit.NONE;
          }
          if (row.get("VISITNUM").equals(number)) {
            return Times.isBefore(day, date) ? Fit.LATE_AT_VISIT : Fit.AT_VISIT;
          }
          return isAtVisitAfter(row, latest) ? Fit.NONE : byDate(date, limit);
        };
    Set<String> without = new TreeSet<>();
    SdtmRow example = null;
    for (List<SdtmRow> test : tests) {
      if (!flag(test, "--BLFL", fit) && test.stream().noneMatch(row -> row.has("--BLFL"))) {
        example = example == null ? test.get(0) : example;
        without.add(test.get(0).get("--TEST"));
      }
    }
    // A subject with neither a baseline visit nor RFSTDTC has a warning already.
    if (example != null && (visit != null || !limit.isEmpty())) {
      subject.report(NO_BASELINE.quoting(Names.someOf(List.copyOf(without), 5)), example, "--BLFL");
    }
  }

  private static String lastDay(SubjectRows subject, SdtmRow visit) {
    String date = visit.has("SVENDTC") ? visit.get("SVENDTC") : VisitDays.of(subject, visit);
    return IsoDates.day(date) == null ? "" : String.valueOf(IsoDates.day(date));
  }

  /** A result without a date is as late as its visit. */
  private static String dateOf(SubjectRows subject, SdtmRow row) {
    SdtmRow visit = row.has("--DTC") ? null : VisitDays.visitOf(subject, row);
    return PartialDates.knownPart(visit == null ? row.get("--DTC") : visit.get("SVSTDTC"));
  }

  private static boolean isAtVisitAfter(SdtmRow row, @Nullable BigDecimal number) {
    BigDecimal own = number == null ? null : SdtmDecimals.parse(row.get("VISITNUM"));
    return own != null && own.compareTo(number) > 0;
  }

  /** A month that holds the day is not known to be before it. */
  private static Fit byDate(String date, String limit) {
    boolean onOrBefore =
        !date.isEmpty()
            && !limit.isEmpty()
            && (Times.isBefore(date, limit)
                || (IsoDates.day(date) != null
                    && IsoDates.day(limit) != null
                    && !Times.isBefore(limit, date)));
    return onOrBefore ? Fit.EARLIER : Fit.NONE;
  }

  /**
   * Flags the result that fits best, unless the source has flagged one: of several the last, but of
   * late ones the first.
   *
   * @return whether it flagged one
   */
  private static boolean flag(List<SdtmRow> test, String flag, Function<SdtmRow, Fit> fitOf) {
    SdtmRow best = null;
    Fit bestFit = Fit.NONE;
    for (SdtmRow row : test) {
      if (row.has(flag) && !row.isImported()) {
        return false;
      }
      Fit fit = fitOf.apply(row);
      boolean better = fit.compareTo(bestFit) > 0;
      if (best != null && fit == bestFit) {
        boolean later = row.get("--DTC").compareTo(best.get("--DTC")) >= 0;
        better = later != (fit == Fit.LATE_AT_VISIT);
      }
      if (better) {
        best = row;
        bestFit = fit;
      }
    }
    if (best != null) {
      best.fill(flag, "Y");
    }
    return best != null;
  }
}
