package org.dm1bridge.redcap.internal.project;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.MappingTable;
import org.jspecify.annotations.Nullable;

/** The mapping tables of mappings/redcap. Each is compiled on first use. Thread-safe. */
public final class FormTables {
  /** A form that has this many of a table's fields is that table's, whatever its name. */
  public static final int FIELDS_TO_RECOGNISE_A_FORM = 3;

  private static final String RECORD_ID = "record-id";
  public static final List<String> FIELD_TYPES =
      MappingTable.words(
          "text notes dropdown radio checkbox yesno truefalse calc slider file sql descriptive");
  private static final Pattern VALIDATION =
      Pattern.compile(
          "(date|datetime|datetime_seconds)_(ymd|dmy|mdy)|integer|number(_\\ddp)?(_comma_decimal)?|time(_hh_mm_ss|_mm_ss)?"
              + "|email|alpha_only|ssn|zipcode|(phone|postalcode|v?mrn)\\w*");

  private final Terminology terminology;
  private final Map<String, Map<String, TableRow>> declared = new LinkedHashMap<>();
  private final Map<String, String> renamed = new HashMap<>();
  private final Map<String, MappingTable> compiled = new ConcurrentHashMap<>();

  /**
   * Reads the tables. The study's own are compiled at once, so that a mistake in one never goes
   * unseen.
   */
  public FormTables(Terminology terminology) {
    this.terminology = terminology;
    Map<String, Map<String, TableRow>> all = new LinkedHashMap<>();
    for (String form : FormMappings.forms(terminology.files())) {
      String file = FormMappings.fileOf(form);
      all.put(form, firstRows(MappingTable.rowsOf(file, terminology.files())));
      if (!terminology.files().ownRows(file).isEmpty()) {
        table(form);
      }
    }
    // The record id must come first, and the forms that share its form's prefix stay with it.
    String prefix =
        all.entrySet().stream()
            .filter(form -> form.getValue().values().stream().anyMatch(FormTables::isRecordId))
            .map(form -> form.getKey().split("_", 2)[0] + "_")
            .findFirst()
            .orElse("");
    all.keySet().stream()
        .sorted(Comparator.comparing(form -> !form.startsWith(prefix)))
        .forEach(form -> declared.put(form, all.get(form)));
  }

  private static boolean isRecordId(TableRow row) {
    return row.get("type").equals(RECORD_ID);
  }

  private Map<String, TableRow> firstRows(List<TableRow> rows) {
    Map<String, TableRow> first = new LinkedHashMap<>();
    for (TableRow row : rows) {
      String column = row.get("column").toLowerCase(Locale.ROOT);
      if (!column.isEmpty()
          && first.putIfAbsent(column, row) == null
          && !row.get("formerly").isEmpty()) {
        renamed.put(row.get("formerly"), column);
      }
    }
    return first;
  }

  /** The forms that have a table, in the dictionary's order. */
  public Set<String> forms() {
    return declared.keySet();
  }

  public MappingTable table(String form) {
    return compiled.computeIfAbsent(form, name -> FormMappings.compile(name, terminology));
  }

  /** The columns that a form's table names, its status among them. */
  public Set<String> columnsOf(String form) {
    return declared.getOrDefault(form, Map.of()).keySet();
  }

  /** The name that the tables have for a field, which an older dictionary may call otherwise. */
  public String currentName(String column) {
    return renamed.getOrDefault(column, column);
  }

  /** Whether a form's table says that it repeats. */
  public boolean repeats(String form) {
    return about(form, "type").equals("repeating");
  }

  /**
   * Whether a form's table says that a project may lack it. Such a form is no part of a project
   * that nothing describes.
   */
  public boolean isOptional(String form) {
    return !about(form, "optional").isEmpty();
  }

