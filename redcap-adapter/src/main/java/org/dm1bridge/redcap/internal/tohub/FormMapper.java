package org.dm1bridge.redcap.internal.tohub;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.WithheldValues;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.RowWriter;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.dm1bridge.redcap.internal.fieldmap.FieldMapCheck;
import org.dm1bridge.redcap.internal.hub.AnswerConverter;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.FormQuestionnaires;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.roles.RoleMistakes;
import org.dm1bridge.redcap.internal.tohub.RecordScreener.FilledForm;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseStatus;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Maps one form instance: through its table and the field map, and what is left into its
 * QuestionnaireResponse. Thread-safe.
 */
final class FormMapper {
  private static final String COMPLETE = "2";

  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final FormQuestionnaires questionnaires;
  private final MappedForms fieldMap;
  private final AnswerConverter answers;
  private final Study study;
  private final Map<String, List<Field>> items = new HashMap<>();
  private final Memoizer<String, String> paths =
      new Memoizer<>(field -> "item.where(linkId = '" + field + "').answer");

  FormMapper(
      Project project,
      FormBindings bindings,
      IdentifierFields identifiers,
      FormQuestionnaires questionnaires,
      Run run) {
    this.identifiers = identifiers;
    this.bindings = bindings;
    this.questionnaires = questionnaires;
    fieldMap =
        FieldMapCheck.forReading(
            project, bindings, new RoleMistakes(project, run.fieldMap()).mistakes(), run);
    study = run.study();
    answers = new AnswerConverter(study.timezone(), run.terminology());
    for (String form : project.forms()) {
      List<Field> fields = new ArrayList<>(project.fieldsOf(form));
      project.columns().stream()
          .filter(column -> column.role() == ExportColumn.Role.STATUS && column.form().equals(form))
          .forEach(status -> fields.add(status.field()));
      items.put(form, fields);
    }
  }

  /**
   * Adds the form's resources to the record.
   *
   * @param encounter the event's, if the project has events
   * @param formsInPatient the forms that have an instance in the Patient; it can hold only one of
   *     each
   */
  void map(
      FilledForm filled,
      @Nullable Resource encounter,
      Set<String> formsInPatient,
      SubjectRecord record) {
    FormInstance form = filled.form();
    RowOrigin origin = form.origin().withSlot(FormBindings.RESPONSE);
    QuestionnaireResponse response =
        new QuestionnaireResponse()
            .setQuestionnaire(questionnaires.canonical(form.form()))
            .setSubject(Fhir.reference(record.patient()));
    response.addExtension(origin.toExtension()).setId(record.idFor(origin));
    List<Resource> made = new ArrayList<>(List.of(response));
    MappingTable table = bindings.tableOf(form.form());
    List<FormCell> left =
        table == null ? filled.usable() : throughTable(table, filled, made, formsInPatient, record);
    left = throughFieldMap(filled, left, made, record);
    if (!response.hasStatus()) {
      response.setStatus(
          isComplete(filled)
              ? QuestionnaireResponseStatus.COMPLETED
              : QuestionnaireResponseStatus.INPROGRESS);
    }
    keep(form.form(), left, response, record);
    boolean kept = !left.isEmpty() || (table != null && table.slot(FormBindings.RESPONSE) != null);
    noteInexact(filled, response, record);
    if (kept) {
      record.add(response);
    }
    if (encounter != null) {
      made.forEach(resource -> link(resource, encounter));
    }
    made.stream().filter(resource -> kept || !resource.equals(response)).forEach(record::settle);
  }

  private static boolean isComplete(FilledForm filled) {
    String status = filled.form().form() + ExportColumn.STATUS_SUFFIX;
    return filled.usable().stream()
        .anyMatch(cell -> cell.name().equals(status) && cell.text().equals(COMPLETE));
  }

