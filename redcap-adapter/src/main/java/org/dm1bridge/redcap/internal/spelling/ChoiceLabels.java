package org.dm1bridge.redcap.internal.spelling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.jspecify.annotations.Nullable;

/** Finds the codes that a label export shows with a label. Not thread-safe. */
public final class ChoiceLabels {
  private static final Pattern UNSTEADY = Pattern.compile("[\\s\\h'\"]+");
  private static final Map<String, List<String>> FLAGS =
      Map.of(
          "yes",
          List.of("1"),
          "no",
          List.of("0"),
          "true",
          List.of("1"),
          "false",
          List.of("0"),
          "checked",
          List.of("1"),
          "unchecked",
          List.of("0"));

  private final Map<Field, Map<String, List<String>>> byField = new HashMap<>();

  static boolean isCode(ExportColumn column, String text) {
    return column.field().kind() == FieldKind.CHOICE
        ? column.field().choices().containsKey(text)
        : text.equals("0") || text.equals("1");
  }

  /** The raw values that a column shows as this text: none, one, or several that share a label. */
  List<String> codesOf(ExportColumn column, String text) {
    Field field = column.field();
    if (field.kind() == FieldKind.CHOICE) {
      return codesOf(field, text);
    }
    return column.role() == ExportColumn.Role.CHECKBOX
            && codesOf(field, text).contains(column.code())
        ? List.of("1")
        : FLAGS.getOrDefault(text.toLowerCase(Locale.ROOT), List.of());
  }

  /** The codes of a field's choices with this label. */
  public List<String> codesOf(Field field, String label) {
    Map<String, List<String>> codes = byField.computeIfAbsent(field, ChoiceLabels::index);
    List<String> exact = codes.get(label);
    return exact != null ? exact : codes.getOrDefault(loosely(label), List.of());
  }

  private static Map<String, List<String>> index(Field field) {
    Map<String, List<String>> codes = new HashMap<>();
    field
        .choices()
        .forEach(
            (code, label) -> {
              codes.computeIfAbsent(label, key -> new ArrayList<>()).add(code);
              codes.computeIfAbsent(loosely(label), key -> new ArrayList<>()).add(code);
            });
    // Codes are looked up too, cell after cell, so their answers are kept ready.
    field
        .choices()
        .keySet()
        .forEach(code -> codes.putIfAbsent(code, codes.getOrDefault(loosely(code), List.of())));
    return codes;
  }

  /**
   * A label without what an export changes. The space before it keeps it apart from exact labels.
   */
  private static String loosely(String label) {
    return " " + UNSTEADY.matcher(plain(label)).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** A label without its tags and entities. */
  public static String plain(String label) {
    try {
      return StringEscapeUtils.unescapeHtml4(Field.plain(label));
    } catch (IllegalArgumentException noSuchCharacter) {
      return Field.plain(label);
    }
  }

  /** The one choice whose label starts with yes, or with no, or null. */
  public static @Nullable String answering(Field field, boolean yes) {
    String word = yes ? "yes" : "no";
    List<String> codes =
        field.choices().entrySet().stream()
            .filter(
                choice -> {
                  String label = choice.getValue().toLowerCase(Locale.ROOT);
                  return label.equals(word) || label.startsWith(word + ",");
                })
            .map(Map.Entry::getKey)
            .toList();
    return codes.size() == 1 ? codes.get(0) : null;
  }
}
