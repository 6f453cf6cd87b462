package org.dm1bridge.redcap;

import com.google.common.base.Suppliers;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.table.CellText;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.redcap.internal.api.CellImporter;
import org.dm1bridge.redcap.internal.api.RedcapApi;
import org.dm1bridge.redcap.internal.api.RemoteProject;
import org.dm1bridge.redcap.internal.fromhub.ImportRowMapper;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.VisitDateCell;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.tohub.FieldMapDraft;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes single cells of a project through REDCap's API. It shows a record as items, each
 * with its cells that are not blank, by column. An item is one instance of a form, named {@code
 * form/event/instance}. Only {@link #toCells} is thread-safe.
 */
public final class ProjectWriter {
  /**
   * A subject as the project would hold them.
   *
   * @param inexact by item, the columns whose value is partial or was rejected. They may fill a
   *     blank, and must never replace or clear a value.
   * @param foreign the repeating items that stand for resources which no REDCap form made
   */
  public record Cells(
      Map<String, Map<String, String>> items,
      Map<String, Set<String>> inexact,
      List<String> foreign) {}

  /**
   * What the project holds of some records.
   *
   * @param records each record's items, by its id
   * @param missed why each record that could not be exported was not, by its id
   * @param hidden the columns that the token's user cannot export
   */
  public record Export(
      Map<String, Map<String, Map<String, String>>> records,
      Map<String, String> missed,
      Set<String> hidden) {}

  /** A value to write. A blank one clears the cell. */
  public record Edit(String record, String item, String column, String text) {}

  private final RedcapApi api;
  private final Project project;
  private final FormTables tables;
  private final Supplier<ImportRowMapper> mapper;
  private final Set<List<String>> unread = ConcurrentHashMap.newKeySet();

  ProjectWriter(RedcapApi api, Run run) {
    this.api = api;
    project = api.project().dictionary();
    tables = new FormTables(run.terminology());
    FieldMapDraft.applyIfAwaited(project, tables, run);
    mapper = Suppliers.memoize(() -> new ImportRowMapper(project, tables, run));
  }

  /** What a subject is called in a REDCap project. */
  public static String recordIdOf(SubjectRecord record) {
    return ImportRowMapper.recordIdOf(record);
  }

  /** The item that a resource was made from, or "". */
  public static String itemOf(Resource resource) {
    RowOrigin origin = RowOrigin.of(resource);
    return origin == null ? "" : FormInstance.nameOf(origin);
  }

  public static String formOf(String item) {
    return FormInstance.parse(item).form();
  }

  /** Whether an item is an instance of a repeating form, which can be deleted by itself. */
  public static boolean repeats(String item) {
    return FormInstance.parse(item).isRepeatingForm();
  }

  public String projectId() {
    return api.project().id();
  }

  /** See {@link ProjectReader#definition}. */
  public String definition() {
    return api.project().definition();
  }

  /**
   * Compiles the mapping tables and lists the record ids. The run's study must be final by then.
   */
  public Set<String> open() {
    var unused = mapper.get();
    return api.ids();
  }

  /** Maps a subject to cells, and reports the forms for which the project has no row. */
  public Cells toCells(SubjectRecord record) {
    Map<String, Map<String, String>> items = new LinkedHashMap<>();
    Map<String, Set<String>> inexact = new HashMap<>();
    List<ImportRow> rows = mapper.get().read(record);
    Set<String> rejected = rejectedColumns(record);
    for (ImportRow row : rows) {
      addCells(row.key(), new TreeMap<>(row.cells()), items);
      for (String name :
          Sets.union(row.inexact(), Sets.difference(rejected, row.cells().keySet()))) {
        String item = itemAt(row.key(), project.column(name));
        if (item != null) {
          inexact.computeIfAbsent(item, unused -> new HashSet<>()).add(name);
        }
      }
    }
    for (String item : List.copyOf(items.keySet())) {
      FormInstance form = FormInstance.parse(item);
      if (!api.project().hasPlaceFor(form.form(), form.key())) {
        inexact
            .computeIfAbsent(item, unused -> new HashSet<>())
            .addAll(Objects.requireNonNull(items.remove(item)).keySet());
        record.report(
            Finding.error(
                    "no-such-row",
                    "The target project does not have this form in this event, or repeats it differently, so it was not sent. Set the project up as the source is.")
                .in(form.form()));
      }
    }
    Set<String> own =
        record.resources().stream()
            .map(ProjectWriter::itemOf)
            .collect(Collectors.toCollection(HashSet::new));
    record.resources().stream()
        .flatMap(resource -> VisitDateCell.of(resource).stream())
        .forEach(cell -> own.add(cell.form().name()));
    record.resources().forEach(resource -> noteUnread(record.pseudonym(), resource));
    return new Cells(
        items,
        inexact,
        items.keySet().stream().filter(item -> repeats(item) && !own.contains(item)).toList());
  }

  /**
   * The columns that lack a value because it was rejected on its way, not because it was cleared.
   */
  private static Set<String> rejectedColumns(SubjectRecord record) {
    return Stream.concat(
            record.findings().stream()
                .filter(finding -> finding.code().equals("not-importable"))
                .map(Finding::field)
                .filter(Objects::nonNull),
            record.ledger().values().stream()
                .filter(value -> value.fate() == Fate.REJECTED)
                .map(SourceValue::field))
        .collect(Collectors.toSet());
  }

  private void noteUnread(String pseudonym, Resource resource) {
    RowOrigin origin = Fhir.find(resource, Fhir.UNREAD) == null ? null : RowOrigin.of(resource);
    ResourceSlot slot =
        origin == null || !tables.forms().contains(origin.table())
            ? null
            : tables.table(origin.table()).slot(origin.slot());
    if (slot == null) {
      return;
    }
    Set<String> paths =
        Elements.extensions(resource).stream()
            .filter(mark -> Fhir.UNREAD.equals(mark.getUrl()) && mark.hasValue())
            .map(mark -> mark.getValue().primitiveValue())
            .collect(Collectors.toSet());
    slot.rules().stream()
        .filter(rule -> paths.contains(String.valueOf(rule.path())))
        .forEach(rule -> unread.add(List.of(pseudonym, itemOf(resource), rule.column())));
  }

  /**
   * Whether the resources given to {@link #toCells} say that an earlier conversion rejected or
   * withheld this cell.
   */
  public boolean wasUnread(String pseudonym, String item, String column) {
    return unread.contains(List.of(pseudonym, item, tables.currentName(column)));
  }

  private static @Nullable String itemAt(RowKey row, @Nullable ExportColumn column) {
    return column == null
            || !column.isImportable()
            || !(row.instrument().isEmpty() || row.instrument().equals(column.form()))
        ? null
        : new FormInstance(column.form(), row).name();
  }

  /**
   * REDCap cannot tell a box or a status of 0 from one that nobody touched, so 0 counts as blank.
   */
  private static String blankOf(ExportColumn column) {
    return column.role() == ExportColumn.Role.VALUE ? "" : "0";
  }

  private void addCells(
      RowKey row, Map<String, String> cells, Map<String, Map<String, String>> items) {
    cells.forEach(
        (name, raw) -> {
          ExportColumn column = raw.isEmpty() ? null : project.column(name);
          String item = itemAt(row, column);
          String text = CellText.clean(raw).replace("\r\n", "\n");
          if (item != null && column != null && !text.isEmpty() && !text.equals(blankOf(column))) {
            items.computeIfAbsent(item, unused -> new LinkedHashMap<>()).put(name, text);
          }
        });
  }

  /** Exports the records with these ids. */
  public Export export(List<String> ids) {
    Map<String, Map<String, Map<String, String>>> records = new HashMap<>();
    Set<String> hidden = new HashSet<>();
    project.columns().forEach(column -> hidden.add(column.name()));
    Map<String, String> missed =
        api.export(
            ids,
            row -> {
              hidden.removeAll(row.keySet());
              addCells(
                  RemoteProject.keyOf(row),
                  row,
                  records.computeIfAbsent(api.project().recordOf(row), id -> new HashMap<>()));
            });
    return new Export(records, missed, hidden);
  }

  /** Writes these cells and no others, and returns REDCap's reason for each that it refused. */
  public Map<Edit, String> write(Collection<Edit> edits) {
    Map<CellImporter.Write, Edit> cells = new LinkedHashMap<>();
    for (Edit edit : edits) {
      String text =
          edit.text().isEmpty()
              ? blankOf(Objects.requireNonNull(project.column(edit.column())))
              : edit.text();
      cells.put(
          new CellImporter.Write(
              edit.record(), FormInstance.parse(edit.item()).key(), edit.column(), text),
          edit);
    }
    Map<Edit, String> refused = new LinkedHashMap<>();
    CellImporter.send(api, List.copyOf(cells.keySet()))
        .forEach((cell, why) -> refused.put(cells.get(cell), why));
    return refused;
  }

  /** Deletes a record in every arm. */
  public void delete(String record) {
    api.delete(record);
  }

  /** Deletes an item that {@linkplain #repeats repeats}. */
  public void delete(String record, String item) {
    api.delete(record, FormInstance.parse(item).key());
  }
}
