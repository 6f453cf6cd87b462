package org.dm1bridge.sync.internal.destination;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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
import org.dm1bridge.redcap.internal.api.RedcapException;
import org.dm1bridge.redcap.internal.api.RemoteProject;
import org.dm1bridge.redcap.internal.fromhub.ImportRowMapper;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.plan.DeliveryPlan;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.source.SyncSource;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Writes to a REDCap project: the cells that differ, and no others. */
public final class RedcapSyncTarget implements SyncTarget {
  private final Endpoint.Redcap end;
  private final Run run;
  private final RedcapApi api;
  private final Project project;
  private final Map<String, String> idsByKey = new HashMap<>();
  private final Set<String> unread = java.util.concurrent.ConcurrentHashMap.newKeySet();
  private final FormTables tables;
  private @Nullable ImportRowMapper reader;

  public RedcapSyncTarget(Endpoint.Redcap end, Run run) {
    this.end = end;
    this.run = run;
    api = ServerClients.redcap(end, run.options().environment());
    project = api.project().dictionary();
    tables = new FormTables(run.terminology());
  }

  @Override
  public String identity() {
    return ServerClients.identity(end, api);
  }

  @Override
  public String structure() {
    return Fingerprints.of(project);
  }

  @Override
  public boolean hasCells() {
    return true;
  }

  @Override
  public void prepare() {
    reader = new ImportRowMapper(project, tables, run);
    api.ids().forEach(id -> idsByKey.put(run.key().hash(id), id));
  }

  @Override
  public boolean stillHas(String target) {
    return idsByKey.containsKey(target);
  }

  @Override
  public Payload.Content contentOf(SubjectRecord record) {
    Map<String, Map<String, String>> items = new LinkedHashMap<>();
    Set<String> unsure = new TreeSet<>();
    List<ImportRow> rows = Objects.requireNonNull(reader).read(record);
    // A value that was rejected on its way has not been cleared.
    Set<String> unfit =
        Stream.concat(
                record.findings().stream()
                    .filter(finding -> finding.code().equals("not-importable"))
                    .map(Finding::field)
                    .filter(Objects::nonNull),
                record.ledger().values().stream()
                    .filter(value -> value.fate() == Fate.REJECTED)
                    .map(SourceValue::field))
            .collect(Collectors.toSet());
    for (ImportRow row : rows) {
      add(row.key(), new TreeMap<>(row.cells()), items);
      for (String name : com.google.common.collect.Sets.union(row.partialDates(), unfit)) {
        String item = itemOf(row.key(), project.column(name));
        if (item != null && (row.partialDates().contains(name) || !row.cells().containsKey(name))) {
          unsure.add(Payload.Content.cell(item, name));
        }
      }
    }
    for (String item : List.copyOf(items.keySet())) {
      FormItem form = FormItem.parse(item);
      if (!api.project().hasPlaceFor(form.form(), form.row())) {
        Objects.requireNonNull(items.remove(item))
            .keySet()
            .forEach(column -> unsure.add(Payload.Content.cell(item, column)));
        record.report(
            Finding.error(
                    "no-such-row",
                    "The target project does not have this form in this event, or repeats it differently, so it was not sent. Set the project up as the source is.")
                .in(form.form()));
      }
    }
    Set<String> own = record.resources().stream().map(FormItem::nameOf).collect(Collectors.toSet());
    List<String> foreign =
        items.keySet().stream()
            .filter(item -> FormItem.parse(item).repeats() && !own.contains(item))
            .toList();
    // A record id that is an identifier left this project as its hash.
    String id = SyncSource.recordIdOf(record);
    record.resources().forEach(resource -> noteUnread(record.pseudonym(), resource));
    return new Payload.Content(
        idsByKey.containsKey(id) ? id : run.key().hash(id), id, items, unsure, foreign);
  }

