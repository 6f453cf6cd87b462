package org.dm1bridge.redcap.internal.tohub;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * Reads a project's own consent and withdrawal fields. It takes the cells as they were exported, so
 * that a refusal counts even where its cell is invalid or withheld. Thread-safe.
 */
final class ConsentColumns {
  private final Project project;
  private final ConsentFields fields;
  private final Map<String, ConsentField> byColumn = new HashMap<>();
  private final boolean asksConsent;
  private final boolean incomplete;

  /**
   * Recognises the fields that no mapping table ties to a Consent.
   *
   * @param exported the columns that the export has
   */
  ConsentColumns(Project project, FormBindings bindings, Set<String> exported, Run run) {
    this.project = project;
    fields = new ConsentFields(run.study(), run.mappings());
    for (ExportColumn column : project.columns()) {
      ConsentQuestion question =
          bindings.consentPaths(column.name()).isEmpty() ? questionOf(column) : null;
      ConsentField field = question == null ? null : fields.recognise(question);
      if (field != null) {
        byColumn.put(column.name(), field);
      }
    }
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
      run.report(
          Finding.warning(
                  "consent-hidden",
                  "This field records consent or its end, but the export lacks it, so nobody's consent is known. Export it too; your export rights may hide it.")
              .in(name));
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

  private static @Nullable ConsentQuestion questionOf(ExportColumn column) {
    Field field = column.field();
    ConsentQuestion.Type type =
        switch (field.kind()) {
          case BOOLEAN -> ConsentQuestion.Type.YES_NO;
          case CHOICE -> ConsentQuestion.Type.CHOICE;
          case CHECKBOX -> ConsentQuestion.Type.CHECKBOX;
          case DATE, DATETIME, DATETIME_SECONDS -> ConsentQuestion.Type.DATE;
          case TEXT, INTEGER, CALC -> ConsentQuestion.Type.TEXT;
          default -> null;
        };
    if (type == null
        || column.role() == ExportColumn.Role.STATUS
        || column.role() == ExportColumn.Role.TIMESTAMP) {
      return null;
    }
    List<String> choices = field.choices().values().stream().map(Field::plain).toList();
    return new ConsentQuestion(field.form(), field.name(), field.plainLabel(), type, choices);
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

  /** Whether the cell is an answer that the gate obeys. */
  boolean isDecisive(ExportRow.Value cell) {
    ConsentField field = byColumn.get(cell.column());
    return field != null && field.isPlain() && answerOf(cell) != null;
  }

  /** Passes a record's answers on to the gate. */
  void apply(List<ExportRow> rows, SubjectRecord record) {
    if (byColumn.isEmpty()) {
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
      }
    }
    boolean given = fields.apply(answers, record);
    if (incomplete || (asksConsent && !given)) {
      record.consentLeftBlank();
    }
  }

  /** The answer in words, or null for a box that is not ticked. */
  private @Nullable String answerOf(ExportRow.Value cell) {
    ExportColumn column = project.column(cell.column());
    String text = cell.text().strip();
    if (column == null || text.isEmpty()) {
      return null;
    }
    Map<String, String> choices = column.field().choices();
    if (column.field().kind() == FieldKind.CHECKBOX) {
      return switch (text) {
        case "0" -> null;
        case "1" -> Field.plain(choices.getOrDefault(column.code(), column.code()));
        default -> text;
      };
    }
    return Field.plain(choices.getOrDefault(text, text));
  }
}
