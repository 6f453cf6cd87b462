package org.dm1bridge.core.engine;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.VisitNames;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire;

/** Compares the study file's {@code visits} with the events of the source. Thread-safe. */
final class VisitScheduleCheck {
  private static final String PROJECT = Fhir.extension("redcap-project");
  private static final String FORM = Fhir.extension("redcap-form");
  private static final String EVENT_ORDER = Fhir.extension("event-order");
  private static final Finding UNLISTED =
      Finding.warning(
          "event-not-listed",
          "The study's visits do not list this event, so it is numbered after those that they do. Add it to them.");

  private final VisitSchedule schedule;
  private final Set<String> known = new ConcurrentSkipListSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> unlisted = new ConcurrentSkipListSet<>();
  private volatile boolean tabulated;

  /** Starts with the events that a project defines, whether or not they have data. */
  VisitScheduleCheck(VisitSchedule schedule, List<Questionnaire> forms) {
    this.schedule = schedule;
    for (Questionnaire form : schedule.entries().isEmpty() ? List.<Questionnaire>of() : forms) {
      Extension project = Fhir.find(form, PROJECT);
      for (Extension part : project == null ? List.<Extension>of() : project.getExtension()) {
        if (part.getValue() instanceof Coding event) {
          see(VisitNames.of(event), true);
        }
      }
    }
    if (known.isEmpty()) {
      // In a project without events, a visit goes by the name of its form.
      for (Questionnaire form : forms) {
        Extension about = Fhir.find(form, FORM);
        String name = about == null ? null : Fhir.text(about, "name");
        if (name != null) {
          known.add(name);
        }
      }
    }
  }

  void see(SubjectRecord record) {
    if (schedule.entries().isEmpty()) {
      return;
    }
    for (Encounter visit : record.all(Encounter.class)) {
      RowOrigin origin = RowOrigin.of(visit);
      if (origin != null && origin.table().equals("SV")) {
        tabulated = true;
      } else {
        see(VisitNames.of(visit), Fhir.find(visit, EVENT_ORDER) != null);
      }
    }
  }

  private void see(List<String> names, boolean isEvent) {
    known.addAll(names);
    if (isEvent && !names.isEmpty() && schedule.entryFor(names) == null) {
      unlisted.add(names.get(0));
    }
  }

  /** Reports what did not match. The visits of SDTM input have their own names and numbers. */
  void report(Consumer<Finding> findings) {
    unlisted.forEach(event -> findings.accept(UNLISTED.quoting(event)));
    for (VisitSchedule.Entry entry : schedule.entries()) {
      if (!tabulated && !known.isEmpty() && !known.contains(entry.event())) {
        String message =
            "The study lists this among its visits, but the source has no such event."
                + Names.didYouMean(entry.event(), known);
        findings.accept(Finding.warning("visit-without-event", message).quoting(entry.event()));
      }
    }
  }
}