  /**
   * An earlier conversion marks rejected and withheld cells alike, so they are cleared, with a
   * word.
   */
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
        .forEach(
            rule ->
                unread.add(
                    pseudonym
                        + " "
                        + Payload.Content.cell(FormItem.nameOf(resource), rule.column())));
  }

  private void reportCleared(DeliveryPlan plan, FormItem item, String column) {
    String pseudonym = plan.offer().pseudonym();
    if (unread.contains(
        pseudonym + " " + Payload.Content.cell(item.name(), tables.currentName(column)))) {
      run.report(
          Finding.warning(
                  "cleared-unread",
                  "This cell is cleared, because its value was rejected or withheld on its way to the source. Mend it where it was entered.")
              .about(pseudonym)
              .in(column));
    }
  }

  private static @Nullable String itemOf(RowKey row, @Nullable ExportColumn column) {
    return column == null
            || !column.isImportable()
            || !(row.instrument().isEmpty() || row.instrument().equals(column.form()))
        ? null
        : new FormItem(column.form(), row).name();
  }

  /**
   * REDCap cannot tell a box or a status of 0 from one that nobody touched, so 0 counts as blank.
   */
  private static String blankOf(ExportColumn column) {
    return column.role() == ExportColumn.Role.VALUE ? "" : "0";
  }

  private void add(RowKey row, Map<String, String> cells, Map<String, Map<String, String>> items) {
    cells.forEach(
        (name, raw) -> {
          ExportColumn column = raw.isEmpty() ? null : project.column(name);
          String item = itemOf(row, column);
          String text = CellText.clean(raw).replace("\r\n", "\n");
          if (item != null && column != null && !text.isEmpty() && !text.equals(blankOf(column))) {
            items.computeIfAbsent(item, unused -> new LinkedHashMap<>()).put(name, text);
          }
        });
  }

  @Override
  public boolean mayBeHidden(
      String item,
      Map<String, String> held,
      String part,
      @Nullable String value,
      Set<String> forms) {
    return value == null && forms.contains(FormItem.parse(item).form());
  }

  private String idOf(DeliveryPlan plan) {
    return idsByKey.getOrDefault(plan.offer().content().target(), plan.offer().content().id());
  }

  @Override
  public void read(List<DeliveryPlan> plans) {
    Map<String, Map<String, Map<String, String>>> records = new HashMap<>();
    Set<String> exported = new HashSet<>();
    Map<String, String> missed =
        api.export(
            plans.stream()
                .filter(plan -> stillHas(plan.offer().content().target()))
                .map(this::idOf)
                .toList(),
            row -> {
              exported.addAll(row.keySet());
              add(
                  RemoteProject.keyOf(row),
                  row,
                  records.computeIfAbsent(api.project().recordOf(row), id -> new HashMap<>()));
            });
    Set<String> unseen =
        project.columns().stream()
            .map(ExportColumn::name)
            .filter(name -> !exported.contains(name))
            .collect(Collectors.toSet());
    for (DeliveryPlan plan : plans) {
      Map<String, Map<String, String>> items = records.get(idOf(plan));
      String why = missed.get(idOf(plan));
      if (why != null) {
        plan.fail(why);
      } else if (items != null) {
        plan.found(new Holding(items, unseen));
      }
    }
  }

  @Override
  public void write(List<DeliveryPlan> plans) {
    Map<CellImporter.Write, DeliveryPlan> cells = new LinkedHashMap<>();
    for (DeliveryPlan plan : plans) {
      try {
        if (plan.deletesSubject()) {
          api.delete(idOf(plan));
          idsByKey.remove(plan.offer().content().target());
        } else {
          plan.writes().forEach((item, parts) -> write(plan, FormItem.parse(item), parts, cells));
        }
      } catch (RedcapException e) {
        plan.fail(String.valueOf(e.getMessage()));
      }
    }
    CellImporter.send(api, List.copyOf(cells.keySet()))
        .forEach(
            (cell, why) -> {
              DeliveryPlan plan = Objects.requireNonNull(cells.get(cell));
              plan.refuse(
                  Objects.requireNonNull(itemOf(cell.row(), project.column(cell.column()))),
                  cell.column());
              run.report(
                  Finding.error(
                          "import-refused",
                          "REDCap refused this value, which is tried again on the next run. Mend it in the source, or change the field.")
                      .about(plan.offer().pseudonym())
                      .in(cell.column())
                      .quoting(why));
            });
  }

  private void write(
      DeliveryPlan plan,
      FormItem item,
      Map<String, String> parts,
      Map<CellImporter.Write, DeliveryPlan> cells) {
    if (plan.deletes(item.name()) && item.repeats()) {
      api.delete(idOf(plan), item.row());
      return;
    }
    parts.entrySet().stream()
        .filter(part -> part.getValue().isEmpty())
        .forEach(part -> reportCleared(plan, item, part.getKey()));
    parts.forEach(
        (name, text) ->
            cells.put(
                new CellImporter.Write(
                    idOf(plan),
                    item.row(),
                    name,
                    text.isEmpty() ? blankOf(Objects.requireNonNull(project.column(name))) : text),
                plan));
  }
}
