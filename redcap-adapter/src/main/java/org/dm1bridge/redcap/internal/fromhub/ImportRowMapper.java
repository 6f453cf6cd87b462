package org.dm1bridge.redcap.internal.fromhub;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.route.AbsenceCheck;
import org.dm1bridge.core.tabular.route.Exclusions;
import org.dm1bridge.redcap.internal.fieldmap.FieldMapCheck;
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
  private record FormSlot(String form, MappingTable table, ResourceSlot slot) {}

  private record Match(
      FormSlot target, Resource resource, String date, List<Map<String, TargetCell>> rows) {}

  private final Project project;
  private final FormTables tables;
  private final FormBindings bindings;
  private final MappedRowPlacer fieldMap;
  private final Study study;
  private final boolean firstDay;
  private final AnswerConverter answers;
  private final RoleCellReader roles;
  private final AbsenceCheck absence;
  private final Exclusions exclusions;
  private final Comparator<RowKey> order;
  private final Map<String, List<FormSlot>> slotsByType = new HashMap<>();
  private final Map<String, ExportColumn> columnsByTableName = new HashMap<>();

  /** A reader for the rows of this project. */
  public ImportRowMapper(Project project, FormTables tables, Run run) {
    this.project = project;
    this.tables = tables;
    bindings = new FormBindings(project, tables);

    study = run.study();
    absence = new AbsenceCheck(run.terminology());
    exclusions = new Exclusions("redcap", run.terminology());
    firstDay = run.options().partialDatesAsFirstDay();
    answers = new AnswerConverter(study.timezone(), run.terminology());
    order = FormInstance.order(project);
    roles = new RoleCellReader(project, bindings, run, this::eventOf);
    fieldMap =
        new MappedRowPlacer(project, FieldMapCheck.forWriting(project, bindings, run), roles);
    for (Map.Entry<String, MappingTable> form : bindings.mapped().entrySet()) {
      for (ResourceSlot slot : form.getValue().slots()) {
        FormSlot target = new FormSlot(form.getKey(), form.getValue(), slot);
        slotsByType.computeIfAbsent(slot.type(), type -> new ArrayList<>()).add(target);
      }
    }
    slotsByType
        .values()
        .forEach(slots -> slots.sort(Comparator.comparing(target -> !claimsFirst(target.slot()))));
    project
        .columns()
        .forEach(column -> columnsByTableName.put(bindings.current(column.name()), column));
  }

  /** A slot that is there only to take whole resources from elsewhere comes before general ones. */
  private static boolean claimsFirst(ResourceSlot slot) {
    return slot.rules().stream()
        .allMatch(
            rule -> rule.direction() == Direction.FROM_FHIR && !rule.convert().equals("each"));
  }

  /** The record id that the subject had in REDCap, or else their pseudonym. */
  public static String recordIdOf(SubjectRecord record) {
    return Objects.requireNonNullElse(
        Fhir.text(record.patient(), Fhir.RECORD_ID), record.pseudonym());
  }

  /** The subject's rows, at least one. The record's ledger hears of every cell. */
  public List<ImportRow> read(SubjectRecord record) {
    ImportRowCollector rows = new ImportRowCollector(order, record, firstDay);
    List<Match> foreign = new ArrayList<>();
    // First, since a response takes every box that has no cell yet for unticked.
    fieldMap.placeOwn(record, rows);
    PathScope scope = new PathScope(record, null);
    Set<Resource> placed =
        fieldMap.placeForeign(
            record, rows, resource -> exclusions.reasonFor(resource, scope) == null);
    for (Resource resource : record.resources()) {
      RowOrigin origin = RowOrigin.of(resource);
      if (resource instanceof Patient patient) {
        readPatient(patient, record, rows, foreign);
      } else if (origin != null && project.forms().contains(origin.table())) {
        if (!roles.read(resource, origin, record, rows)) {
          readOwn(resource, origin, record, rows);
        }
      } else if (origin != null && origin.table().equals(FormInstance.EVENTS)) {
        VisitDateReader.read(resource, project, study.timezone(), rows);
        record
            .ledger()
            .deliver(resource, resource, "type", FormInstance.EVENTS, "", ExportColumn.EVENT);
      } else if (absence.isStatement(resource, scope)) {
        record.ledger().explain(resource, resource, Unmapped.ABSENCE);
      } else if (!placed.contains(resource)) {
        find(resource, record, foreign);
      }
    }
    placeForeign(foreign, rows);
    roles.finish(record, rows);
    if (rows.isEmpty()) {
      rows.row(new RowKey(eventOf(project.idField().form()), "", ""));
    }
    addGroup(record, rows);
    return rows.all();
  }

  private void readPatient(
      Patient patient, SubjectRecord record, ImportRowCollector rows, List<Match> foreign) {
    boolean own = Fhir.find(patient, Fhir.RECORD_ID) != null;
    Field id = project.idField();
    record.ledger().deliver(patient, patient, "identifier", id.form(), "", id.name());
    for (FormSlot target : slotsByType.getOrDefault("Patient", List.of())) {
      List<Map<String, TargetCell>> cells =
          target.slot().read(patient, record, study, ResourceSlot.Reading.EXACT, !own);
      if (own) {
        RowKey key =
            RowOrigin.allOf(patient).stream()
                .filter(origin -> origin.table().equals(target.form()) && !origin.isMapped())
                .map(origin -> FormInstance.of(origin).key())
                .findFirst()
                .orElseGet(() -> new RowKey(eventOf(target.form()), "", ""));
        cells.forEach(row -> put(key, row, rows));
      } else if (hasData(cells)) {
        foreign.add(new Match(target, patient, "9999", cells));
      }
    }
  }

  private void readOwn(
      Resource resource, RowOrigin origin, SubjectRecord record, ImportRowCollector rows) {
    RowKey key = FormInstance.of(origin).key();
    for (Extension mark : Elements.extensions(resource)) {
      if (AnswerConverter.INEXACT_CELL.equals(mark.getUrl()) && mark.hasValue()) {
        rows.row(key).inexact().add(mark.getValue().primitiveValue());
      }
    }
    MappingTable table = bindings.tableOf(origin.table());
    ResourceSlot slot = table == null ? null : table.slot(origin.slot());
    if (slot != null && slot.type().equals(resource.fhirType())) {
      List<Map<String, TargetCell>> cells =
          slot.read(resource, record, study, ResourceSlot.Reading.EXACT, false);
      if (slot.contradicts(resource, record) || isQualified(resource, slot, cells)) {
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
        slot.excuseConstants(resource, record);
      }
    } else if (!(resource instanceof QuestionnaireResponse) && !origin.isMapped()) {
      record.report(
          Finding.warning(
                  "unknown-mapping",
                  "This resource was made by a mapping table that this run does not have. Give the same --mappings folder as then.")
              .in(origin.table()),
          resource,
          null);
    }
    if (resource instanceof QuestionnaireResponse response) {
      if (response.getAuthored() != null && (slot == null || !hasPath(slot, "authored"::equals))) {
        String column = origin.table() + ExportColumn.TIMESTAMP_SUFFIX;
        ImportRowCollector.leaveOut(record, response, response.getAuthoredElement(), column);
      }
      response.getItem().forEach(item -> readItem(key, item, response, rows));
    }
  }

  /**
   * Whether an Observation's number is qualified by a comparator, or voided by a status, that no
   * cell has taken.
   */
  private static boolean isQualified(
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
        || (bounded && !hasPath(slot, path -> path.endsWith("comparator")));
  }

  private static boolean hasPath(ResourceSlot slot, Predicate<String> test) {
    return slot.rules().stream().anyMatch(rule -> test.test(String.valueOf(rule.path())));
  }

  private void readItem(
      RowKey key,
      QuestionnaireResponseItemComponent item,
      QuestionnaireResponse response,
      ImportRowCollector rows) {
    String name = Objects.requireNonNullElse(item.getLinkId(), "");
    Field field = project.field(name);
    Field checkbox = field != null && field.kind() == FieldKind.CHECKBOX ? field : null;
    String path = "item.where(linkId = '" + name + "').answer";
    boolean hasUnknownChoice = false;
    for (QuestionnaireResponseItemAnswerComponent answer : item.getAnswer()) {
      String missing = answer.hasValue() ? null : Fhir.text(answer, AnswerConverter.MISSING_CODE);
      String code =
          missing != null
              ? missing
              : answer.getValue() instanceof Coding coding ? coding.getCode() : null;
      ExportColumn column =
          project.column(checkbox != null && code != null ? checkbox.checkboxColumn(code) : name);
      String text =
          column == null || !answer.hasValue() ? missing : answers.read(column, answer.getValue());
      if (column != null && text != null) {
        TargetCell cell = new TargetCell(text, response, answer, path);
        if (checkbox != null || missing != null) {
          rows.putRaw(key, column, cell, checkbox != null ? "1" : text);
        } else {
          rows.put(key, column, cell);
        }
      }
      if (column == null && (answer.hasValue() || missing != null)) {
        rows.lacks(name, new TargetCell("", response, answer, path));
      }
      hasUnknownChoice |= code != null && column == null;
    }
    if (checkbox == null || hasUnknownChoice) {
      return;
    }
    for (String code : checkbox.choices().keySet()) {
      ExportColumn box = Objects.requireNonNull(project.column(checkbox.checkboxColumn(code)));
      if (!rows.row(key).cells().containsKey(box.name())
          && !rows.row(key).inexact().contains(box.name())) {
        rows.putRaw(key, box, new TargetCell("0", response, item.getLinkIdElement(), path), "0");
      }
    }
  }

  private void find(Resource resource, SubjectRecord record, List<Match> foreign) {
    String exclusion = exclusions.reasonFor(resource, new PathScope(record, null));
    if (exclusion != null) {
      record.ledger().explain(resource, resource, exclusion);
      return;
    }
    for (FormSlot target : slotsByType.getOrDefault(resource.fhirType(), List.of())) {
      if (target.slot().name().equals(FormBindings.RESPONSE)
          || !target.slot().matches(resource, record)) {
        continue;
      }
      List<Map<String, TargetCell>> cells =
          target.slot().read(resource, record, study, ResourceSlot.Reading.EXACT, true);
      BareNumbers.remove(cells, target.slot(), resource, record);
      if (hasData(cells)) {
        String date =
            cells.get(0).values().stream()
                .filter(cell -> cell.source() instanceof BaseDateTimeType)
                .map(TargetCell::text)
                .min(Comparator.naturalOrder())
                .orElse("");
        foreign.add(new Match(target, resource, date, cells));
        target.slot().excuseConstants(resource, record);
        return;
      }
    }
    record.ledger().explain(resource, resource, "no REDCap field can hold it");
  }

  private static boolean hasData(List<Map<String, TargetCell>> rows) {
    return rows.stream().anyMatch(row -> !row.isEmpty());
  }

  private void placeForeign(List<Match> foreign, ImportRowCollector rows) {
    Map<String, Integer> lastInstance = new HashMap<>();
    for (ImportRow row : rows.all()) {
      if (row.key().instance().matches("\\d{1,9}")) {
        lastInstance.merge(
            row.key().instrument(), Integer.parseInt(row.key().instance()), Math::max);
      }
    }
    Map<FormSlot, Match> latest = new LinkedHashMap<>();
    foreign.sort(
        Comparator.comparing(Match::date).thenComparing(match -> Fhir.key(match.resource())));
    for (Match match : foreign) {
      String form = match.target().form();
      if (!project.layout().repeats() || !tables.repeats(match.target().table().name())) {
        latest.put(match.target(), match);
        continue;
      }
      for (Map<String, TargetCell> row : match.rows()) {
        String instance = lastInstance.merge(form, 1, Integer::sum).toString();
        put(new RowKey(eventOf(form), form, instance), row, rows);
      }
    }
    // A form that does not repeat has room for one resource of a kind.
    latest.forEach(
        (target, match) ->
            put(new RowKey(eventOf(target.form()), "", ""), match.rows().get(0), rows));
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
          ExportColumn column = columnsByTableName.get(name);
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
        Ledger ledger = record.ledger();
        String path = "extension('data-access-group').value";
        ledger.deliver(record.patient(), site, path, "record", "", ExportColumn.GROUP);
        ledger.deliver(organization, organization, "identifier", "record", "", ExportColumn.GROUP);
      }
    }
  }
}
