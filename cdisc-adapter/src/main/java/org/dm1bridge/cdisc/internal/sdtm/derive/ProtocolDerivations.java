package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.trialdesign.PlannedVisit;
import org.dm1bridge.cdisc.internal.trialdesign.SubjectElement;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.jspecify.annotations.Nullable;

/**
 * What the study's protocol says of a subject's visits, arm, elements and epochs. A study need not
 * have one.
 */
final class ProtocolDerivations {
  private static final String EPOCH_WITHOUT_PROTOCOL = "OBSERVATION";

  private final @Nullable TrialDesign protocol;

  ProtocolDerivations(@Nullable TrialDesign design) {
    protocol = design != null && design.hasProtocol() ? design : null;
  }

  boolean hasProtocol() {
    return protocol != null;
  }

  /** The protocol's visits in their order. */
  List<PlannedVisit> visits() {
    return protocol == null ? List.of() : protocol.plannedVisits();
  }

  @Nullable PlannedVisit visitNamed(String name) {
    return protocol == null || name.isEmpty() ? null : protocol.visitNamed(name);
  }

  /**
   * Marks a numbered visit as planned if it is, and tells whether the protocol gave it its name.
   */
  boolean plan(SdtmRow visit) {
    PlannedVisit planned =
        protocol == null ? null : protocol.visitNumbered(new BigDecimal(visit.get("VISITNUM")));
    if (planned == null) {
      visit.fill("SVPRESP", protocol == null ? visit.get("_PLANNED") : "");
      return false;
    }
    visit.set("VISIT", planned.name());
    visit.fill("SVPRESP", "Y");
    visit.fill("VISITDY", Objects.toString(planned.day(), ""));
    return true;
  }

  /** In a study with one arm, everyone is in it. SDTM then wants an end to the reference period. */
  void arm(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    String code =
        protocol == null || Disposition.failedScreening(subject) ? "" : protocol.armCode("");
    for (SdtmRow row : rows) {
      if (protocol != null
          && !code.isEmpty()
          && !row.overrides().containsKey("ARMNRS")
          && !row.overrides().containsKey("ARMCD")) {
        Stream.of("ARMCD", "ACTARMCD").forEach(variable -> row.fill(variable, code));
        row.fill("ARM", protocol.armName(code));
        row.fill("ACTARM", row.get("ARM"));

        row.fill("RFENDTC", PartialDates.knownPart(Disposition.lastDate(subject)));
      }
    }
  }

  void elements(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    LocalDate first =
        firstDay(subject, subject.in("SV").stream().map(visit -> visit.get("SVSTDTC")));
    if (protocol == null || first == null || !rows.isEmpty()) {
      return;
    }
    Map<Integer, LocalDate> visits = new HashMap<>();
    for (SdtmRow visit : subject.in("SV")) {
      LocalDate day = IsoDates.day(visit.get("SVSTDTC"));
      BigDecimal number = SdtmDecimals.parse(visit.get("VISITNUM"));
      PlannedVisit planned = number == null ? null : protocol.visitNumbered(number);
      if (day != null && planned != null) {
        visits.putIfAbsent(planned.number(), day);
      }
    }
    LocalDate last =
        Stream.of(Disposition.lastDate(subject), subject.latestDate())
            .map(IsoDates::day)
            .filter(day -> day != null && !day.isBefore(first))
            .findFirst()
            .orElse(first);
    LocalDate reference = IsoDates.day(subject.demographic("RFSTDTC"));
    String arm = subject.demographic("ARMCD");
    boolean failed = Disposition.failedScreening(subject);
    for (SubjectElement element : protocol.elements(arm, first, reference, last, visits)) {
      SdtmRow row = new SdtmRow(domain, subject.record().patient(), false);
      row.set("ETCD", element.code());
      row.set("ELEMENT", element.name());
      row.set("TAETORD", Integer.toString(element.order()));
      row.set("EPOCH", element.epoch());
      row.set("SESTDTC", element.start().toString());
      row.set("SEENDTC", (failed ? last : element.end()).toString());
      rows.add(row);
      if (failed) { // A screen failure stays in the first element.
        break;
      }
    }
  }

  /** The day on which one element ends and the next starts belongs to the next. */
  void epoch(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    NavigableMap<LocalDate, String> epochs = new TreeMap<>();
    LocalDate first =
        (protocol == null && subject.in("SE").isEmpty()) ? firstDay(subject, Stream.empty()) : null;
    if (first != null) {
      epochs.put(first, EPOCH_WITHOUT_PROTOCOL);
    }
    for (SdtmRow element : subject.in("SE")) {
      LocalDate start = IsoDates.day(element.get("SESTDTC"));
      LocalDate end = IsoDates.day(element.get("SEENDTC"));
      if (start != null && end != null) {
        epochs.tailMap(start).clear();
        epochs.put(start, element.get("EPOCH"));
        epochs.put(end.plusDays(1), "");
      }
    }
    for (SdtmRow row : rows) {
      LocalDate day = IsoDates.day(row.get(domain.isFindings() ? "--DTC" : "--STDTC"));
      Map.Entry<LocalDate, String> epoch = day == null ? null : epochs.floorEntry(day);
      row.fill("EPOCH", epoch == null ? "" : epoch.getValue());
    }
  }

  private static @Nullable LocalDate firstDay(SubjectRows subject, Stream<String> visits) {
    return Stream.concat(Stream.of("RFICDTC", "RFSTDTC").map(subject::demographic), visits)
        .map(IsoDates::day)
        .filter(Objects::nonNull)
        .min(Comparator.naturalOrder())
        .orElse(null);
  }
}
