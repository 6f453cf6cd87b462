package org.dm1bridge.redcap.internal.fromhub;

import java.time.ZoneId;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.roles.ConsentQuestions;
import org.dm1bridge.redcap.internal.roles.ConsentRule;
import org.dm1bridge.redcap.internal.roles.MappedConsents;
import org.dm1bridge.redcap.internal.roles.RoleRules;
import org.dm1bridge.redcap.internal.roles.SourceAnswer;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The way back for the field map's consent, withdrawal and enrolment date. A cell returns as it was
 * while its resource still says the same. After an edit, the map gives the choice. Thread-safe.
 */
final class RoleCellReader {
  private static final Finding DOES_NOT_FIT =
      Finding.warning(
          "edit-does-not-fit",
          "This Consent was changed, and no field of the field map can say what it now says, so its cells are left blank. Enter the change in REDCap.");

  private final Project project;
  private final RoleRules rules;
  private final ZoneId site;
  private final UnaryOperator<String> firstEvent;
  private final List<String> keptBack;
  private final List<String> fineAges;

  /** The last argument gives the first event that has a form. */
  RoleCellReader(
      Project project, FormBindings bindings, Run run, UnaryOperator<String> firstEvent) {
    this.project = project;
    this.firstEvent = firstEvent;
    site = run.study().timezone();
    rules = new RoleRules(project, bindings, new ConsentFields(run.study(), run.mappings()), run);
    fineAges =
        project.fields().stream().filter(rules.mapped()::isFineAge).map(Field::name).toList();
    keptBack =
        project.columns().stream()
            .filter(rules.mapped()::keepsBack)
            .map(ExportColumn::name)
            .toList();
  }

  /** Reads a Consent that a field map made, and tells whether the resource is one. */
  boolean read(Resource resource, RowOrigin origin, SubjectRecord record, ImportRowCollector rows) {
    boolean withdrawal = origin.slot().equals(MappedConsents.WITHDRAWN);
    if (!(resource instanceof Consent consent)
        || !(withdrawal || origin.slot().equals(MappedConsents.GIVEN))) {
      return false;
    }
    FormInstance form = FormInstance.of(origin);
    List<SourceAnswer> sources = SourceAnswer.allOf(consent);
    Stance core = MappedConsents.stanceOf(consent, Purpose.CORE);
    Set<String> written = new HashSet<>();
    for (Purpose purpose : Purpose.values()) {
      Stance now = MappedConsents.stanceOf(consent, purpose);
      List<SourceAnswer> own =
          sources.stream().filter(source -> source.about().equals(purpose.code())).toList();
      boolean same = isAsWritten(own, purpose, now, withdrawal);
      // A purpose that has no choice came from a date or a text, which is an answer still.
      boolean kept = own.isEmpty() && purpose != Purpose.CORE && hasTypedField(purpose, form);
      boolean said =
          same
              || kept
              || now == Stance.SILENT
              || putStance(consent, purpose, now, form, written, rows);
      if (!said) {
        record.report(DOES_NOT_FIT.in(form.form()), consent, null);
        if (purpose == Purpose.CORE) {
          // A yes or a date alone would read as a consent that stands.
          return true;
        }
      }
      // A consent that was withdrawn has still been given.
      if (same || (now == Stance.WITHDRAWN && !withdrawal)) {
        own.stream()
            .filter(source -> written.add(source.column()))
            .forEach(
                source -> put(source, source.choice(), consent, consent.getStatusElement(), rows));
      }
    }
    BaseDateTimeType date =
        withdrawal
            ? core == Stance.WITHDRAWN ? MappedConsents.withdrawalDate(consent) : null
            : consent.getDateTime() == null ? null : consent.getDateTimeElement();
    putDate(sources, consent, date, rows);
    return true;
  }

  private boolean hasTypedField(Purpose purpose, FormInstance form) {
    return rules.all().stream()
        .filter(rule -> rule.purpose() == purpose && rule.column().form().equals(form.form()))
        .anyMatch(rule -> ConsentQuestions.cellsOf(rule.column()).isEmpty());
  }

