package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.spelling.CellNormaliser;
import org.dm1bridge.redcap.internal.spelling.ChoiceLabels;
import org.dm1bridge.redcap.internal.spelling.FormatSurvey;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one export into those of a raw export. Not thread-safe. */
final class RowNormaliser {
  private static final Pattern TOTAL_ROW =
      Pattern.compile("(?i)(grand |sub)?totals?:?|sum|summe|gesamt|average");
  private static final Pattern SPOILT_ID =
      Pattern.compile("\\d[.,]\\d+E\\+\\d+|#(REF!|NAME\\?|VALUE!|N/A)");
  private static final Pattern UNIQUE_EVENT = Pattern.compile("(?i)\\w+_arm_\\d+[a-z]?");
  private static final Pattern WITH_ARM = Pattern.compile("(.+?) \\(\\p{L}+ (\\d+): .*\\)");
  private static final Pattern COMMA = Pattern.compile("\\s*,\\s*");
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("\\d+\\.0");

  private final ExportFile export;
  private final InputFile file;
  private final ProjectFiles project;
  private final CellNormaliser cellNormaliser;
  private final ChoiceLabels labels = new ChoiceLabels();
  private final Map<String, String> events = new HashMap<>(Map.of("", ""));
  private final Map<String, String> forms = new HashMap<>(Map.of("", ""));
  private @Nullable Boolean idsGainedPoints;

  RowNormaliser(ExportFile export, ProjectFiles project, Run run) {
    this.export = export;
    file = export.file();
    this.project = project;
    cellNormaliser =
        new CellNormaliser(
            file,
            this::survey,
            export.hasLabelHeaders(),
            project.setup().missingDataCodes,
            run.options().dateOrder());
  }

  private void survey(FormatSurvey survey) {
    readAgain(
        row -> {
          for (ExportRow.Value cell : row.cells()) {
            ExportColumn column = project.column(cell.column());
            if (column != null && !project.setup().missingDataCodes.containsKey(cell.text())) {
              survey.add(column, cell.text(), cell.line());
            }
          }
        });
  }

  private void readAgain(Consumer<ExportRow> each) {
    try {
      export.read(columns -> {}, each);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  ExportRow of(ExportRow row) {
    List<ExportRow.Value> cells = new ArrayList<>(row.cells().size());
    for (ExportRow.Value cell : row.cells()) {
      ExportColumn column = project.column(cell.column());
      Field boxes = column == null ? checkbox(cell.column()) : null;
      if (boxes != null) {
        for (String code : ticked(boxes, cell.text())) {
          cells.add(new ExportRow.Value(boxes.checkboxColumn(code), "1", cell.line()));
        }
      } else if (column == null) {
        cells.add(cell);
      } else {
        String raw = cellNormaliser.raw(column, cell.text(), cell.line());
        cells.add(new ExportRow.Value(cell.column(), raw, cell.line()));
      }
    }
    RowKey key = row.key();
    String recordId = recordId(row);
    String event = events.computeIfAbsent(key.event(), text -> event(text, row.line()));
    String form = forms.computeIfAbsent(key.instrument(), text -> form(text, cells));
    return new ExportRow(
        row.file(), row.line(), recordId, new RowKey(event, form, key.instance()), cells);
  }

  /** The checkbox whose ticks stand together under its own name, as in EAV and some reports. */
  @Nullable Field checkbox(String name) {
    Field field = project.described().field(name);
    return field != null && field.kind() == FieldKind.CHECKBOX ? field : null;
  }

  private List<String> ticked(Field field, String text) {
    boolean one = field.choices().containsKey(text) || !labels.codesOf(field, text).isEmpty();
    return (one ? Stream.of(text) : COMMA.splitAsStream(text))
        .filter(tick -> !tick.isEmpty())
        .map(
            tick -> {
              List<String> codes = labels.codesOf(field, tick);
              return field.choices().containsKey(tick)
                  ? tick
                  : codes.size() == 1 ? codes.get(0) : RawNames.of(tick);
            })
        .toList();
  }

  private String recordId(ExportRow row) {
    String id = row.record();
    if (TOTAL_ROW.matcher(id).matches()) {
      throw file.unreadable(row.line(), "this row is a total, not a record. Remove it.");
    }
    if (SPOILT_ID.matcher(id).matches()) {
      throw file.unreadable(
          row.line(),
          "a spreadsheet has made a rounded number or an error of this record id, so records cannot be told apart. Use REDCap's own export.");
    }
    if (!WHOLE_WITH_POINT.matcher(id).matches()) {
      return id;
    }
    if (idsGainedPoints == null) {
      idsGainedPoints = true;
      readAgain(
          other -> {
            if (!other.record().isEmpty() && !WHOLE_WITH_POINT.matcher(other.record()).matches()) {
              idsGainedPoints = false;
            }
          });
    }
    return idsGainedPoints ? id.substring(0, id.length() - ".0".length()) : id;
  }

  private String event(String text, int line) {
    ProjectSetup setup = project.setup();
    if (setup.events.containsKey(text) || setup.eventIds.containsKey(text)) {
      return setup.eventIds.getOrDefault(text, text);
    }
    Matcher withArm = WITH_ARM.matcher(text);
    boolean hasArm = withArm.matches();
    List<String> named =
        setup.events.entrySet().stream()
            .filter(
                event ->
                    event.getValue().equalsIgnoreCase(text)
                        || (hasArm
                            && event.getValue().equalsIgnoreCase(withArm.group(1))
                            && ProjectSetup.armOf(event.getKey()).equals(withArm.group(2))))
            .map(Map.Entry::getKey)
            .toList();
    if (named.size() == 1) {
      return named.get(0);
    }
    if (UNIQUE_EVENT.matcher(text).matches()
        || (!export.hasLabelHeaders() && RawNames.of(text).equals(text))) {
      return text.toLowerCase(Locale.ROOT);
    }
    throw file.unreadable(
        line,
        "the event here is given by its label, from which its unique name cannot be told. Export the raw data, or put the project's events beside the export: in REDCap, open Define My Events and download them.");
  }

  /** The form with this name or title, or else the one form that the row has values of. */
  private String form(String text, List<ExportRow.Value> cells) {
    Set<String> known = project.described().forms();
    if (known.contains(text)) {
      return text;
    }
    List<String> filled =
        cells.stream()
            .map(cell -> project.column(cell.column()))
            .filter(Objects::nonNull)
            .map(ExportColumn::form)
            .distinct()
            .toList();
    List<String> titled =
        known.stream()
            .filter(
                form ->
                    text.equalsIgnoreCase(project.setup().titles.get(form))
                        || form.equals(RawNames.of(text)))
            .toList();
    boolean isLabel = !RawNames.of(text).equals(text);
    return titled.size() == 1
        ? titled.get(0)
        : isLabel && filled.size() == 1 ? filled.get(0) : RawNames.of(text);
  }
}
