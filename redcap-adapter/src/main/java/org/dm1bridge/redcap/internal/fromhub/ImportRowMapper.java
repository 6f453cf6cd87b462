package org.dm1bridge.redcap.internal.fromhub;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.redcap.internal.hub.AnswerConverter;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.tohub.RecordMapper;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemAnswerComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/**
 * The way back: turns a subject's resources into rows of a REDCap project. Thread-safe.
 *
 * <p>A resource that came from a form returns to its row. Any other goes to the first form whose
 * table matches it, and the instances of a repeating form are numbered by date, so that later data
 * adds to the end.
 */
public final class ImportRowMapper {
  private record Place(String form, MappingTable table, ResourceSlot slot) {}

  private record Found(
      Place place, Resource resource, String date, List<Map<String, TargetCell>> rows) {}

  private final Project project;
  private final FormTables tables;
  private final FormBindings bindings;
  private final Study study;
  private final boolean firstDay;
  private final AnswerConverter answers;
  private final Comparator<RowKey> order;
  private final Map<String, List<Place>> placesByType = new HashMap<>();
  private final Map<String, ExportColumn> byTableName = new HashMap<>();

  /** A reader for the rows of this project. */
  public ImportRowMapper(Project project, FormTables tables, Run run) {
    this.project = project;
    this.tables = tables;
    bindings = new FormBindings(project, tables);
    study = run.study();
    firstDay = run.options().partialDatesAsFirstDay();
    answers = new AnswerConverter(study.timezone(), run.terminology());
    order = FormInstance.order(project);
    bindings
        .mapped()
        .forEach(
            (form, table) ->
                table
                    .slots()
                    .forEach(
                        slot ->
                            placesByType
                                .computeIfAbsent(slot.type(), type -> new ArrayList<>())
                                .add(new Place(form, table, slot))));
    project.columns().forEach(column -> byTableName.put(bindings.current(column.name()), column));
  }

  /** The record id that the subject had in REDCap, or else their pseudonym. */
  public static String recordIdOf(SubjectRecord record) {
    return Objects.requireNonNullElse(
        Fhir.text(record.patient(), Fhir.RECORD_ID), record.pseudonym());
  }

  /** The subject's rows, at least one. The record's ledger hears of every cell. */
  public List<ImportRow> read(SubjectRecord record) {
    ImportRowCollector rows = new ImportRowCollector(order, record, firstDay);
    List<Found> foreign = new ArrayList<>();
    for (Resource resource : record.resources()) {
      RowOrigin origin = RowOrigin.of(resource);
      if (resource instanceof Patient patient) {
        readPatient(patient, record, rows, foreign);
      } else if (origin != null && project.forms().contains(origin.table())) {
        readOwn(resource, origin, record, rows);
      } else if (origin != null && origin.table().equals(FormInstance.EVENTS)) {
        record
            .ledger()
            .deliver(resource, resource, "type", FormInstance.EVENTS, "", ExportColumn.EVENT);
      } else {
        find(resource, record, foreign);
      }
    }
    placeForeign(foreign, rows);
    if (rows.isEmpty()) {
      rows.row(new RowKey(eventOf(project.idField().form()), "", ""));
    }
    addGroup(record, rows);
    return rows.all();
  }

  private void readPatient(
      Patient patient, SubjectRecord record, ImportRowCollector rows, List<Found> foreign) {
    boolean own = Fhir.find(patient, Fhir.RECORD_ID) != null;
    record
        .ledger()
        .deliver(
            patient, patient, "identifier", project.idField().form(), "", project.idField().name());
    for (Place place : placesByType.getOrDefault("Patient", List.of())) {
      List<Map<String, TargetCell>> cells =
          place.slot().read(patient, record, study, ResourceSlot.Reading.EXACT, !own);
      if (own) {
        RowKey key =
            RowOrigin.allOf(patient).stream()
                .filter(origin -> origin.table().equals(place.form()))
                .map(origin -> FormInstance.of(origin).key())
                .findFirst()
                .orElseGet(() -> new RowKey(eventOf(place.form()), "", ""));
        cells.forEach(row -> put(key, row, rows));
      } else if (hasData(cells)) {
        foreign.add(new Found(place, patient, "9999", cells));
      }
    }
  }

