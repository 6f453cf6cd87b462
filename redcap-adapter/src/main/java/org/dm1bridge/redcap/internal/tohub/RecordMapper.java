package org.dm1bridge.redcap.internal.tohub;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.FormQuestionnaires;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Turns one record's rows into its subject's resources. Thread-safe. */
public final class RecordMapper {
  /** On a Patient: the site that is its data access group. */
  public static final String GROUP = Fhir.extension("data-access-group");

  /** On an event's Encounter: the event's position in the project, from 1. */
  static final String EVENT_ORDER = Fhir.extension("event-order");

  private final Project project;
  private final Set<String> undescribed;
  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final FormQuestionnaires questionnaires;
  private final FormMapper forms;
  private final Run run;
  private final Comparator<FormInstance> order;
  private final List<String> events;

  RecordMapper(
      Project project, Set<String> undescribed, ColumnValues values, FormTables tables, Run run) {
    this.undescribed = undescribed;
    this.project = project;
    this.run = run;
    bindings = new FormBindings(project, tables);
    identifiers = new IdentifierFields(project, bindings, undescribed, values, run);
    questionnaires = new FormQuestionnaires(project, tables, bindings, identifiers, run.study());
    forms = new FormMapper(project, bindings, identifiers, questionnaires, run);
    events = List.copyOf(project.layout().events().keySet());
    Set<String> linking =
        bindings.mapped().entrySet().stream()
            .filter(form -> form.getValue().hasLinks())
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    order =
        Comparator.comparing((FormInstance form) -> linking.contains(form.form()))
            .thenComparing(FormInstance::form, FormInstance.by(project.forms()))
            .thenComparing(FormInstance::key, FormInstance.order(project));
  }

  Project project() {
    return project;
  }

  FormBindings bindings() {
    return bindings;
  }

  IdentifierFields identifiers() {
    return identifiers;
  }

  FormQuestionnaires questionnaires() {
    return questionnaires;
  }

  /** The record id as it may leave. */
  private String key(List<ExportRow> rows) {
    String id = rows.get(0).record();
    return identifiers.isWithheld(project.idField()) ? run.key().hash(id) : id;
  }

  /** The pseudonym that {@link #map} will give the record's subject. */
  String pseudonym(List<ExportRow> rows) {
    List<ExportRow> own =
        rows.stream()
            .map(
                row ->
                    new ExportRow(
                        row.file(),
                        row.line(),
                        row.record(),
                        row.key(),
                        row.cells().stream()
                            .filter(cell -> cell.column().equals(bindings.pseudonymColumn()))
                            .toList()))
            .filter(row -> !row.cells().isEmpty())
            .toList();
    RecordScreener cells =
        new RecordScreener(
            project, undescribed, bindings, identifiers, new SubjectRecord(run.study(), ""));
    own.forEach(cells::add);
    return cells.takeTouched().stream()
        .sorted(Comparator.comparing(RecordScreener.Touched::form, order))
        .flatMap(form -> form.usable().stream())
        .filter(entry -> !entry.missing())
        .map(FormCell::text)
        .findFirst()
        .orElseGet(() -> key(rows));
  }

  SubjectRecord map(List<ExportRow> rows) {
    String key = key(rows);
    SubjectRecord record = new SubjectRecord(run.study(), key);
    record.patient().addExtension(Fhir.RECORD_ID, new StringType(key));
    if (identifiers.isWithheld(project.idField())) {
      record.secrets().add(rows.get(0).record());
    }
    RecordScreener cells = new RecordScreener(project, undescribed, bindings, identifiers, record);
    rows.forEach(cells::add);
    Set<String> describePatient = new HashSet<>();
    List<RecordScreener.Touched> touched = cells.takeTouched();
    touched.sort(Comparator.comparing(RecordScreener.Touched::form, order).reversed());
    // Taken off the list one by one, so that a form's cells make room for its resources.
    while (!touched.isEmpty()) {
      RecordScreener.Touched next = touched.remove(touched.size() - 1);
      forms.map(
          next.form(),
          next.entries(),
          next.stopped(),
          encounter(next.form(), record),
          describePatient,
          record);
    }
    if (!record.patient().hasIdentifier()) {
      record
          .patient()
          .addIdentifier()
          .setSystem(Fhir.PSEUDONYM)
          .setValue(key)
          .getValueElement()
          .addExtension(Fhir.DERIVED, new BooleanType(true));
    }
    addGroup(cells.groups(), record);
    return record;
  }

  /** The Encounter of a form's event, or null in a project without events. */
  private @Nullable Resource encounter(FormInstance form, SubjectRecord record) {
    String event = form.key().event();
    if (event.isEmpty()) {
      return null;
    }
    RowOrigin origin = new RowOrigin(FormInstance.EVENTS, form.origin().event(), "", "Encounter");
    String id = record.idFor(origin);
    Resource known = record.resolve("Encounter/" + id);
    if (known != null) {
      return known;
    }
    Encounter encounter =
        new Encounter()
            .setClass_(new Coding(Fhir.CODES, "scheduled", null))
            .setSubject(Fhir.reference(record.patient()))
            .addType(
                new CodeableConcept(
                    FormQuestionnaires.eventCoding(
                        event, project.layout().events().getOrDefault(event, event))));
    encounter.addExtension(origin.toExtension()).setId(id);
    encounter.addExtension(EVENT_ORDER, new IntegerType(events.indexOf(event) + 1));
    record.add(encounter);
    return encounter;
  }

  private void addGroup(Map<String, List<SourceValue>> groups, SubjectRecord record) {
    Patient patient = record.patient();
    groups.forEach(
        (group, cells) -> {
          if (groups.size() > 1) {
            cells.forEach(cell -> cell.stop(Fate.REJECTED, "conflicting rows"));
            record.report(
                cells
                    .get(0)
                    .locate(
                        Finding.error(
                                "conflicting-rows",
                                "The record's rows name different data access groups, so none is used. Give them all the same.")
                            .quoting(group)));
            return;
          }
          Reference home = Parties.site(record, run.study(), group);
          patient.addExtension(GROUP, home);
          cells.forEach(
              cell ->
                  record
                      .ledger()
                      .place(
                          cell,
                          Fate.MAPPED,
                          patient,
                          home,
                          "extension('data-access-group').value"));
          if (!patient.hasManagingOrganization()) {
            Reference site = home.copy();
            cells.forEach(
                cell ->
                    record
                        .ledger()
                        .place(cell, Fate.MAPPED, patient, site, "managingOrganization"));
            patient
                .setManagingOrganization(site)
                .getManagingOrganization()
                .addExtension(Fhir.DERIVED, new BooleanType(true));
          }
        });
  }
}
