package org.dm1bridge.redcap.internal.roles;

import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.jspecify.annotations.Nullable;

/** A project's columns and cells as the gate's word rules take them. */
public final class ConsentQuestions {
  private ConsentQuestions() {}

  /** The column as a question, or null if its type cannot record consent. */
  public static @Nullable ConsentQuestion questionOf(ExportColumn column) {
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

  /** A cell's answer in words, or null for a blank or a box that is not ticked. */
  public static @Nullable String answerOf(ExportColumn column, String cell) {
    String text = cell.strip();
    if (text.isEmpty()) {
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

  /** The cells that a column offers to choose from, if any. */
  public static List<String> cellsOf(ExportColumn column) {
    FieldKind kind = column.field().kind();
    return kind == FieldKind.BOOLEAN || kind == FieldKind.CHECKBOX
        ? List.of("1", "0")
        : List.copyOf(column.field().choices().keySet());
  }
}
