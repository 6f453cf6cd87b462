package org.dm1bridge.redcap.internal.fromhub;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The way back by a field map: gives what it made to its own form instance, and finds one for
 * anything else. Thread-safe.
 */
final class MappedRowPlacer {
  private static final String NO_ROOM = "its form does not repeat, and has a value already";

  /** What the form instances of one export row hold so far. */
  private static final class Occupied {
    private final Set<String> rows = new HashSet<>();
    private final Map<String, String> cells;

    Occupied(Map<String, String> own) {
      cells = new HashMap<>(own);
    }

    /**
     * Takes a row that is free and agrees in the shared cells. A blank one has to agree too, or a
     * result would get another's date.
     */
    boolean take(MappedForms.Place place) {
      Map<String, String> wanted = new HashMap<>();
      place.shared().forEach(column -> wanted.put(column, ""));
      place.cells().forEach((column, cell) -> wanted.put(column, cell.text()));
      boolean agrees =
          wanted.entrySet().stream()
              .allMatch(
                  cell ->
                      !cells.containsKey(cell.getKey())
                          || (place.shared().contains(cell.getKey())
                              && cell.getValue().equals(cells.get(cell.getKey()))));
      if (!agrees || !rows.add(place.form() + " " + place.row())) {
        return false;
      }
      cells.putAll(wanted);
      return true;
    }
  }

  private final Project project;
  private final MappedForms fieldMap;
  private final RoleCellReader roles;

  MappedRowPlacer(Project project, MappedForms fieldMap, RoleCellReader roles) {
    this.roles = roles;
    this.project = project;
    this.fieldMap = fieldMap;
  }

  /** Places what the map made of this project's forms. */
  void placeOwn(SubjectRecord record, ImportRowCollector rows) {
    for (Resource resource : record.resources()) {
      for (RowOrigin origin : RowOrigin.allOf(resource)) {
        if (origin.isMapped() && project.forms().contains(origin.table())) {
          put(
              FormInstance.of(origin).key(),
              roles.withoutFineAges(fieldMap.read(resource, origin, record), record),
              rows);
        }
      }
    }
  }

  /** Places what came from elsewhere, and returns the resources that found a form. */
  Set<Resource> placeForeign(
      SubjectRecord record, ImportRowCollector rows, Predicate<Resource> allowed) {
    Set<Resource> placed = Collections.newSetFromMap(new IdentityHashMap<>());
    Map<RowKey, Occupied> taken = new HashMap<>();
    for (MappedForms.ForeignRow row : fieldMap.match(record, allowed.and(this::isForeign))) {
      boolean found = false;
      for (MappedForms.Place place : row.places()) {
        // A Patient's variables may be spread over several forms.
        RowKey key =
            found && !(row.resource() instanceof Patient)
                ? null
                : instanceFor(place, row, taken, rows);
        if (key != null) {
          put(key, roles.withoutFineAges(place.cells(), record), rows);
          place.findings().forEach(finding -> record.report(finding, row.resource(), null));
          found = true;
        }
      }
      if (found) {
        placed.add(row.resource());
      } else {
        record.ledger().explain(row.resource(), row.resource(), NO_ROOM);
      }
    }
    return placed;
  }

  private boolean isForeign(Resource resource) {
    RowOrigin origin = RowOrigin.of(resource);
    return resource instanceof Patient
        ? Fhir.find(resource, Fhir.RECORD_ID) == null
        : origin == null
            || !(project.forms().contains(origin.table())
                || origin.table().equals(FormInstance.EVENTS));
  }

  /** The form's first instance that has the row free and agrees in the shared cells, or null. */
  private @Nullable RowKey instanceFor(
      MappedForms.Place place,
      MappedForms.ForeignRow row,
      Map<RowKey, Occupied> taken,
      ImportRowCollector rows) {
    boolean anyEvent =
        row.visit().isEmpty()
            && (row.resource() instanceof Patient || fieldMap.isLong(place.form()));
    String event = eventOf(place.form(), row.visit(), anyEvent);
    boolean repeats = project.layout().repeats() && fieldMap.isLong(place.form());
    for (int instance = 1; event != null && (repeats || instance == 1); instance++) {
      RowKey key =
          repeats
              ? new RowKey(event, place.form(), Integer.toString(instance))
              : new RowKey(event, "", "");
      if (taken.computeIfAbsent(key, unused -> new Occupied(rows.cellsAt(key))).take(place)) {
        return key;
      }
    }
    return null;
  }

  /**
   * The event with the visit's name. Otherwise it is the form's only event, or its first if any
   * will do; "" in a project without events.
   */
  private @Nullable String eventOf(String form, String visit, boolean anyEvent) {
    Project.Layout layout = project.layout();
    List<String> events =
        layout.events().keySet().stream()
            .filter(event -> layout.eventForms().getOrDefault(event, Set.of(form)).contains(form))
            .toList();
    for (String event : events) {
      if (visit.equalsIgnoreCase(event) || visit.equalsIgnoreCase(layout.events().get(event))) {
        return event;
      }
    }
    return layout.events().isEmpty()
        ? ""
        : events.size() == 1 || (anyEvent && !events.isEmpty()) ? events.get(0) : null;
  }

  private void put(RowKey key, Map<String, TargetCell> cells, ImportRowCollector rows) {
    cells.forEach(
        (name, cell) -> {
          ExportColumn column = project.column(name);
          if (column == null) {
            rows.lacks(name, cell);
          } else {
            rows.put(key, column, cell);
            if (column.role() == ExportColumn.Role.CHECKBOX && cell.text().equals("1")) {
              rows.untickOthers(key, column.field());
            }
          }
        });
  }
}
