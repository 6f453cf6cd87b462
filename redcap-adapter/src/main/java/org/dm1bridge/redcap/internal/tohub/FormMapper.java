package org.dm1bridge.redcap.internal.tohub;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.RowWriter;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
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
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseStatus;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Maps one form instance: through its table where it has one, and what is left into its
 * QuestionnaireResponse. Thread-safe.
 */
final class FormMapper {
  private static final String COMPLETE = "2";

  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final FormQuestionnaires questionnaires;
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
   * @param stopped the columns whose cells were rejected or withheld
   * @param encounter the event's, if the project has events
   * @param describePatient the forms that have an instance in the Patient; it can hold only one of
   *     each
   */
  void map(
      FormInstance form,
      Map<String, FormCell> entries,
      List<String> stopped,
      @Nullable Resource encounter,
      Set<String> describePatient,
      SubjectRecord record) {
    RowOrigin origin = form.origin().withSlot(FormBindings.RESPONSE);
    QuestionnaireResponse response =
        new QuestionnaireResponse()
            .setQuestionnaire(questionnaires.canonical(form.form()))
            .setSubject(Fhir.reference(record.patient()));
    response.addExtension(origin.toExtension()).setId(record.idFor(origin));
    List<Resource> made = new ArrayList<>(List.of(response));
    MappingTable table = bindings.tableOf(form.form());
    List<FormCell> left =
        table == null
            ? List.copyOf(entries.values())
            : throughTable(table, form, entries, stopped, made, describePatient, record);
    FormCell status = entries.get(form.form() + ExportColumn.STATUS_SUFFIX);
    if (!response.hasStatus()) {
      response.setStatus(
          status != null && status.text().equals(COMPLETE)
              ? QuestionnaireResponseStatus.COMPLETED
              : QuestionnaireResponseStatus.INPROGRESS);
    }
    keep(form.form(), left, response, record);
    boolean kept = !left.isEmpty() || (table != null && table.slot(FormBindings.RESPONSE) != null);
    noteInexact(entries, stopped, response, record);
    if (kept) {
      record.add(response);
    }
    if (encounter != null) {
      made.forEach(resource -> link(resource, encounter));
    }
    made.stream().filter(resource -> kept || !resource.equals(response)).forEach(record::settle);
  }

  /** Marks the cells that the hub does not hold as the source does, though another run might. */
  private void noteInexact(
      Map<String, FormCell> entries,
      List<String> stopped,
      QuestionnaireResponse response,
      SubjectRecord record) {
    for (FormCell entry : entries.values()) {
      if (entry.coarsened()) {
        entry.value().generalise(IdentifierRule.WHOLE_AGE);
        SourceValue.Home home = entry.value().firstHome();
        if (home != null && home.resource() instanceof DomainResource resource) {
          record.edit(
              resource,
              own ->
                  own.addExtension(
                      AnswerConverter.INEXACT_CELL, new StringType(entry.column().name())));
        }
      }
    }
    for (String column : stopped) {
      if (identifiers.dependsOnValues(column)) {
        response.addExtension(AnswerConverter.INEXACT_CELL, new StringType(column));
      }
    }
  }

