package org.dm1bridge.redcap.internal.hub;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.jspecify.annotations.Nullable;

/** The rows of terminology/identifier-fields.csv: validations, and a study's own patterns. */
final class FieldPatterns {
  private static final String BIRTH_DATE = "birth date";
  private static final Pattern NOT_A_WORD = Pattern.compile("[^\\p{L}#]+");
  private static final Pattern ACCENT = Pattern.compile("\\p{M}");
  private static final int LONGEST_LABEL = 300;

  private record Row(String what, String lookIn, Pattern pattern, @Nullable Pattern unless) {
    boolean isIn(String text) {
      String words = asWords(text);
      return pattern.matcher(words).find() && (unless == null || !unless.matcher(words).find());
    }

    boolean matches(Field field, boolean recordId) {
      boolean fits =
          switch (lookIn) {
            case "answer" -> field.kind() == FieldKind.TEXT && !recordId;
            case "text" -> field.kind() == FieldKind.TEXT;
            default -> true;
          };
      return lookIn.equals("validation")
          ? isIn(field.get(FieldAttribute.VALIDATION))
          : fits && (isIn(field.name()) || isIn(field.plainLabel()));
    }
  }

  private final List<Row> rows = new ArrayList<>();

  FieldPatterns(MappingFiles files) {
    for (TableRow row : files.rows("terminology/identifier-fields.csv")) {
      rows.add(
          new Row(
              row.get("what"),
              row.get("in"),
              words(row, "pattern"),
              row.get("unless").isEmpty() ? null : words(row, "unless")));
    }
  }

  boolean isBirthDate(Field field, boolean recordId) {
    return rows.stream()
        .anyMatch(row -> row.what().equals(BIRTH_DATE) && row.matches(field, recordId));
  }

  /** Why a row takes the field for an identifier, or null if none does. */
  @Nullable String why(Field field, boolean recordId) {
    for (Row row : rows) {
      if (!row.what().equals(BIRTH_DATE) && row.matches(field, recordId)) {
        boolean validated = row.lookIn().equals("validation");
        return (validated ? "it is validated as " : "its name or label marks it as ") + row.what();
      }
    }
    return null;
  }

  private static Pattern words(TableRow row, String header) {
    try {
      return Pattern.compile("(?<!\\p{L})(?:" + row.get(header) + ")(?!\\p{L})");
    } catch (PatternSyntaxException e) {
      throw row.mistake(header, e.getDescription() + ".");
    }
  }

  private static String asWords(String text) {
    String start =
        text.substring(0, Math.min(text.length(), LONGEST_LABEL)).toLowerCase(Locale.ROOT);
    return NOT_A_WORD
        .matcher(ACCENT.matcher(Normalizer.normalize(start, Normalizer.Form.NFD)).replaceAll(""))
        .replaceAll(" ")
        .strip();
  }
}
