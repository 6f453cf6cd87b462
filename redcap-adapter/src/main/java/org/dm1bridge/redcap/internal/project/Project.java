package org.dm1bridge.redcap.internal.project;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A project's dictionary, with what else is known of its structure. Immutable. */
public final class Project {
  /**
   * What a dictionary does not say. Each part is empty where it is not known.
   *
   * @param events each event's label by its unique name, in the project's order
   * @param eventForms the forms of each event
   * @param missingDataCodes each code's label
   * @param repeats whether rows have the two repeat columns
   * @param groups whether rows have a data access group
   */
  public record Layout(
      Map<String, String> events,
      Map<String, Set<String>> eventForms,
      Map<String, String> missingDataCodes,
      boolean repeats,
      boolean groups) {
    public static final Layout UNKNOWN = new Layout(Map.of(), Map.of(), Map.of(), false, false);
  }

  private final List<Field> fields;
  private final Layout layout;
  private final Map<String, List<Field>> forms = new LinkedHashMap<>();
  private final Map<String, Field> byName = new HashMap<>();
  private final Map<String, ExportColumn> columns = new LinkedHashMap<>();
  private final Map<String, ExportColumn> rareColumns = new HashMap<>();

  /** A project with these fields, of which the first is the record id. */
  public Project(List<Field> fields, Layout layout) {
    this.layout = layout;
    fields.stream()
        .filter(field -> byName.putIfAbsent(field.name(), field) == null)
        .forEach(
            field -> forms.computeIfAbsent(field.form(), form -> new ArrayList<>()).add(field));
    this.fields = forms.values().stream().flatMap(List::stream).toList();
    forms.forEach(
        (form, own) -> {
          own.stream().filter(field -> !field.equals(idField())).forEach(this::addColumns);
          ExportColumn status = ExportColumn.status(form);
          columns.putIfAbsent(status.name(), status);
          ExportColumn timestamp = ExportColumn.timestamp(form);
          rareColumns.put(timestamp.name(), timestamp);
        });
  }

  private void addColumns(Field field) {
    if (field.kind() == FieldKind.CHECKBOX) {
      field.choices().keySet().forEach(code -> addCheckbox(columns, field, code));
      layout.missingDataCodes().keySet().forEach(code -> addCheckbox(rareColumns, field, code));
    } else if (field.kind() != FieldKind.DESCRIPTIVE) {
      columns.put(field.name(), new ExportColumn(field.name(), ExportColumn.Role.VALUE, field, ""));
    }
  }

  private static void addCheckbox(Map<String, ExportColumn> into, Field field, String code) {
    into.putIfAbsent(
        field.checkboxColumn(code),
        new ExportColumn(field.checkboxColumn(code), ExportColumn.Role.CHECKBOX, field, code));
  }

  public Project with(Layout other) {
    return new Project(fields, other);
  }

  public Layout layout() {
    return layout;
  }

  public List<Field> fields() {
    return fields;
  }

  public Field idField() {
    return fields.get(0);
  }

  public @Nullable Field field(String name) {
    return byName.get(name);
  }

  /** The forms' names, in order. */
  public Set<String> forms() {
    return Collections.unmodifiableSet(forms.keySet());
  }

  public List<Field> fieldsOf(String form) {
    return Collections.unmodifiableList(forms.getOrDefault(form, List.of()));
  }

  /** The columns of a plain export in their order, without the keys. */
  public Collection<ExportColumn> columns() {
    return Collections.unmodifiableCollection(columns.values());
  }

  /**
   * A column by name, survey timestamps and the checkbox columns of missing-data codes included.
   */
  public @Nullable ExportColumn column(String name) {
    ExportColumn column = columns.get(name);
    return column != null ? column : rareColumns.get(name);
  }
}
