package org.dm1bridge.app.service.setup.map;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.MapReview.Guard;

/** Makes up subjects for a preview: one for each of a field's first choices, or else one. */
final class ExampleValues {
  private static final int MOST_SUBJECTS = 6;

  private ExampleValues() {}

  /** Each subject's cells, for the field and for the others of its form that may share its rows. */
  static List<Map<String, String>> of(MapEntry entry, MapState state) {
    Map<String, String> beside = new HashMap<>();
    for (MapEntry other : state.listed("")) {
      if (other.field().form().equals(entry.field().form())
          && !other.guards().contains(Guard.CONSENT)
          && sharesRow(entry, other)
          && !other.field().name().equals(entry.field().name())) {
        beside.putAll(answers(other).get(0));
      }
    }
    return answers(entry).stream()
        .map(
            own -> {
              Map<String, String> cells = new HashMap<>(beside);
              cells.putAll(own);
              return cells;
            })
        .toList();
  }

  private static boolean sharesRow(MapEntry entry, MapEntry other) {
    for (FieldTarget own : entry.targets()) {
      for (FieldTarget theirs : other.targets()) {
        if (theirs == Role.VISIT_DATE
            || (own instanceof Variable one
                && theirs instanceof Variable two
                && one.domain().equals(two.domain())
                && (one.topic().isEmpty()
                    || two.topic().isEmpty()
                    || one.topic().equals(two.topic())))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Some ways to fill in a field. One that says yes comes first, since it makes a row. */
  private static List<Map<String, String>> answers(MapEntry entry) {
    if (entry.choices().isEmpty()) {
      return List.of(Map.of(entry.name(), typed(entry)));
    }
    boolean boxes = entry.field().isCheckbox() && entry.box().isEmpty();
    Map<String, String> terms = RowDraft.pairs(entry.cell(MapEntry.CHOICES));
    return entry.choices().keySet().stream()
        .sorted(Comparator.comparing(code -> !"Y".equals(terms.get(code))))
        .limit(MOST_SUBJECTS)
        .map(
            code ->
                boxes
                    ? Map.of(entry.field().checkboxColumn(code), "1")
                    : Map.of(entry.name(), code))
        .toList();
  }

  private static String typed(MapEntry entry) {
    FormField field = entry.field();
    String validation = field.validation();
    String variable =
        !entry.targets().isEmpty() && entry.targets().get(0) instanceof Variable one
            ? one.name()
            : "";
    if (validation.startsWith("datetime")) {
      return validation.contains("seconds") ? "2024-03-15 09:30:00" : "2024-03-15 09:30";
    } else if (validation.startsWith("time")) {
      return validation.equals("time_hh_mm_ss") ? "09:30:00" : "09:30";
    } else if (field.isDate() || variable.endsWith("DTC")) {
      boolean birth = entry.guards().contains(Guard.BIRTH_DATE);
      return switch (field.isDate() ? "" : entry.cell(MapEntry.UNIT)) {
        case "year" -> birth ? "1980" : "2024";
        case "month" -> "3";
        case "day" -> "15";
        case "time" -> "09:30";
        default -> birth ? "1980-06-21" : "2024-03-15";
      };
    } else if (!field.isNumber()
        && !variable.matches(".*(ORRES|DOSE|DOSTOT|DUR|ORNRLO|ORNRHI)|AGE")) {
      return "Example";
    }

    double least = NumberUtils.toDouble(field.min(), 0);
    double most = NumberUtils.toDouble(field.max(), least + 24);
    Matcher places = Pattern.compile("number_(\\d)dp").matcher(validation);
    return Math.round((least + most) / 2)
        + (places.lookingAt() ? "." + "0".repeat(Integer.parseInt(places.group(1))) : "");
  }
}
