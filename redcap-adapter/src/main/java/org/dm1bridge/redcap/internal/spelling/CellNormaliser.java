package org.dm1bridge.redcap.internal.spelling;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.jspecify.annotations.Nullable;

/**
 * Gives one file's cells as a raw export would have them. A cell that it cannot be sure of is left
 * invalid, so that it is rejected in the usual way. The file is read a second time for its {@link
 * FormatSurvey} only when a cell needs them, so a raw export is read once.
 */
public final class CellNormaliser {
  private static final Pattern WHOLE = Pattern.compile("(-?)0*(\\d+?)(?:[.,]0+)?");
  private static final Pattern CODE_AFTER_LABEL = Pattern.compile(".+ \\(([^()\\s]+)\\)");

  private final SurveyedFile file;
  private final ChoiceLabels labels = new ChoiceLabels();
  private final DateNormaliser dates;
  private final NumberNormaliser numbers;
  private final Map<String, String> missingDataCodes;
  private final boolean labelHeaders;
  private boolean sawCode;

  /**
   * A normaliser of this file.
   *
   * @param readCells gives the survey every cell of the file
   * @param dateOrder the user's, dmy or mdy
   */
  public CellNormaliser(
      InputFile file,
      Consumer<FormatSurvey> readCells,
      boolean labelHeaders,
      Map<String, String> missingDataCodes,
      @Nullable String dateOrder) {
    this.file = new SurveyedFile(file, readCells, labels);
    this.labelHeaders = labelHeaders;
    this.missingDataCodes = missingDataCodes;
    dates = new DateNormaliser(this.file, dateOrder);
    numbers = new NumberNormaliser(this.file);
  }

  /** The raw value of a cell that is not blank. */
  public String raw(ExportColumn column, String text, int line) {
    Field field = column.field();
    if (!missingDataCodes.isEmpty()
        && column.role() == ExportColumn.Role.VALUE
        && field.choices().isEmpty()
        && missingDataCodes.containsKey(text)) {
      return text;
    }
    if (text.endsWith(")") && labels.codesOf(field, text).isEmpty()) {
      Matcher labelled = CODE_AFTER_LABEL.matcher(text);
      if (labelled.matches()
          && (isMissing(text, labelled.group(1))
              || (labelHeaders
                  && field.kind() == FieldKind.TEXT
                  && field.get(FieldAttribute.CHOICES).startsWith("BIOPORTAL:")
                  && labelled.group(1).chars().anyMatch(Character::isDigit)))) {
        return labelled.group(1);
      }
    }
    return switch (field.kind()) {
      case CHOICE, BOOLEAN, CHECKBOX -> choice(column, text);
      case INTEGER, NUMBER, CALC -> numbers.raw(field, text);
      case DATE, DATETIME, DATETIME_SECONDS -> dates.date(column, text, line);
      case TIME, TIME_SECONDS -> DateNormaliser.time(field, text);
      default -> text;
    };
  }

  private boolean isMissing(String text, String code) {
    return missingDataCodes.containsKey(code)
        && text.equals(missingDataCodes.get(code) + " (" + code + ")");
  }

  private String choice(ExportColumn column, String text) {
    boolean isCode = ChoiceLabels.isCode(column, text);
    if (isCode && sawCode && !labelHeaders && !file.isSurveyed()) {
      return text;
    }
    List<String> codes = labels.codesOf(column, text);
    if (codes.isEmpty() || codes.equals(List.of(text))) {
      sawCode |= isCode && codes.isEmpty();
      return isCode || missingDataCodes.containsKey(text) ? text : nearCode(column, text);
    }
    if (!file.survey().hasLabels(column, labelHeaders)) {
      return text;
    }
    if (codes.size() > 1) {
      file.noteOnce(
          Finding.warning(
                  "ambiguous-label",
                  "Several choices of this field have the same label, so a label export cannot tell them apart. Export the raw data.")
              .in(column.name()));
      return text + " (the label of several choices)";
    }
    file.noteOnce(
        Finding.info(
            "labels-read",
            "The file has labels in place of codes. Each was turned back into its code."));
    return codes.get(0);
  }

  /** The code that was turned into a number or a truth value, as 01 is into 1, or else the text. */
  private static String nearCode(ExportColumn column, String text) {
    Field field = column.field();
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Objects.requireNonNullElse(
          ChoiceLabels.answering(field, text.equalsIgnoreCase("true")), text);
    }
    String whole = whole(text);
    List<String> same =
        (field.kind() == FieldKind.CHOICE ? field.choices().keySet().stream() : Stream.of("0", "1"))
            .filter(code -> whole(code).equals(whole) || code.equals(text.replace(',', '.')))
            .toList();
    return same.size() == 1 ? same.get(0) : text;
  }

  private static String whole(String text) {
    Matcher whole = WHOLE.matcher(text);
    return text.length() < 20 && whole.matches() ? whole.group(1) + whole.group(2) : text;
  }
}
