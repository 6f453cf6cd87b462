package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.VisitNames;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.FormQuestionnaires;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.tohub.RecordScreener.FilledForm;
import org.dm1bridge.redcap.internal.tohub.VisitDates.FormDate;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;

/**
 * Makes an Encounter of each of a record's events. In a project without events, it makes one of
 * each day that a visit-date names. Thread-safe.
 */
final class VisitEncounters {
  /** An event's position in the project; without events, a visit's among the subject's. From 1. */
  private static final String EVENT_ORDER = Fhir.extension("event-order");

  private final Project project;
  private final FormTables tables;
  private final List<String> events;
  private final VisitSchedule schedule;
  private final VisitDates dates;

  VisitEncounters(Project project, FormTables tables, Run run) {
    this.project = project;
    this.tables = tables;
    events = List.copyOf(project.layout().events().keySet());
    schedule = run.study().visits();
    dates = new VisitDates(run.fieldMap(), tables, run.study().timezone());
  }

  /**
   * Adds the Encounters to the record, and takes the cells that only date them out of their forms.
   *
   * @return the Encounter of each form that has one
   */
  Map<FormInstance, Encounter> add(List<FilledForm> forms, SubjectRecord record) {
    Map<FormInstance, Encounter> visits = new HashMap<>();
    Map<String, Encounter> byEvent = new HashMap<>();
    Map<Encounter, List<FormDate>> dated = new LinkedHashMap<>();
    Map<String, List<FormDate>> byDay = new TreeMap<>();
    for (FilledForm filled : forms) {
      FormInstance form = filled.form();
      List<FormDate> own = dates.take(filled, record);
      if (!form.key().event().isEmpty()) {
        Encounter visit =
            byEvent.computeIfAbsent(form.origin().event(), unused -> ofEvent(form, record));
        visits.put(form, visit);
        own.forEach(date -> dated.computeIfAbsent(visit, unused -> new ArrayList<>()).add(date));
      } else if (!own.isEmpty()) {
        String day = own.stream().map(FormDate::day).min(Comparator.naturalOrder()).orElseThrow();
        // Two forms that name the same month need not be of the same day.
        String key = day.length() < "0000-00-00".length() ? day + " " + form.name() : day;
        byDay.computeIfAbsent(key, unused -> new ArrayList<>()).addAll(own);
      }
    }
    int position = 0;
    for (List<FormDate> day : byDay.values()) {
      Encounter visit =
          ofForms(day.stream().map(FormDate::form).distinct().toList(), ++position, record);
      day.forEach(date -> visits.put(date.form(), visit));
      dated.put(visit, day);
    }
    dated.forEach((visit, own) -> dates.apply(visit, own, record));
    return visits;
  }

  private Encounter ofEvent(FormInstance form, SubjectRecord record) {
    String event = form.key().event();
    Coding type =
        FormQuestionnaires.eventCoding(event, project.layout().events().getOrDefault(event, event));
    RowOrigin origin = new RowOrigin(FormInstance.EVENTS, form.origin().event(), "", "Encounter");
    return encounter(origin, List.of(type), events.indexOf(event) + 1, true, record);
  }

  /** A form that is filled in once names its visit, and makes it a planned one. */
  private Encounter ofForms(List<FormInstance> forms, int position, SubjectRecord record) {
    List<FormInstance> sorted =
        forms.stream().sorted(Comparator.comparing(FormInstance::isRepeatingForm)).toList();
    Map<String, Coding> types = new LinkedHashMap<>();
    for (FormInstance form : sorted) {
      String label = form.isRepeatingForm() ? "Visit" : tables.title(form.form());
      types.putIfAbsent(form.form(), FormQuestionnaires.eventCoding(form.form(), label));
    }
    FormInstance first = sorted.get(0);
    RowOrigin origin =
        new RowOrigin(
            FormInstance.EVENTS, "", first.form() + "#" + first.key().instance(), "Encounter");
    return encounter(
        origin, List.copyOf(types.values()), position, !first.isRepeatingForm(), record);
  }

  private Encounter encounter(
      RowOrigin origin, List<Coding> types, int position, boolean planned, SubjectRecord record) {
    Encounter encounter = new Encounter().setSubject(Fhir.reference(record.patient()));
    types.forEach(type -> encounter.addType(new CodeableConcept(type)));
    VisitSchedule.Entry entry =
        schedule.entries().isEmpty() ? null : schedule.entryFor(VisitNames.of(encounter));
    boolean scheduled = entry == null ? planned : !entry.unscheduled();
    encounter.setClass_(new Coding(Fhir.CODES, scheduled ? "scheduled" : "unscheduled", null));
    encounter.addExtension(origin.toExtension()).setId(record.idFor(origin));
    encounter.addExtension(EVENT_ORDER, new IntegerType(position));
    record.add(encounter);
    return encounter;
  }
}
