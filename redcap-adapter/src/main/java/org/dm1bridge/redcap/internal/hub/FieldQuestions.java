package org.dm1bridge.redcap.internal.hub;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.internal.identifier.Question;
import org.dm1bridge.core.internal.identifier.Question.Shape;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.Part;
import org.jspecify.annotations.Nullable;

/** Describes the fields of a form to the identifier rule, each with its section and neighbours. */
final class FieldQuestions {
  private FieldQuestions() {}

  /** The question of each field, or null for one whose type can hold no identifier. */
  static Map<Field, @Nullable Question> of(List<Field> form, Set<String> undescribed) {
    Map<Field, @Nullable Question> questions = new LinkedHashMap<>();
    String section = "";
    for (int i = 0; i < form.size(); i++) {
      Field field = form.get(i);
      section = field.get(Part.SECTION).isEmpty() ? section : Field.plain(field.get(Part.SECTION));
      Shape shape = shapeOf(field);
      Question question = null;
      if (shape != null && undescribed.contains(field.name())) {
        // Its form is a guess.
        question = Question.of(field.name(), field.plainLabel(), shape);
      } else if (shape != null) {
        question =
            new Question(
                field.name(),
                field.plainLabel(),
                Field.plain(field.get(Part.NOTE)),
                shape,
                List.of(section, field.form()),
                i > 0 ? form.get(i - 1).plainLabel() : "",
                i + 1 < form.size() ? form.get(i + 1).plainLabel() : "");
      }
      questions.put(field, question);
    }
    return questions;
  }

  private static @Nullable Shape shapeOf(Field field) {
    return switch (field.kind()) {
      case TEXT -> Shape.TEXT;
      case INTEGER, NUMBER, CALC -> Shape.NUMBER;
      case DATE, DATETIME, DATETIME_SECONDS -> Shape.DATE;
      case CHOICE -> Shape.CHOICE;
      default -> null;
    };
  }
}
