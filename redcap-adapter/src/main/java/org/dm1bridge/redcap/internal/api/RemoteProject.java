package org.dm1bridge.redcap.internal.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.CellText;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.jspecify.annotations.Nullable;

/**
 * A project, as its API describes it.
 *
 * @param repeating which forms and events repeat, or null if the token's user may not ask
 */
public record RemoteProject(String id, Project dictionary, @Nullable ProjectSetup repeating) {
  /** The name of the record id. */
  public String idField() {
    return dictionary.idField().name();
  }

  /** The layout and the dictionary as text. Sync jobs store its hash, so it must not change. */
  public String definition() {
    Project.Layout layout = dictionary.layout();
    StringBuilder text = new StringBuilder("Layout[events=" + layout.events());
    text.append(", eventForms=").append(layout.eventForms());
    text.append(", missingDataCodes=").append(layout.missingDataCodes());
    text.append(", repeats=%s, groups=%s]".formatted(layout.repeats(), layout.groups()));
    for (Field field : dictionary.fields()) {
      for (FieldAttribute attribute : FieldAttribute.values()) {
        text.append(field.get(attribute)).append('\u001f');
      }
    }
    return text.toString();
  }

  /** The record id of an exported row. */
  public String recordOf(Map<String, String> row) {
    String record = row.get(idField());
    if (record == null) {
      throw new BridgeException(
          "redcap-export-rights",
          "REDCap does not export the record id "
              + idField()
              + ". Give the token's user the right to export it.");
    }
    return record.strip();
  }

  /** The key of an exported row. */
  public static RowKey keyOf(Map<String, String> row) {
    return new RowKey(
        row.getOrDefault(ExportColumn.EVENT, ""),
        row.getOrDefault(ExportColumn.INSTRUMENT, ""),
        row.getOrDefault(ExportColumn.INSTANCE, ""));
  }

  /** An exported row, for the hub. Findings call its file by this name. */
  public ExportRow exportRow(String file, Map<String, String> row) {
    Set<String> keys =
        Set.of(idField(), ExportColumn.EVENT, ExportColumn.INSTRUMENT, ExportColumn.INSTANCE);
    List<ExportRow.Value> cells = new ArrayList<>();
    row.forEach(
        (column, text) -> {
          if (!text.isEmpty() && !keys.contains(column)) {
            cells.add(new ExportRow.Value(column, CellText.clean(text), 0));
          }
        });
    return new ExportRow(file, 0, recordOf(row), keyOf(row), cells);
  }

  /** Whether a form may stand on such a row, as far as is known. */
  public boolean hasPlaceFor(String form, RowKey key) {
    Project.Layout layout = dictionary.layout();
    if (key.event().isEmpty()
        ? !layout.events().isEmpty()
        : !layout.eventForms().getOrDefault(key.event(), Set.of()).contains(form)) {
      return false;
    }
    return repeating == null
        || (repeating.repeats(key.event(), form) == !key.instrument().isEmpty()
            && repeating.repeats(key.event(), "")
                == (key.instrument().isEmpty() && !key.instance().isEmpty()));
  }
}