  /** Marks the cells that the hub does not hold as the source does, though another run might. */
  private void noteInexact(
      FilledForm filled, QuestionnaireResponse response, SubjectRecord record) {
    for (FormCell cell : filled.usable()) {
      if (cell.coarsened()) {
        cell.value().generalise(IdentifierRule.WHOLE_AGE);
        SourceValue.Home home = cell.value().firstHome();
        if (home != null && home.resource() instanceof DomainResource resource) {
          record.edit(
              resource,
              own -> own.addExtension(AnswerConverter.INEXACT_CELL, new StringType(cell.name())));
        }
      }
    }
    for (String column : filled.stopped()) {
      if (identifiers.dependsOnValues(column)) {
        response.addExtension(AnswerConverter.INEXACT_CELL, new StringType(column));
      }
    }
  }

  /** Writes what the table claims, and returns the rest. */
  private List<FormCell> throughTable(
      MappingTable table,
      FilledForm filled,
      List<Resource> made,
      Set<String> formsInPatient,
      SubjectRecord record) {
    FormInstance form = filled.form();
    Map<String, SourceCell> cells = new HashMap<>();
    for (FormCell cell : filled.usable()) {
      if (!cell.missing()) {
        cells.put(bindings.current(cell.name()), new SourceCell(cell.text(), cell.value()));
      }
    }
    RowWriter writer = new RowWriter(table, cells, form.origin(), record, study);
    if (table.slot(FormBindings.RESPONSE) != null) {
      writer.provide(FormBindings.RESPONSE, made.get(0));
    }
    writer.write(slot -> !slot.type().equals("Patient") || !formsInPatient.contains(form.form()));
    made.addAll(writer.resources().values());
    if (writer.hasPlacedIn(record.patient())
        && formsInPatient.add(form.form())
        && !form.key().equals(RowKey.BASE)) {
      record.patient().addExtension(form.origin().withSlot("Patient").toExtension());
    }
    for (String column : filled.stopped()) {
      SourceValue withheld = record.withheld().cell(form.origin(), column);
      if (withheld != null) {
        table.noteWithheld(bindings.current(column), withheld, form.origin(), record);
      }
    }
    Set<String> unread = new TreeSet<>(filled.stopped());
    for (FormCell cell : filled.usable()) {
      if (cell.missing() || writer.failure(bindings.current(cell.name())) != null) {
        unread.add(cell.name());
      }
    }
    unread.forEach(column -> writer.markUnread(bindings.current(column)));
    List<FormCell> left = new ArrayList<>();
    for (FormCell cell : filled.usable()) {
      String column = bindings.current(cell.name());
      InvalidValueException failure = writer.failure(column);
      if (failure != null && cell.field().kind() != FieldKind.CHECKBOX) {
        // The source allows the value, so it is no error, and it is kept.
        Finding warning = failure.asWarning();
        boolean secret = bindings.isBirthDate(cell.field());
        record.report(cell.value().locate(secret ? warning : warning.quoting(cell.text())));
      }
      if (writer.isPlaced(column)) {
        continue;
      }
      if (failure != null && bindings.isBirthDate(cell.field()) && !cell.field().kind().isDate()) {
        cell.value().stop(Fate.WITHHELD, "a birth date that cannot be cut to its month");
      } else {
        left.add(cell);
      }
    }
    return left;
  }

  /** Writes what the field map gives a variable, and returns the rest. */
  private List<FormCell> throughFieldMap(
      FilledForm filled, List<FormCell> left, List<Resource> made, SubjectRecord record) {
    if (!fieldMap.maps(filled.form().form())) {
      return left;
    }
    Map<String, SourceCell> cells = new HashMap<>();
    Set<String> unread = new HashSet<>(filled.stopped());
    for (FormCell cell : Iterables.concat(left, filled.visitDates())) {
      if (cell.missing()) {
        unread.add(cell.name());
      } else {
        cells.put(cell.name(), new SourceCell(cell.text(), cell.value()));
      }
    }
    MappedForms.Written written = fieldMap.write(filled.form().origin(), cells, unread, record);
    made.addAll(written.resources());
    return left.stream()
        .filter(
            cell ->
                !written.placed().contains(cell.name()) && MappedAges.mayStay(cell, identifiers))
        .toList();
  }