  private void readOwn(
      Resource resource, RowOrigin origin, SubjectRecord record, ImportRowCollector rows) {
    RowKey key = FormInstance.of(origin).key();
    for (Extension mark : Elements.extensions(resource)) {
      if (AnswerConverter.INEXACT_CELL.equals(mark.getUrl()) && mark.hasValue()) {
        rows.row(key).partialDates().add(mark.getValue().primitiveValue());
      }
    }
    MappingTable table = bindings.tableOf(origin.table());
    ResourceSlot slot = table == null ? null : table.slot(origin.slot());
    if (slot != null && slot.type().equals(resource.fhirType())) {
      List<Map<String, TargetCell>> cells =
          slot.read(resource, record, study, ResourceSlot.Reading.EXACT, false);
      if (slot.contradicts(resource, record) || saysMore(resource, slot, cells)) {
        record.ledger().explain(resource, resource, "its REDCap field means something else");
        record.report(
            Finding.warning(
                    "edit-does-not-fit",
                    "This resource now has a code, unit, comparator or status that its REDCap field cannot express, so its cells are left blank. Undo that edit, or convert the value.")
                .in(origin.table()),
            resource,
            null);
      } else {
        cells.forEach(row -> put(key, row, rows));
      }
    } else if (!(resource instanceof QuestionnaireResponse)) {
      record.report(
          Finding.warning(
                  "unknown-mapping",
                  "This resource was made by a mapping table that this run does not have. Give the same --mappings folder as then.")
              .in(origin.table()),
          resource,
          null);
    }
    if (resource instanceof QuestionnaireResponse response) {
      if (response.getAuthored() != null
          && (slot == null
              || slot.rules().stream()
                  .noneMatch(rule -> String.valueOf(rule.path()).equals("authored")))) {
        ImportRowCollector.leaveOut(
            record,
            response,
            response.getAuthoredElement(),
            origin.table() + ExportColumn.TIMESTAMP_SUFFIX);
      }
      response.getItem().forEach(item -> readItem(key, item, response, rows));
    }
  }

  /**
   * Whether an Observation's number is qualified by a comparator, or voided by a status, that no
   * cell has taken.
   */
  private static boolean saysMore(
      Resource resource, ResourceSlot slot, List<Map<String, TargetCell>> cells) {
    if (!(resource instanceof Observation observation)) {
      return false;
    }
    boolean voided =
        observation.getStatus() == Observation.ObservationStatus.ENTEREDINERROR
            || observation.getStatus() == Observation.ObservationStatus.CANCELLED;
    boolean bounded =
        Stream.concat(
                Stream.ofNullable(observation.getValue()),
                observation.getComponent().stream().map(part -> part.getValue()))
            .anyMatch(value -> value instanceof Quantity quantity && quantity.hasComparator());
    return (voided
            && cells.stream()
                .flatMap(row -> row.values().stream())
                .noneMatch(cell -> cell.path().equals("status")))
        || (bounded
            && slot.rules().stream()
                .noneMatch(rule -> String.valueOf(rule.path()).endsWith("comparator")));
  }

  private void readItem(
      RowKey key,
      QuestionnaireResponseItemComponent item,
      QuestionnaireResponse response,
      ImportRowCollector rows) {
    String name = Objects.requireNonNullElse(item.getLinkId(), "");
    Field field = project.field(name);
    boolean boxes = field != null && field.kind() == FieldKind.CHECKBOX;
    String path = "item.where(linkId = '" + name + "').answer";
    boolean unanswered = false;
    for (QuestionnaireResponseItemAnswerComponent answer : item.getAnswer()) {
      String missing = answer.hasValue() ? null : Fhir.text(answer, AnswerConverter.MISSING_CODE);
      String code =
          missing != null
              ? missing
              : answer.getValue() instanceof Coding coding ? coding.getCode() : null;
      ExportColumn column =
          project.column(
              boxes && code != null ? Objects.requireNonNull(field).checkboxColumn(code) : name);
      String text =
          column == null || !answer.hasValue() ? missing : answers.read(column, answer.getValue());
      if (column != null && text != null) {
        TargetCell cell = new TargetCell(text, response, answer, path);
        if (boxes || missing != null) {
          rows.putRaw(key, column, cell, boxes ? "1" : text);
        } else {
          rows.put(key, column, cell);
        }
      }
      if (column == null && (answer.hasValue() || missing != null)) {
        rows.lacks(name, new TargetCell("", response, answer, path));
      }
      unanswered |= code != null && column == null;
    }
    for (String code :
        boxes && !unanswered
            ? Objects.requireNonNull(field).choices().keySet()
            : Set.<String>of()) {
      ExportColumn box =
          Objects.requireNonNull(
              project.column(Objects.requireNonNull(field).checkboxColumn(code)));
      if (!rows.row(key).cells().containsKey(box.name())) {
        rows.putRaw(key, box, new TargetCell("0", response, item.getLinkIdElement(), path), "0");
      }
    }
  }

