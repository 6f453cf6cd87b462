package org.dm1bridge.redcap.internal.project;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.text.Labels;
import org.jspecify.annotations.Nullable;

/** A project's titles and labels, for the report. Thread-safe. */
public final class ProjectLabels implements SourceLabels {
  /** A field that is embedded in another's label. */
  private static final Pattern EMBEDDED = Pattern.compile("\\{[a-z][a-z0-9_]*+(?::icons)?}");

  private final Project project;
  private final FormTables tables;
  private final Map<String, String> titles;
  private final Map<String, Column> columns = new ConcurrentHashMap<>();
  private final Map<String, String> forms = new ConcurrentHashMap<>();

  /** The titles are those that the project's files give, by form. */
  public ProjectLabels(Project project, FormTables tables, Map<String, String> titles) {
    this.project = project;
    this.tables = tables;
    this.titles = titles;
  }

  /** A label as a report shows it: without markup, on one line, and cut if it is long. */
  public static String shown(String label) {
    return Labels.brief(EMBEDDED.matcher(Field.plain(label)).replaceAll(" "));
  }

  @Override
  public @Nullable Column column(String name) {
    ExportColumn column = project.column(name);
    Field field = column != null ? column.field() : project.field(name);
    return field == null
        ? null
        : columns.computeIfAbsent(
            name, first -> describe(field, column == null ? "" : column.code()));
  }

  private Column describe(Field field, String box) {
    String own = shown(field.get(FieldAttribute.LABEL));
    String label = own.isEmpty() ? field.name() : own;
    String choice = box.isEmpty() ? "" : choiceOf(field, box);
    String joint = label.endsWith(":") || label.endsWith("?") ? " " : ": ";
    return new Column(
        field.name(), field.form(), choice.isEmpty() ? label : label + joint + choice);
  }

  @Override
  public String form(String name) {
    return project.forms().contains(name) ? forms.computeIfAbsent(name, this::title) : name;
  }

  private String title(String form) {
    String given = shown(titles.getOrDefault(form, ""));
    return given.isEmpty() ? tables.title(form) : given;
  }

  @Override
  public String event(String name) {
    String label = project.layout().events().getOrDefault(name, "");
    return label.isBlank() ? name : Labels.brief(label);
  }

  @Override
  public String choice(String name, String code) {
    ExportColumn column = project.column(name);
    if (column == null) {
      return "";
    }
    return column.role() == ExportColumn.Role.CHECKBOX || column.field().kind() == FieldKind.BOOLEAN
        ? flag(column, code)
        : choiceOf(column.field(), code);
  }

  private String choiceOf(Field field, String code) {
    String missing = project.layout().missingDataCodes().getOrDefault(code, "");
    return shown(field.choices().getOrDefault(code, missing));
  }

  /** REDCap's word for 1 or 0 in a box, a yes/no field or a true/false field, or "". */
  public static String flag(ExportColumn column, String code) {
    boolean box = column.role() == ExportColumn.Role.CHECKBOX;
    boolean truth = column.field().get(FieldAttribute.TYPE).equals("truefalse");
    return switch (code) {
      case "1" -> box ? "Checked" : truth ? "True" : "Yes";
      case "0" -> box ? "Unchecked" : truth ? "False" : "No";
      default -> "";
    };
  }
}
