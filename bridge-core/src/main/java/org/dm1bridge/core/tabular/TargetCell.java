package org.dm1bridge.core.tabular;

import org.dm1bridge.core.spi.hub.Ledger;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * A cell that was read out of the hub.
 *
 * @param source the element that it came from, or null for a constant
 * @param path the path of the row that read it
 */
public record TargetCell(String text, Resource resource, @Nullable Element source, String path) {
  /** Tells the ledger that the cell is now in a dataset or form of the target. */
  public void deliver(Ledger ledger, String dataset, String seq, String variable) {
    if (source != null) {
      ledger.deliver(resource, source, path, dataset, seq, variable);
    }
  }
}
