package org.dm1bridge.redcap.internal.hub;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/** The fields that the field map calls a birth date, or a part of one. Immutable. */
final class MappedBirthDates {
  private static final Pattern WHOLE_DATE =
      Pattern.compile("\\d{4}(-\\d\\d){0,2}|(\\d\\d?\\.\\d\\d?\\.|\\d\\d?[./-])\\d{4}");
  private static final Pattern DATE_PART =
      Pattern.compile("\\d{1,2}|(1[89]|2[01])\\d\\d|[\\p{L}.]{1,12}");

  /** Which part of a birth date each field is that the field map calls one; "" is the whole. */
  private final Map<String, String> birthParts = new HashMap<>();

  MappedBirthDates(Project project, MappedFields mapped) {
    for (Field field : project.fields()) {
      String part = mapped.birthPart(field);
      if (part != null) {
        birthParts.put(field.name(), part);
      }
    }
  }

  /** The field's part, or null if it is mapped to no birth date. */
  @Nullable String partOf(Field field) {
    return birthParts.get(field.name());
  }

  boolean isFinerThanMonth(Field field) {
    String part = birthParts.get(field.name());
    return "day".equals(part) || "time".equals(part);
  }

  /** Whether a cell that is mapped to a birth date was typed so that its day cannot be told. */
  boolean isUncuttable(Field field, String text) {
    String part = birthParts.get(field.name());
    return part != null
        && !field.kind().isDate()
        && (part.isEmpty() || field.choices().isEmpty())
        && !(part.isEmpty() ? WHOLE_DATE : DATE_PART).matcher(text).matches();
  }
}
