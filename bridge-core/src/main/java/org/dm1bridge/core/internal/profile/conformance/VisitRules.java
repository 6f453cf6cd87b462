package org.dm1bridge.core.internal.profile.conformance;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.time.ZoneId;
import java.util.HashSet;
import java.util.Set;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Period;

/** Gives each encounter the study's classification, and checks visits against their windows. */
final class VisitRules {
  private static final String NUMBER = Fhir.extension("protocol-visit-number");
  private static final String WINDOW = Fhir.extension("visit-window");
  private static final Finding OUTSIDE =
      Finding.warning(
              "visit-out-of-window",
              "The visit lies outside the window that the protocol allows. Check its date, or record a protocol deviation.")
          .in("Encounter.period");
  private static final Finding TWICE =
      Finding.warning(
              "visit-number-repeated",
              "Two of the subject's visits have this number, so a form that names it may be tied to the wrong one. Give each visit its own number.")
          .in("Encounter.extension");

  private final CodeList classes;
  private final ZoneId site;

  VisitRules(Terminology terminology, ZoneId site) {
    classes = terminology.list("visit-class");
    this.site = site;
  }

  /** Another system's class is a care setting. It becomes a type, so that it is not lost. */
  void classify(Encounter visit) {
    if (!visit.hasClass_() || AllowedValues.isIn(classes, visit.getClass_())) {
      return;
    }
    Coding setting = visit.getClass_();
    boolean isType =
        isNotBlank(setting.getSystem())
            && isNotBlank(setting.getCode())
            && visit.getType().stream()
                .anyMatch(type -> type.hasCoding(setting.getSystem(), setting.getCode()));
    if (!Fhir.isAbsent(setting) && !isType) {
      visit.addType().addCoding(setting);
    }
    visit.setClass_(DerivedElements.derived(new Coding(Fhir.CODES, "unscheduled", null)));
  }

  void check(SubjectRecord record) {
    Set<String> numbers = new HashSet<>();
    for (Encounter visit : record.all(Encounter.class)) {
      if (visit.getStatus() == Encounter.EncounterStatus.CANCELLED
          || visit.getStatus() == Encounter.EncounterStatus.ENTEREDINERROR) {
        continue;
      }
      String number = Fhir.text(visit, NUMBER);
      if (number != null && !numbers.add(number)) {
        record.report(TWICE.quoting(number), visit, null);
      }
      Extension window = Fhir.find(visit, WINDOW);
      if (window != null && window.getValue() instanceof Period allowed && visit.hasPeriod()) {
        String day = Times.siteDate(visit.getPeriod().getStartElement(), site);
        String earliest = Times.siteDate(allowed.getStartElement(), site);
        String latest = Times.siteDate(allowed.getEndElement(), site);
        if (Times.isBefore(day, earliest) || Times.isBefore(latest, day)) {
          String quoted = day + ", allowed " + earliest + " to " + latest;
          record.report(OUTSIDE.quoting(quoted), visit, visit.getPeriod());
        }
      }
    }
  }
}