  /** A form's title: its table's, or else its name in words. */
  public String title(String form) {
    String words = form.replace('_', ' ').strip();
    return !about(form, "label").isEmpty()
        ? about(form, "label")
        : words.isEmpty() ? form : Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  private String about(String form, String header) {
    TableRow status = declared.getOrDefault(form, Map.of()).get(form + ExportColumn.STATUS_SUFFIX);
    return status == null ? "" : status.get(header);
  }

  /** Whether the tables know this export column of a form that they describe. */
  public boolean knows(String column) {
    return formOf(column) != null;
  }

  /** The first form whose table names an export column, or null. */
  public @Nullable String formOf(String column) {
    String name = currentName(column.split("___", 2)[0]);
    return declared.entrySet().stream()
        .filter(form -> form.getValue().containsKey(name) || form.getValue().containsKey(column))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(null);
  }

  /** The dictionary of every form that has a table. */
  public Project project() {
    return new Project(
        forms().stream().flatMap(form -> fields(form).stream()).toList(),
        new Project.Layout(Map.of(), Map.of(), Map.of(), true, false));
  }

  /** The fields that a form's table describes. */
  public List<Field> fields(String form) {
    return declared.getOrDefault(form, Map.of()).entrySet().stream()
        .filter(column -> !column.getKey().equals(form + ExportColumn.STATUS_SUFFIX))
        .filter(column -> !column.getKey().contains("___"))
        .map(column -> field(form, column.getKey(), column.getValue()))
        .toList();
  }

  /** Whether a table's type column takes this field type or validation. */
  public static boolean isType(String type) {
    return FIELD_TYPES.contains(type) || VALIDATION.matcher(type).matches();
  }

  private Field field(String form, String name, TableRow row) {
    String stated = row.get("type");
    String type = stated.isEmpty() ? impliedType(form, row) : isRecordId(row) ? "text" : stated;
    if (!isType(type)) {
      List<String> usual = new ArrayList<>(FIELD_TYPES);
      usual.addAll(List.of("date_ymd", "datetime_ymd", "integer", "number", "time"));
      TableMistakes.requireKnown(row, "type", "a REDCap field type or validation", usual);
    }
    boolean validation = VALIDATION.matcher(type).matches();
    Map<FieldAttribute, String> parts = new EnumMap<>(FieldAttribute.class);
    parts.put(FieldAttribute.NAME, name);
    parts.put(FieldAttribute.FORM, form);
    parts.put(FieldAttribute.TYPE, validation ? "text" : type);
    parts.put(FieldAttribute.VALIDATION, validation ? type : "");
    parts.put(FieldAttribute.LABEL, row.get("label").isEmpty() ? name : row.get("label"));
    parts.put(FieldAttribute.CHOICES, choices(row, type));
    for (String header : List.of("REQUIRED", "BRANCHING", "MIN", "MAX", "IDENTIFIER")) {
      parts.put(FieldAttribute.valueOf(header), row.get(header));
    }
    return new Field(parts);
  }

  private String impliedType(String form, TableRow row) {
    if (!row.get("choices").isEmpty() && !row.get("choices").contains(":")) {
      return "dropdown";
    }
    if (!row.get("codes").isEmpty() && Set.of("", "code").contains(row.get("convert"))) {
      return "dropdown";
    }
    String element =
        table(form).slots().stream()
            .flatMap(slot -> slot.rules().stream())
            .filter(rule -> rule.row().equals(row))
            .map(MappingRule::path)
            .filter(Objects::nonNull)
            .map(path -> path.type().name())
            .findFirst()
            .orElse("");
    return switch (element) {
      case "date" -> "date_ymd";
      case "decimal" -> "number";
      case "integer", "positiveInt", "unsignedInt" -> "integer";
      case "boolean" -> "yesno";
      default -> "text";
    };
  }

  private String choices(TableRow row, String type) {
    String header = row.get("choices").isEmpty() ? "codes" : "choices";
    if (!Set.of("dropdown", "radio", "checkbox").contains(type) || row.get(header).contains(",")) {
      return row.get("choices");
    }
    Map<String, String> choices = new LinkedHashMap<>();
    TableMistakes.inCell(row, header, () -> terminology.list(row.get(header)))
        .choices()
        .forEach(choice -> choices.put(choice.value(), choice.label()));
    return ChoiceList.format(choices);
  }
}