  private void find(Resource resource, SubjectRecord record, List<Found> foreign) {
    for (Place place : placesByType.getOrDefault(resource.fhirType(), List.of())) {
      if (place.slot().name().equals(FormBindings.RESPONSE)
          || !place.slot().matches(resource, record)) {
        continue;
      }
      List<Map<String, TargetCell>> cells =
          place.slot().read(resource, record, study, ResourceSlot.Reading.EXACT, true);
      if (hasData(cells)) {
        String date =
            cells.get(0).values().stream()
                .filter(cell -> cell.source() instanceof BaseDateTimeType)
                .map(TargetCell::text)
                .min(Comparator.naturalOrder())
                .orElse("");
        foreign.add(new Found(place, resource, date, cells));
        return;
      }
    }
    record.ledger().explain(resource, resource, "no REDCap field can hold it");
  }

  private static boolean hasData(List<Map<String, TargetCell>> rows) {
    return rows.stream().anyMatch(row -> !row.isEmpty());
  }

  private void placeForeign(List<Found> foreign, ImportRowCollector rows) {
    Map<String, Integer> lastInstance = new HashMap<>();
    rows.all().stream()
        .map(ImportRow::key)
        .filter(key -> key.instance().matches("\\d{1,9}"))
        .forEach(
            key ->
                lastInstance.merge(key.instrument(), Integer.parseInt(key.instance()), Math::max));
    Map<Place, Found> latest = new LinkedHashMap<>();
    foreign.sort(
        Comparator.comparing(Found::date).thenComparing(found -> Fhir.key(found.resource())));
    for (Found found : foreign) {
      String form = found.place().form();
      if (!project.layout().repeats() || !tables.repeats(found.place().table().name())) {
        latest.put(found.place(), found);
        continue;
      }
      found
          .rows()
          .forEach(
              row ->
                  put(
                      new RowKey(
                          eventOf(form),
                          form,
                          lastInstance.merge(form, 1, Integer::sum).toString()),
                      row,
                      rows));
    }
    // A form that does not repeat has room for one resource of a kind.
    latest.forEach(
        (place, found) ->
            put(new RowKey(eventOf(place.form()), "", ""), found.rows().get(0), rows));
  }

  /** The first event that has a form, or "" in a project without events. */
  private String eventOf(String form) {
    Project.Layout layout = project.layout();
    return layout.events().keySet().stream()
        .filter(event -> layout.eventForms().getOrDefault(event, Set.of(form)).contains(form))
        .findFirst()
        .orElse("");
  }

  private void put(RowKey key, Map<String, TargetCell> cells, ImportRowCollector rows) {
    cells.forEach(
        (name, cell) -> {
          ExportColumn column = byTableName.get(name);
          if (column != null) {
            rows.put(key, column, cell);
          } else if (cell.source() != null) {
            rows.lacks(name, cell);
          }
        });
  }

  private void addGroup(SubjectRecord record, ImportRowCollector rows) {
    Extension group = Fhir.find(record.patient(), RecordMapper.GROUP);
    if (project.layout().groups() && group != null && group.getValue() instanceof Reference site) {
      String code = Parties.codeOf(record, site);
      Resource organization = record.resolve(site.getReference());
      if (code != null && organization != null) {
        rows.all().forEach(row -> row.cells().put(ExportColumn.GROUP, code));
        record
            .ledger()
            .deliver(
                record.patient(),
                site,
                "extension('data-access-group').value",
                "record",
                "",
                ExportColumn.GROUP);
        record
            .ledger()
            .deliver(organization, organization, "identifier", "record", "", ExportColumn.GROUP);
      }
    }
  }
}