  /** Writes what the table claims, and returns the rest. */
  private List<FormCell> throughTable(
      MappingTable table,
      FormInstance form,
      Map<String, FormCell> entries,
      List<String> stopped,
      List<Resource> made,
      Set<String> describePatient,
      SubjectRecord record) {
    Map<String, SourceCell> cells = new HashMap<>();
    entries.values().stream()
        .filter(entry -> !entry.missing())
        .forEach(
            entry ->
                cells.put(
                    bindings.current(entry.column().name()),
                    new SourceCell(entry.text(), entry.value())));
    RowWriter writer = new RowWriter(table, cells, form.origin(), record, study);
    if (table.slot(FormBindings.RESPONSE) != null) {
      writer.provide(FormBindings.RESPONSE, made.get(0));
    }
    writer.write(slot -> !slot.type().equals("Patient") || !describePatient.contains(form.form()));
    made.addAll(writer.resources().values());
    if (writer.hasPlacedIn(record.patient())
        && describePatient.add(form.form())
        && !form.key().equals(RowKey.BASE)) {
      record.patient().addExtension(form.origin().withSlot("Patient").toExtension());
    }
    Stream.concat(
            stopped.stream(),
            entries.values().stream()
                .filter(
                    entry ->
                        entry.missing()
                            || writer.failure(bindings.current(entry.column().name())) != null)
                .map(entry -> entry.column().name()))
        .sorted()
        .forEach(column -> writer.markUnread(bindings.current(column)));
    List<FormCell> left = new ArrayList<>();
    for (FormCell entry : entries.values()) {
      String column = bindings.current(entry.column().name());
      InvalidValueException failure = writer.failure(column);
      if (failure != null && entry.column().field().kind() != FieldKind.CHECKBOX) {
        // The source allows the value, so it is no error, and it is kept.
        record.report(
            entry
                .value()
                .locate(
                    bindings.isBirthDate(entry.column().field())
                        ? failure.asWarning()
                        : failure.asWarning().quoting(entry.text())));
      }
      if (writer.isPlaced(column)) {
        continue;
      }
      if (failure != null
          && bindings.isBirthDate(entry.column().field())
          && !entry.column().field().kind().isDate()) {
        entry.value().stop(Fate.WITHHELD, "a birth date that cannot be cut to its month");
      } else {
        left.add(entry);
      }
    }
    return left;
  }

  private void keep(
      String form, List<FormCell> left, QuestionnaireResponse response, SubjectRecord record) {
    Map<String, List<FormCell>> byField = new HashMap<>();
    for (FormCell entry : left) {
      bindings.consentPaths(entry.column().name()).forEach(record::consentUnread);
      if (entry.column().role() != ExportColumn.Role.TIMESTAMP) {
        byField
            .computeIfAbsent(entry.column().field().name(), name -> new ArrayList<>(1))
            .add(entry);
      } else if (!response.hasAuthored()) {
        response.setAuthoredElement(
            (DateTimeType) answers.write(entry.column().field(), entry.text()));
        record
            .ledger()
            .place(entry.value(), Fate.KEPT, response, response.getAuthoredElement(), "authored");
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
          .sorted(Comparator.comparing(entry -> codes.indexOf(entry.column().code())))
          .forEach(entry -> answer(entry, item, response, record));
      if (owed && !item.hasAnswer()) {
        item.addAnswer().addExtension(Fhir.DATA_ABSENT, new CodeType("unknown"));
        record.report(
            Finding.warning(
                    "required-field-blank",
                    "The form is marked complete, but this required field has no usable value.")
                .in(field.name()),
            response,
            null);
      }
    }
  }

  private void answer(
      FormCell entry,
      QuestionnaireResponseItemComponent item,
      QuestionnaireResponse response,
      SubjectRecord record) {
    Field field = entry.column().field();
    boolean box = entry.column().role() == ExportColumn.Role.CHECKBOX;
    String text = box ? entry.column().code() : entry.text();
    Base home;
    if (box && entry.text().equals("0")) {
      // A box that is not ticked is the item without that answer.
      home = item.getLinkIdElement();
    } else if (entry.missing() || (box && !field.choices().containsKey(text))) {
      home = answers.writeMissing(item.addAnswer(), text);
    } else {
      home = item.addAnswer().setValue(answers.write(field, text)).getValue();
    }
    record
        .ledger()
        .place(
            entry.value(),
            bindings.isMappedAnswer(field) ? Fate.MAPPED : Fate.KEPT,
            response,
            home,
            paths.get(field.name()));
  }

  /** Ties a resource to its event, unless its table tied it to a visit. */
  private static void link(Resource resource, Resource encounter) {
    for (BaseRuntimeChildDefinition child : Elements.childrenOf(resource)) {
      boolean visit =
          child
              .getElementName()
              .equals(resource instanceof MedicationStatement ? "context" : "encounter");
      if (visit && child.getAccessor().getValues(resource).isEmpty()) {
        Reference reference = Fhir.reference(encounter);
        reference.addExtension(Fhir.DERIVED, new BooleanType(true));
        child.getMutator().setValue(resource, reference);
      }
    }
  }
}
