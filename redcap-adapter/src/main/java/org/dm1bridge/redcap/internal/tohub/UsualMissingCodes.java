package org.dm1bridge.redcap.internal.tohub;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.Overlay;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * The missing-data codes that projects often have, by which those that a study has not declared are
 * noticed. Immutable.
 */
final class UsualMissingCodes {
  private static final String FILE = "redcap/lookup/missing-codes.csv";
  private static final String REJECTED =
      "This looks like a missing-data code that the study does not list, so it was left out as invalid. If it is one, add it to the study's missing-data codes.";
  private static final String CARRIED =
      "This looks like a missing-data code that the study does not list, so it went on as a real value. If it is one, add it to the study's missing-data codes.";
  private static final Finding POSSIBLE = Finding.warning("possible-missing-code", CARRIED);

  private final Map<String, String> labels = new LinkedHashMap<>();

  /** Those that are suspect even in a field that takes them. */
  private final Set<String> always = new HashSet<>();

  UsualMissingCodes(MappingFiles files) {
    for (TableRow row : Overlay.of(files, FILE).rows(row -> row.get("code"))) {
      TableMistakes.requireKnown(row, "suspect", "an answer", List.of("always", "unfit", "never"));
      String code = row.get("code");
      if (!row.get("suspect").equals("never")) {
        labels.put(code, StringUtils.defaultIfEmpty(row.get("label"), code));
      }
      if (row.get("suspect").equals("always")) {
        always.add(code);
      }
    }
  }

  /** The error for a value that its field does not take, naming this cause if it may be one. */
  Finding explain(Finding error, ExportColumn column, String text) {
    return column.role() == ExportColumn.Role.VALUE && labels.containsKey(text)
        ? error.saying(error.severity(), REJECTED)
        : error;
  }

  /**
   * The warning for a value that its field takes, or null.
   *
   * @param outOfRange the warning that it has if it is no such code, or null
   */
  @Nullable Finding doubt(Field field, String text, @Nullable Finding outOfRange) {
    if (field.kind() == FieldKind.CALC || !field.choices().isEmpty()) {
      return outOfRange;
    }
    String code = field.kind().isNumber() ? withoutZeroDecimals(text) : text;
    if (outOfRange != null) {
      return labels.containsKey(code)
          ? outOfRange.saying(outOfRange.severity(), CARRIED)
          : outOfRange;
    }
    // A lower limit that admits the number shows that the project expects such results.
    return always.contains(code)
            && !(field.kind().isNumber() && !field.get(FieldAttribute.MIN).isEmpty())
        ? POSSIBLE
        : null;
  }

  /** Each code's label, in the table's order. */
  Map<String, String> labels() {
    return Collections.unmodifiableMap(labels);
  }

  /**
   * Whether a listed code in this field is reason to suggest it for the whole study. A code such as
   * 99 never is, since it would then blank every real result of 99.
   */
  boolean isWorthSuggesting(Field field, String code) {
    if (field.kind() == FieldKind.TEXT
        || field.kind() == FieldKind.CALC
        || field.choices().containsKey(code)) {
      return false;
    }
    return !NumberUtils.isParsable(code)
        || (always.contains(code)
            && NumberUtils.toDouble(field.get(FieldAttribute.MIN), 0) > Double.parseDouble(code));
  }

  private static String withoutZeroDecimals(String number) {
    return number.endsWith("0") && number.indexOf('.') > 0
        ? StringUtils.stripEnd(StringUtils.stripEnd(number, "0"), ".")
        : number;
  }

  /**
   * The codes, with their labels, that an export's columns show its project to have. REDCap gives
   * every checkbox a column for each of them. A code such as 99 is left alone, since it may as well
   * be a choice that is newer than the dictionary.
   */
  Map<String, String> shownBy(Collection<String> columns, Project dictionary) {
    List<Field> checkboxes =
        dictionary.fields().stream()
            .filter(field -> field.kind() == FieldKind.CHECKBOX)
            .filter(
                field ->
                    field.choices().keySet().stream()
                        .map(field::checkboxColumn)
                        .anyMatch(columns::contains))
            .toList();
    Map<String, String> shown = new LinkedHashMap<>();
    labels.forEach(
        (code, label) -> {
          List<String> boxes =
              checkboxes.stream().map(field -> field.checkboxColumn(code)).toList();
          if (always.contains(code)
              && columns.containsAll(boxes)
              && boxes.stream().anyMatch(box -> dictionary.column(box) == null)) {
            shown.put(code, label);
          }
        });
    return shown;
  }
}
