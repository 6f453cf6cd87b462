package org.dm1bridge.redcap.internal.hub;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.jspecify.annotations.Nullable;

/** Describes the fields of a form to the identifier rule, each with its section and neighbours. */
final class FieldDescriptions {
  private FieldDescriptions() {}

  /** The description of each field, or null for one whose type can hold no identifier. */
  static Map<Field, @Nullable FieldDescription> of(List<Field> form, Set<String> undescribed) {
    Map<Field, @Nullable FieldDescription> descriptions = new LinkedHashMap<>();
    String section = "";
    for (int i = 0; i < form.size(); i++) {
      Field field = form.get(i);
      String header = field.get(FieldAttribute.SECTION);
      section = header.isEmpty() ? section : Field.plain(header);
      Shape shape = shapeOf(field);
      FieldDescription description = null;
      if (shape != null && undescribed.contains(field.name())) {
        // Its form is a guess.
        description = FieldDescription.of(field.name(), field.plainLabel(), shape);
      } else if (shape != null) {
        description =
            new FieldDescription(
                field.name(),
                field.plainLabel(),
                Field.plain(field.get(FieldAttribute.NOTE)),
                shape,
                List.of(section, field.form()),
                i > 0 ? form.get(i - 1).plainLabel() : "",
                i + 1 < form.size() ? form.get(i + 1).plainLabel() : "");
      }
      descriptions.put(field, description);
    }
    return descriptions;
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
