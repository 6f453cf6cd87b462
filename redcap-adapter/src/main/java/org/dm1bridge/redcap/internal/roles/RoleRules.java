package org.dm1bridge.redcap.internal.roles;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.MappedFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;

/**
 * The columns that the field map ties to consent or enrolment. Once it ties any to consent, those
 * that the gate obeys by their wording have rules too, so that all are weighed together. Immutable.
 */
public final class RoleRules {
  private final Map<String, List<ConsentRule>> byColumn = new LinkedHashMap<>();
  private final List<ExportColumn> enrolment = new ArrayList<>();
  private final List<Finding> doubts = new ArrayList<>();
  private final MappedFields mapped;
  private final ConsentFields words;
  private final Study study;
  private final boolean tableAsks;
  private final boolean wordingAsks;
  private final boolean personAsks;

  public RoleRules(Project project, FormBindings bindings, ConsentFields words, Run run) {
    this.words = words;
    mapped = new MappedFields(project, bindings, run);
    study = run.study();
    List<ExportColumn> columns = run.fieldMap().isEmpty() ? List.of() : columnsOf(project);
    tableAsks = columns.stream().anyMatch(one -> !bindings.consentPaths(one.name()).isEmpty());
    for (ExportColumn column : columns) {
      FieldMapping row = mapped.rowOf(column);
      ConsentQuestion question = ConsentQuestions.questionOf(column);
      if (row != null && question != null) {
        row.targets().forEach(target -> add(column, question, row, target));
      }
    }
    if (!byColumn.isEmpty()) {
      project.columns().stream()
          .filter(column -> bindings.consentPaths(column.name()).isEmpty())
          .forEach(this::addByWording);
    }
    wordingAsks = all().stream().anyMatch(rule -> rule.isPlainlyWorded() && rule.asksForCore());
    personAsks = all().stream().anyMatch(rule -> rule.isConfirmed() && rule.asksForCore());
    if (bindings.placesEnrolment()) {
      enrolment.clear();
    }
  }

  /** The plain columns, and the boxes that stand for a checkbox's missing-data codes. */
  private static List<ExportColumn> columnsOf(Project project) {
    List<ExportColumn> columns = new ArrayList<>(project.columns());
    for (Field field : project.fields()) {
      for (String code : project.layout().missingDataCodes().keySet()) {
        ExportColumn box = project.column(field.checkboxColumn(code));
        if (field.kind() == FieldKind.CHECKBOX && box != null && isMissingBox(box)) {
          columns.add(box);
        }
      }
    }
    return columns;
  }

  /** Whether a column is the box of a missing-data code, which few exports have. */
  public static boolean isMissingBox(ExportColumn column) {
    return column.role() == ExportColumn.Role.CHECKBOX
        && !column.field().choices().containsKey(column.code());
  }

  private void add(
      ExportColumn column, ConsentQuestion question, FieldMapping row, FieldTarget target) {
    boolean withdrawal = target == FieldTarget.Role.WITHDRAWAL;
    if (target == FieldTarget.Role.ENROLMENT_DATE) {
      enrolment.add(column);
    }
    if (!withdrawal && !(target instanceof FieldTarget.Consent)) {
      return;
    }
    Purpose purpose = target instanceof FieldTarget.Consent own ? own.purpose() : Purpose.CORE;
    if (row.basis() != FieldMapping.Basis.CONFIRMED) {
      if (isMissingBox(column) || "ignore".equals(study.consentFields().get(question.name()))) {
        return;
      }
      if (purpose != Purpose.CORE) {
        doubts.add(
            Finding.warning(
                    "consent-unconfirmed",
                    "Only a person can say that a field permits a purpose, so this one stays an ordinary answer. Confirm it in the field map.")
                .in(question.name()));
        return;
      }
    }
    ConsentRule rule =
        new ConsentRule(
            column,
            purpose,
            row,
            words.declare(question, withdrawal ? Role.WITHDRAWAL : Role.CONSENT),
            words.recognise(question),
            words);
    byColumn.computeIfAbsent(column.name(), name -> new ArrayList<>()).add(rule);
    for (String cell : ConsentQuestions.cellsOf(column)) {
      Stance stance = rule.stanceOf(cell);
      if (rule.isUnclear(cell) && (stance == Stance.UNREADABLE || stance == Stance.WITHDRAWN)) {
        doubts.add(
            Finding.warning(
                    "consent-choice-unclear",
                    "This choice's label does not say whether it permits or denies, so it denies. Say what it means in the field map.")
                .in(question.name())
                .quoting(cell));
      }
    }
  }

  private void addByWording(ExportColumn column) {
    ConsentQuestion question = ConsentQuestions.questionOf(column);
    ConsentField field = question == null ? null : words.recognise(question);
    if (field != null && field.isPlain() && !byColumn.containsKey(column.name())) {
      byColumn.put(
          column.name(), List.of(new ConsentRule(column, Purpose.CORE, null, field, field, words)));
    }
  }

  /** Whether the map ties any column to consent or its end. */
  public boolean hasConsent() {
    return !byColumn.isEmpty();
  }

  /** Whether a subject must have answered yes to something. */
  public boolean asksConsent() {
    return all().stream().anyMatch(rule -> rule.asksForCore() || rule.purpose() != Purpose.CORE);
  }

  /** The rules in the project's order, with those that the map gives first. */
  public List<ConsentRule> all() {
    return byColumn.values().stream().flatMap(Collection::stream).toList();
  }

  public List<ConsentRule> rulesOf(String column) {
    return byColumn.getOrDefault(column, List.of());
  }

  public List<ExportColumn> enrolment() {
    return enrolment;
  }

  public MappedFields mapped() {
    return mapped;
  }

  /** What a reader of the project's records should be told about the rules. */
  public List<Finding> doubts() {
    return doubts;
  }

  /** Whether a mapping table ties some field of the project to a Consent. */
  boolean tableAsks() {
    return tableAsks;
  }

  /** Whether a rule's yes makes an active Consent. Unconfirmed, it never fills another's blank. */
  boolean countsYes(ConsentRule rule) {
    return rule.isConfirmed()
        || (!tableAsks && !personAsks && (rule.isPlainlyWorded() || !wordingAsks));
  }

  /** Whether the column has a further target, for which its cell must go on. */
  boolean goesOn(ExportColumn column) {
    FieldMapping row = mapped.rowOf(column);
    return row != null
        && (!row.variables().isEmpty() || row.targets().contains(FieldTarget.Role.VISIT_DATE));
  }
}
