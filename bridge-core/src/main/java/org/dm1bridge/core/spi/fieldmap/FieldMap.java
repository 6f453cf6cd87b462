package org.dm1bridge.core.spi.fieldmap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What each field of a REDCap project means. Immutable. */
public final class FieldMap {
  /** The map of a run that was given none. */
  public static final FieldMap NONE = new FieldMap("", List.of());

  private final String file;
  private final List<FieldMapping> rows;
  private final Map<String, FieldMapping> byField = new HashMap<>();

  /** A map of these rows, which messages place in a file of this name. */
  public FieldMap(String file, List<FieldMapping> rows) {
    this.file = file;
    this.rows = List.copyOf(rows);
    rows.forEach(row -> byField.putIfAbsent(row.field(), row));
  }

  public String file() {
    return file;
  }

  public List<FieldMapping> rows() {
    return rows;
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public @Nullable FieldMapping rowOf(String field) {
    return byField.get(field);
  }

  /** Whether this is among a field's targets. */
  public boolean has(String field, FieldTarget target) {
    FieldMapping row = byField.get(field);
    return row != null && row.targets().contains(target);
  }

  /** The start of a message about a row, as in {@code fields.csv:14, field sex}. */
  public String where(FieldMapping row) {
    return file + (row.line() > 0 ? ":" + row.line() : "") + ", field " + row.field();
  }
}