  /** The place of a field that has no cell, on a form that may have none at all. */
  private static FindingSource sourceOf(QuestionnaireResponse response, Field field) {
    RowOrigin origin = RowOrigin.of(response);
    RowKey key = origin == null ? RowKey.BASE : FormInstance.of(origin).key();
    return FindingSource.ofRow(key.event(), key.instance()).in(field.form(), field.name());
  }

  private void keep(
      String form, List<FormCell> left, QuestionnaireResponse response, SubjectRecord record) {
    Map<String, List<FormCell>> byField = new HashMap<>();
    for (FormCell cell : left) {
      bindings.consentPaths(cell.name()).forEach(record::consentUnread);
      if (cell.column().role() != ExportColumn.Role.TIMESTAMP) {
        byField.computeIfAbsent(cell.field().name(), name -> new ArrayList<>(1)).add(cell);
      } else if (!response.hasAuthored()) {
        DateTimeType time = (DateTimeType) answers.write(cell.field(), cell.text());
        response.setAuthoredElement(time);
        record.ledger().place(cell.value(), Fate.KEPT, response, time, "authored");
      }
    }
    for (Field field : items.getOrDefault(form, List.of())) {
      List<FormCell> cells = byField.getOrDefault(field.name(), List.of());
      boolean owed =
          questionnaires.isAlwaysRequired(field)
              && response.getStatus() != QuestionnaireResponseStatus.INPROGRESS;
      if (cells.isEmpty() && !owed) {
        continue;
      }
      QuestionnaireResponseItemComponent item = response.addItem().setLinkId(field.name());
      List<String> codes = cells.size() > 1 ? List.copyOf(field.choices().keySet()) : List.of();
      cells.stream()
          .sorted(Comparator.comparing(cell -> codes.indexOf(cell.column().code())))
          .forEach(cell -> answer(cell, item, response, record));
      if (owed && !item.hasAnswer()) {
        item.addAnswer().addExtension(Fhir.DATA_ABSENT, new CodeType("unknown"));
        RowOrigin origin = RowOrigin.of(response);
        boolean withheld = origin != null && record.withheld().cell(origin, field.name()) != null;
        record.report(
            Finding.warning(
                    "required-field-blank",
                    withheld
                        ? WithheldValues.MESSAGE
                        : "The form is marked complete, but this required field has no usable value. Enter it, or mark the form as incomplete.")
                .in(field.name())
                .from(sourceOf(response, field)),
            response,
            null);
      }
    }
  }

  private void answer(
      FormCell cell,
      QuestionnaireResponseItemComponent item,
      QuestionnaireResponse response,
      SubjectRecord record) {
    Field field = cell.field();
    boolean box = cell.column().role() == ExportColumn.Role.CHECKBOX;
    String text = box ? cell.column().code() : cell.text();
    Base home;
    if (box && cell.text().equals("0")) {
      // A box that is not ticked is the item without that answer.
      home = item.getLinkIdElement();
    } else if (cell.missing() || (box && !field.choices().containsKey(text))) {
      home = answers.writeMissing(item.addAnswer(), text);
    } else {
      home = item.addAnswer().setValue(answers.write(field, text)).getValue();
    }
    Fate fate = bindings.isMappedAnswer(field) ? Fate.MAPPED : Fate.KEPT;
    record.ledger().place(cell.value(), fate, response, home, paths.get(field.name()));
  }

  /** Ties a resource to its event, unless its table tied it to a visit. */
  private static void link(Resource resource, Resource encounter) {
    String name =
        resource instanceof MedicationStatement || resource instanceof MedicationAdministration
            ? "context"
            : "encounter";
    for (BaseRuntimeChildDefinition child : Elements.childrenOf(resource)) {

      if (child.getElementName().equals(name)
          && child.getAccessor().getValues(resource).isEmpty()) {
        Reference reference = Fhir.reference(encounter);
        reference.addExtension(Fhir.DERIVED, new BooleanType(true));
        child.getMutator().setValue(resource, reference);
      }
    }
  }
}