  /** A Consent that has no choice for the study as a whole was made from a date, or by wording. */
  private static boolean isAsWritten(
      List<SourceAnswer> own, Purpose purpose, Stance now, boolean withdrawal) {
    if (!own.isEmpty()) {
      return own.get(0).state().equalsIgnoreCase(now.name());
    }
    return purpose == Purpose.CORE && now == (withdrawal ? Stance.WITHDRAWN : Stance.GIVEN);
  }

  /** Writes the choices and the date by which the map's fields say a stance, if any can. */
  private boolean putStance(
      Consent consent,
      Purpose purpose,
      Stance stance,
      FormInstance form,
      Set<String> written,
      ImportRowCollector rows) {
    BaseDateTimeType withdrawn =
        stance == Stance.WITHDRAWN ? MappedConsents.withdrawalDate(consent) : null;
    Set<String> fields = new HashSet<>();
    for (ConsentRule rule : rules.all()) {
      ExportColumn column = rule.column();
      boolean beside = column.form().equals(form.form());
      if (rule.purpose() != purpose
          || RoleRules.isMissingBox(column)
          || !(beside || stance == Stance.WITHDRAWN)
          || fields.contains(column.field().name())) {
        continue;
      }
      boolean dated = withdrawn != null && rule.isWithdrawal() && column.field().kind().isDate();
      String text =
          withdrawn != null && dated
              ? Times.siteTime(withdrawn, site)
              : ConsentQuestions.cellsOf(column).stream()
                  .filter(cell -> rule.stanceOf(cell) == stance)
                  .findFirst()
                  .orElse(null);
      if (text != null) {
        RowKey key = beside ? form.key() : new RowKey(firstEvent.apply(column.form()), "", "");
        Element element = dated ? withdrawn : consent.getStatusElement();
        rows.put(key, column, new TargetCell(text, consent, element, "status"));
        written.add(column.name());
        fields.add(column.field().name());
      }
    }
    return !fields.isEmpty();
  }

  private void putDate(
      List<SourceAnswer> sources,
      Resource resource,
      @Nullable BaseDateTimeType date,
      ImportRowCollector rows) {
    for (SourceAnswer source : sources) {
      if (date != null && source.about().equals(SourceAnswer.DATE)) {
        put(source, Times.siteTime(date, site), resource, date, rows);
      }
    }
  }

  private void put(
      SourceAnswer source,
      String text,
      Resource resource,
      Element element,
      ImportRowCollector rows) {
    ExportColumn column = project.column(source.column());
    String path =
        !source.about().equals(SourceAnswer.DATE)
            ? "status"
            : resource instanceof Consent ? "dateTime" : "extension('enrolment-date').value";
    TargetCell cell = new TargetCell(text, resource, element, path);
    if (column == null) {
      rows.lacks(source.column(), cell);
    } else {
      rows.put(FormInstance.parse(source.row()).key(), column, cell);
    }
  }

  /** Leaves out the ages that became whole years, which their fields would take for days. */
  Map<String, TargetCell> withoutFineAges(Map<String, TargetCell> cells, SubjectRecord record) {
    Map<String, TargetCell> fitting = new LinkedHashMap<>(cells);
    for (String column : fineAges) {
      TargetCell age = fitting.remove(column);
      if (age != null && age.source() != null) {
        record.ledger().explain(age.resource(), age.source(), "its REDCap field has a finer unit");
      }
    }
    return fitting;
  }

  /** Adds the enrolment date, and marks the cells that the map keeps back as not to be cleared. */
  void finish(SubjectRecord record, ImportRowCollector rows) {
    Extension enrolment = Fhir.find(record.patient(), Fhir.ENROLMENT_DATE);
    if (enrolment != null
        && enrolment.getValue() instanceof BaseDateTimeType day
        && day.hasValue()) {
      List<SourceAnswer> sources = SourceAnswer.allOf(record.patient());
      if (sources.isEmpty() && !rules.enrolment().isEmpty()) {
        ExportColumn column = rules.enrolment().get(0);
        RowKey key = new RowKey(firstEvent.apply(column.form()), "", "");
        String row = new FormInstance(column.form(), key).name();
        sources = List.of(new SourceAnswer(row, column.name(), SourceAnswer.DATE, "", ""));
      }
      putDate(sources, record.patient(), day, rows);
    }
    if (!keptBack.isEmpty()) {
      rows.all().forEach(row -> row.inexact().addAll(keptBack));
    }
  }
}
