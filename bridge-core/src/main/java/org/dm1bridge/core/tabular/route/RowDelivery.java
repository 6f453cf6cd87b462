package org.dm1bridge.core.tabular.route;

import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Tells one subject's ledger which cell of which table each value became. A value that is not
 * delivered ends as unmapped.
 */
public final class RowDelivery {
  private final Ledger ledger;
  private final boolean detailed;
  private @Nullable Resource resource;
  private String key = "";

  /** Whether the ledger needs to hear of only one cell of the current row. */
  private boolean oneIsEnough;

  /** Whether it has heard of that cell. */
  private boolean done;

  /** The source value that the current row's whole resource is, or null. */
  private @Nullable SourceValue whole;

  /** With {@code detailed}, the run writes its ledger, which wants every cell. */
  public RowDelivery(Ledger ledger, boolean detailed) {
    this.ledger = ledger;
    this.detailed = detailed;
  }

  /** Delivers a row that is written as it is. The key tells it from the subject's other rows. */
  public void deliver(Row row, String rowKey) {
    start(row, rowKey);
    for (int i = row.nextFilled(0); i >= 0; i = row.nextFilled(i + 1)) {
      TargetCell cell = row.cell(i);
      if (cell != null && isWanted(cell)) {
        deliver(cell, row.table().name(), row.table().columns().get(i));
      }
    }
  }

  /**
   * Starts on a row whose cells are delivered one by one, and tells whether its whole resource is
   * one source value.
   */
  public boolean start(Row row, String rowKey) {
    resource = row.resource();
    key = rowKey;
    whole = ledger.sourceOf(resource, null);
    // The report needs to know which free texts of a resource were written.
    oneIsEnough = whole != null && !detailed && !whole.holdsFreeText();
    done = false;
    return whole != null;
  }

  /** Whether the delivery of a cell would tell the ledger anything. */
  public boolean isWanted(TargetCell cell) {
    return cell.source() != null;
  }

  /**
   * Delivers a {@linkplain #isWanted wanted} cell of the current row to the place where it is
   * written.
   */
  public void deliver(TargetCell cell, String table, String column) {
    if (done && whole != null && cell.source() != null && cell.resource().equals(resource)) {
      whole.gaveCell(cell.source());
      return;
    }
    cell.deliver(ledger, table, key, column);
    done |= oneIsEnough && cell.resource().equals(resource);
  }
}
