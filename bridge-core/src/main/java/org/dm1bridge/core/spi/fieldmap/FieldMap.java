package org.dm1bridge.core.spi.fieldmap;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.jspecify.annotations.Nullable;

/** What each field of a REDCap project means. Immutable. */
public final class FieldMap {
  /** The map of a run that was given none. */
  public static final FieldMap NONE = new FieldMap("", List.of());

  private final String file;
  private final List<String> mistakes;
  private final List<FieldMapping> rows;
  private final Map<String, FieldMapping> byField = new HashMap<>();

  /** A map of these rows, which messages place in a file of this name. */
  public FieldMap(String file, List<FieldMapping> rows) {
    this(file, rows, List.of());
  }

  /** The same, with a message for each row of the file that could not be read. */
  public FieldMap(String file, List<FieldMapping> rows, List<String> mistakes) {
    this.mistakes = List.copyOf(mistakes);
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

  /**
   * Refuses the map if any row could not be read, or if there are further mistakes. They are all
   * listed at once, in the order of their lines.
   */
  public void refuseMistakes(Collection<String> further) {
    String all =
        Stream.concat(mistakes.stream(), further.stream())
            .distinct()
            .sorted(NaturalOrder::compare)
            .collect(Collectors.joining("\n"));
    if (!all.isEmpty()) {
      throw TableMistakes.of(all);
    }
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
