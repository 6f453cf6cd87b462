package org.dm1bridge.core.tabular.route;

import java.util.Arrays;
import java.util.Map;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One row of a target's table. Each column has a text, and the cell that ties it to an element of
 * the hub. A column that the table lacks is blank and stays so.
 */
public class Row {
  private final TargetTable table;
  private final Resource resource;
  private final String[] texts;
  private final @Nullable TargetCell[] cells;

  /** A blank row about a resource. */
  public Row(TargetTable table, Resource resource) {
    this.table = table;
    this.resource = resource;
    texts = new String[table.columns().size()];
    Arrays.fill(texts, "");
    cells = new TargetCell[texts.length];
  }

  /** Fills the columns that have no cell yet from those that a slot read. */
  public final void fillFrom(Map<String, TargetCell> read) {
    read.forEach(
        (name, cell) -> {
          int index = table.indexOf(name);
          if (index >= 0 && cells[index] == null) {
            set(index, table.omits(index, cell.text()) ? "" : cell.text().strip(), cell);
          }
        });
  }

  public final TargetTable table() {
    return table;
  }

  public final Resource resource() {
    return resource;
  }

  /** A copy of the texts, in the order of the table's columns. */
  public final String[] texts() {
    return texts.clone();
  }

  public final String get(String column) {
    int index = table.indexOf(column);
    return index < 0 ? textOutsideTable(column) : texts[index];
  }

  public final String get(int index) {
    return texts[index];
  }

  /** The text of a column that the table lacks, for a target whose rows can have such. */
  protected String textOutsideTable(String column) {
    return "";
  }

  public final boolean has(String column) {
    return !get(column).isEmpty();
  }

  /** The index of the next column from this one on that has a text or a cell, or -1. */
  public final int nextFilled(int from) {
    for (int i = from; i < texts.length; i++) {
      if (cells[i] != null || !texts[i].isEmpty()) {
        return i;
      }
    }
    return -1;
  }

  /** Where in the hub a column's value was read, or null. */
  public final @Nullable TargetCell cell(String column) {
    int index = table.indexOf(column);
    return index < 0 ? null : cells[index];
  }

  public final @Nullable TargetCell cell(int index) {
    return cells[index];
  }

  /** Replaces a column's text. The ledger still leads from it to the same element. */
  public final void set(String column, String text) {
    int index = table.indexOf(column);
    if (index >= 0) {
      texts[index] = text;
    }
  }

  protected final void set(int index, String text, @Nullable TargetCell from) {
    texts[index] = text;
    cells[index] = from;
  }

  /** Sets a column that is blank. */
  public final void fill(String column, String text) {
    if (!has(column)) {
      set(column, text);
    }
  }

  /** Sets a column that is blank, and has the ledger lead from it to a cell's element. */
  public final void fill(String column, String text, @Nullable TargetCell from) {
    int index = table.indexOf(column);
    if (index >= 0 && texts[index].isEmpty() && !text.isEmpty()) {
      set(index, text, from);
    }
  }
}
