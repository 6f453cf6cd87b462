package org.dm1bridge.redcap.internal.tohub;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.FormQuestionnaires;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.roles.ConsentQuestions;
import org.dm1bridge.redcap.internal.roles.ConsentRule;
import org.dm1bridge.redcap.internal.roles.RoleRules;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a project's own consent and withdrawal fields. It takes the cells as they were exported, so
 * that a refusal counts even where its cell is invalid or withheld. Thread-safe.
 */
final class ConsentColumns {
  static final Finding HIDDEN =
      Finding.warning(
          "consent-hidden",
          "This field records consent or its end, but the export lacks it, so nobody's consent is known. Export it too; your export rights may hide it. If the project has renamed it, give the current dictionary.");
  private static final Set<String> DISPOSITION_TERMS = Set.of("DSDECOD", "DSTERM");

  private final Project project;
  private final ConsentFields fields;
  private final Map<String, ConsentField> byColumn = new HashMap<>();
  private final RoleRules rules;

  /** The field map's rows for the columns that go to DS. */
  private final Map<String, FieldMapping> dispositions = new HashMap<>();

  private final boolean asksConsent;
  private final boolean incomplete;

  /**
   * Recognises the fields that neither a mapping table nor the field map ties to a Consent.
   *
   * @param exported the columns that the export has
   */
  ConsentColumns(Project project, FormBindings bindings, Set<String> exported, Run run) {
    this(project, bindings, exported, null, run);
  }

  /** The same, for one of several runs that share what they make of the questions. */
  ConsentColumns(
      Project project,
      FormBindings bindings,
      Set<String> exported,
      ConsentFields.@Nullable Readings readings,
      Run run) {
    this.project = project;
    fields = new ConsentFields(run.study(), run.mappings(), readings);
    rules = new RoleRules(project, bindings, fields, run);
    for (ExportColumn column : project.columns()) {
      FieldMapping row = rules.mapped().rowOf(column);
      if (row != null && row.variables().stream().anyMatch(one -> one.domain().equals("DS"))) {
        dispositions.put(column.name(), row);
      }
      ConsentQuestion question =
          bindings.consentPaths(column.name()).isEmpty() && rules.rulesOf(column.name()).isEmpty()
              ? ConsentQuestions.questionOf(column)
              : null;
      ConsentField field = question == null ? null : fields.recognise(question);
      if (field != null) {
        byColumn.put(column.name(), field);
      }
    }
    rules.all().stream()
        .filter(ConsentRule::isConfirmed)
        .forEach(rule -> fields.confirm(rule.declared()));
    asksConsent =
        byColumn.values().stream()
            .anyMatch(field -> field.isPlain() && field.role() == ConsentField.Role.CONSENT);
    Set<String> hidden = new TreeSet<>();
    byColumn.forEach(
        (column, field) -> {
          if (field.isPlain() && !exported.isEmpty() && !exported.contains(column)) {
            hidden.add(field.question().name());
          }
        });
    incomplete = !hidden.isEmpty();
    for (String name : hidden) {
      run.report(HIDDEN.in(name));
    }
    refuseUnknownNames(run);
  }

  private void refuseUnknownNames(Run run) {
    for (String name : run.study().consentFields().keySet()) {
      if (project.field(name) == null && !"ignore".equals(run.study().consentFields().get(name))) {
        String hint = Names.didYouMean(name, Lists.transform(project.fields(), Field::name));
        // A misspelt name would let everyone who refused in that field leave.
        throw new BridgeException(
            "invalid-setting",
            "study.yaml: consentFields names \"%s\", which is not a field of the project.%s"
                .formatted(name, hint));
      }
    }
  }

  ConsentFields fields() {
    return fields;
  }

  /** What a field was recognised as, or null. */
  @Nullable ConsentField recognised(Field field) {
    return byColumn.get(
        field.kind() == FieldKind.CHECKBOX
            ? field.choices().keySet().stream().findFirst().map(field::checkboxColumn).orElse("")
            : field.name());
  }

