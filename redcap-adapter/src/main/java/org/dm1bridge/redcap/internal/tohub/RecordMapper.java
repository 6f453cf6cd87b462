package org.dm1bridge.redcap.internal.tohub;

import com.google.common.collect.Maps;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.redcap.internal.fieldmap.FieldMapCheck;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.FormQuestionnaires;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.tohub.RecordScreener.FilledForm;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Turns one record's rows into its subject's resources. Thread-safe. */
public final class RecordMapper {
  /** On a Patient: the site that is its data access group. */
  public static final String GROUP = Fhir.extension("data-access-group");

  private final Project project;
  private final Set<String> undescribed;
  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final FormQuestionnaires questionnaires;
  private final ConsentColumns consent;
  private final UsualMissingCodes usualCodes;
  private final RoleMapper roles;
  private final FormMapper forms;
  private final Run run;
  private final Comparator<FormInstance> order;
  private final VisitEncounters encounters;

  RecordMapper(
      Project project,
      ColumnInventory columns,
      ColumnValues values,
      ConsentFields.@Nullable Readings readings,
      FormTables tables,
      Run run) {
    undescribed = columns.undescribed();
    this.project = project;
    this.run = run;

    bindings = new FormBindings(project, tables);
    identifiers = new IdentifierFields(project, bindings, undescribed, values, run);
    usualCodes = new UsualMissingCodes(run.mappings());
    columns.reportUnknown(project, identifiers, run);
    questionnaires = new FormQuestionnaires(project, tables, bindings, identifiers, run.study());
    forms = new FormMapper(project, bindings, identifiers, questionnaires, run);
    consent = new ConsentColumns(project, bindings, Set.copyOf(columns.names()), readings, run);
    roles = new RoleMapper(project, consent.rules(), Set.copyOf(columns.names()), run);
    identifiers.withheld().forEach(run.tally()::identifier);
    encounters = new VisitEncounters(project, tables, run);
    Set<String> linking =
        Set.copyOf(Maps.filterValues(bindings.mapped(), MappingTable::hasLinks).keySet());
    order =
        Comparator.comparing((FormInstance form) -> linking.contains(form.form()))
            .thenComparing(FormInstance::form, FormInstance.by(project.forms()))
            .thenComparing(FormInstance::key, FormInstance.order(project));
  }

  ConsentColumns consent() {
    return consent;
  }

  /** Whether a mapping table ties the column to a Consent. */
  boolean feedsConsent(String column) {
    return !bindings.consentPaths(column).isEmpty();
  }

  /** Adds the project's Questionnaires. */
  void addStudyData(HubRecord study) {
    questionnaires
        .all()
        .forEach(questionnaire -> study.add(consent.annotate(questionnaire.copy())));
  }

  /** The record id as it may leave. */
  private String key(List<ExportRow> rows) {
    String id = rows.get(0).record();
    boolean omitted = identifiers.mapped().has(project.idField().name(), FieldTarget.Role.OMIT);
    return omitted || identifiers.isWithheld(project.idField()) ? run.key().hash(id) : id;
  }

  /** The pseudonym that {@link #map} will give the record's subject. */
  String pseudonym(List<ExportRow> rows) {
    return SubjectFailure.recover(() -> readPseudonym(rows), error -> key(rows));
  }

  /** A record that counts the same cells as {@link #map}, and reads none. */
  SubjectRecord count(List<ExportRow> rows) {
    SubjectRecord record = new SubjectRecord(run.study(), pseudonym(rows));
    for (ExportRow row : rows) {
      for (ExportRow.Value cell : row.cells()) {
        ExportColumn column = project.column(cell.column());
        if (column != null || !cell.column().equals(project.idField().name())) {
          record
              .ledger()
              .read(
                  row.file(),
                  cell.line(),
                  column == null ? "record" : column.form(),
                  cell.column());
        }
      }
    }
    return record;
  }

  private String readPseudonym(List<ExportRow> rows) {
    RecordScreener cells = screener(new SubjectRecord(run.study(), ""));
    for (ExportRow row : rows) {
      List<ExportRow.Value> own =
          row.cells().stream()
              .filter(
                  cell ->
                      cell.column().equals(bindings.pseudonymColumn())
                          || run.fieldMap().has(cell.column(), FieldMapCheck.SUBJID))
              .toList();
      if (!own.isEmpty()) {
        cells.add(new ExportRow(row.file(), row.line(), row.record(), row.key(), own));
      }
    }
    return cells.takeFilledForms().stream()
        .sorted(Comparator.comparing(FilledForm::form, order))
        .flatMap(form -> form.usable().stream())
        .filter(cell -> !cell.missing())
        .map(FormCell::text)
        .findFirst()
        .orElseGet(() -> key(rows));
  }

  private RecordScreener screener(SubjectRecord record) {
    return new RecordScreener(project, undescribed, bindings, identifiers, usualCodes, record);
  }

  SubjectRecord map(List<ExportRow> rows) {
    String key = key(rows);
    SubjectRecord record = new SubjectRecord(run.study(), key);
    record.recordId(key.equals(rows.get(0).record()) ? key : "");
    record.patient().addExtension(Fhir.RECORD_ID, new StringType(key));
    if (identifiers.isWithheld(project.idField())) {
      record.secrets().add(rows.get(0).record());
    }
    RecordScreener cells = screener(record);
    rows.forEach(cells::add);
    Set<String> formsInPatient = new HashSet<>();
    List<FilledForm> filled = cells.takeFilledForms();
    Runnable finishRoles = roles.map(rows, filled, record);
    filled.sort(Comparator.comparing(FilledForm::form, order));
    Map<FormInstance, Encounter> visits = encounters.add(filled, record);
    Collections.reverse(filled);
    // Taken off the list one by one, so that a form's cells make room for its resources.
    while (!filled.isEmpty()) {
      FilledForm next = filled.remove(filled.size() - 1);
      forms.map(next, visits.get(next.form()), formsInPatient, record);
    }
    if (!record.patient().hasIdentifier()) {
      Identifier pseudonym = record.patient().addIdentifier().setSystem(Fhir.PSEUDONYM);
      pseudonym.setValue(key).getValueElement().addExtension(Fhir.DERIVED, new BooleanType(true));
    }
    boolean ambiguous = cells.groups().size() > 1;
    cells.groups().forEach((group, values) -> addGroup(group, values, ambiguous, record));
    finishRoles.run();
    consent.apply(rows, record);
    return record;
  }

  private void addGroup(
      String group, List<SourceValue> cells, boolean ambiguous, SubjectRecord record) {
    if (ambiguous) {
      cells.forEach(cell -> cell.stop(Fate.REJECTED, "conflicting rows"));
      Finding conflict =
          Finding.error(
              "conflicting-rows",
              "The record's rows name different data access groups, so none is used. Give them all the same.");
      record.report(cells.get(0).locate(conflict.quoting(group)));
      return;
    }
    Patient patient = record.patient();
    Reference home = Parties.site(record, run.study(), group);
    patient.addExtension(GROUP, home);
    String path = "extension('data-access-group').value";
    cells.forEach(cell -> record.ledger().place(cell, Fate.MAPPED, patient, home, path));
    if (!patient.hasManagingOrganization()) {
      Reference site = home.copy();
      for (SourceValue cell : cells) {
        record.ledger().place(cell, Fate.MAPPED, patient, site, "managingOrganization");
      }
      site.addExtension(Fhir.DERIVED, new BooleanType(true));
      patient.setManagingOrganization(site);
    }
  }
}
