package org.dm1bridge.redcap.internal.output;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;

/** The columns of a flat import file, in the order of an export. */
final class ImportColumns {
  private final Project project;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> places = new HashMap<>();

  ImportColumns(Project project) {
    this.project = project;
    Project.Layout layout = project.layout();
    names.add(project.idField().name());
    names.addAll(layout.events().isEmpty() ? List.of() : List.of(ExportColumn.EVENT));
    names.addAll(
        layout.repeats() ? List.of(ExportColumn.INSTRUMENT, ExportColumn.INSTANCE) : List.of());
    names.addAll(layout.groups() ? List.of(ExportColumn.GROUP) : List.of());
    project.forms().forEach(form -> of(project, form).forEach(column -> names.add(column.name())));
    names.forEach(name -> places.put(name, places.size()));
  }

  /** A form's columns that the import takes, with a checkbox's columns for missing-data codes. */
  static List<ExportColumn> of(Project project, String form) {
    Stream<String> fields =
        project.fieldsOf(form).stream()
            .flatMap(
                field ->
                    field.kind() == FieldKind.CHECKBOX
                        ? Stream.concat(
                                field.choices().keySet().stream(),
                                project.layout().missingDataCodes().keySet().stream())
                            .map(field::checkboxColumn)
                        : Stream.of(field.name()));
    return Stream.concat(fields, Stream.of(form + ExportColumn.STATUS_SUFFIX))
        .distinct()
        .map(project::column)
        .filter(column -> column != null && column.form().equals(form) && column.isImportable())
        .toList();
  }

  List<String> names() {
    return names;
  }

  /** A row's keys and values, with "" for a blank. */
  List<String> cells(ImportRow row) {
    List<String> cells = new ArrayList<>(Collections.nCopies(names.size(), ""));
    BiConsumer<String, String> put =
        (name, text) -> {
          if (!text.isEmpty()) {
            cells.set(Objects.requireNonNull(places.get(name), name), text);
          }
        };
    put.accept(project.idField().name(), row.record());
    put.accept(ExportColumn.EVENT, row.key().event());
    put.accept(ExportColumn.INSTRUMENT, row.key().instrument());
    put.accept(ExportColumn.INSTANCE, row.key().instance());
    row.cells().forEach(put);
    return cells;
  }
}