  /** What the field map says of consent and enrolment. */
  RoleRules rules() {
    return rules;
  }

  /** Whether the cell is an answer that the gate obeys. */
  boolean isDecisive(ExportRow.Value cell) {
    ConsentField field = byColumn.get(cell.column());
    boolean obeyed = field != null ? field.isPlain() : !rules.rulesOf(cell.column()).isEmpty();
    return (obeyed && answerOf(cell) != null) || withdrawalIn(cell) != null;
  }

  /** Passes a record's answers on to the gate. */
  void apply(List<ExportRow> rows, SubjectRecord record) {
    if (byColumn.isEmpty() && dispositions.isEmpty()) {
      return;
    }
    List<ConsentFields.Answer> answers = new ArrayList<>();
    for (ExportRow row : rows) {
      for (ExportRow.Value cell : row.cells()) {
        ConsentField field = byColumn.get(cell.column());
        String text = field == null ? null : answerOf(cell);
        if (field != null && text != null) {
          answers.add(new ConsentFields.Answer(field, text));
        }
        ConsentFields.Answer withdrawal = withdrawalIn(cell);
        if (withdrawal != null && !hasWithdrawal(record, cell, row.key())) {
          answers.add(withdrawal);
        }
      }
    }
    boolean given = fields.apply(answers, record);
    if (incomplete || (asksConsent && !given)) {
      record.consentLeftBlank();
    }
  }

  /** The withdrawal that a cell's term or topic in DS tells of, or null. */
  private ConsentFields.@Nullable Answer withdrawalIn(ExportRow.Value cell) {
    FieldMapping row = dispositions.get(cell.column());
    ExportColumn column = row == null ? null : project.column(cell.column());
    String answer = column == null ? null : answerOf(cell);
    if (row == null || column == null || answer == null) {
      return null;
    }
    String term = ConsentRule.termOf(row, column, cell.text().strip());
    for (FieldTarget.Variable variable : row.variables()) {
      String words =
          DISPOSITION_TERMS.contains(variable.name())
              ? Objects.requireNonNullElse(term, answer)
              : column.field().kind().isDate() ? variable.topic() : "";
      ConsentFields.Answer withdrawal =
          variable.domain().equals("DS") && !words.isEmpty()
              ? fields.withdrawalIn(variable.name(), words)
              : null;
      if (withdrawal != null) {
        return withdrawal;
      }
    }
    return null;
  }

  /** Whether the cell's form instance has made a withdrawn Consent, which may have a date too. */
  private boolean hasWithdrawal(SubjectRecord record, ExportRow.Value cell, RowKey key) {
    String form = Objects.requireNonNull(project.column(cell.column())).form();
    RowOrigin row = new FormInstance(form, key).origin();
    return record.all(Consent.class).stream()
        .filter(consent -> consent.getStatus() == Consent.ConsentState.INACTIVE)
        .map(RowOrigin::of)
        .anyMatch(origin -> origin != null && origin.withSlot("").equals(row));
  }

  /** Notes the choices that a person cleared, so that FHIR gates alike with no map at hand. */
  Questionnaire annotate(Questionnaire form) {
    for (ConsentRule rule : rules.all()) {
      ExportColumn column = rule.column();
      for (Questionnaire.QuestionnaireItemComponent item : form.getItem()) {
        Extension field =
            column.field().name().equals(item.getLinkId())
                ? Fhir.find(item, FormQuestionnaires.FIELD)
                : null;
        for (String cell : ConsentQuestions.cellsOf(column)) {
          if (field != null
              && rules.rulesOf(column.name()).stream()
                  .allMatch(each -> each.overrulesWording(cell))) {
            String code = column.role() == ExportColumn.Role.CHECKBOX ? column.code() : cell;
            field.addExtension(ConsentFields.NO_REFUSAL, new StringType(code));
          }
        }
      }
    }
    return form;
  }

  private @Nullable String answerOf(ExportRow.Value cell) {
    ExportColumn column = project.column(cell.column());
    return column == null ? null : ConsentQuestions.answerOf(column, cell.text());
  }
}
