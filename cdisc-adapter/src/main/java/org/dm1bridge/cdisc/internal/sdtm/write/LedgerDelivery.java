package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.function.BiPredicate;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Patient;

/** Tells one subject's ledger which cell of which dataset each value became. */
final class LedgerDelivery {
  private final Ledger ledger;
  private final BiPredicate<String, String> isWritten;
  private final boolean detailed;
  private String key = "";
  private boolean whole;
  private boolean typed;
  private boolean enough;

  /**
   * With {@code detailed}, a ledger will be written.
   *
   * @param isWritten whether the target keeps a dataset's variable
   */
  LedgerDelivery(Ledger ledger, BiPredicate<String, String> isWritten, boolean detailed) {
    this.ledger = ledger;
    this.isWritten = isWritten;
    this.detailed = detailed;
  }

  void start(SdtmRow row) {
    key = row.get(row.domain().rowKey());
    SourceValue source = ledger.sourceOf(row.resource(), null);
    whole = source != null;
    typed = source != null && source.holdsFreeText();
    enough = false;
    if (!whole
        && (row.isImported() || row.resource() instanceof Patient)
        && isWritten.test(row.domain().name(), row.domain().topic())) {
      // The cells of SDTM input that are derived again are tied to their resource's id.
      ledger.deliver(
          row.resource(), row.resource().getIdElement(), "id", row.domain().name(), key, "");
    }
  }

  /**
   * A value that goes without saying, such as the status final, is told by its row's being there.
   */
  void deliver(SdtmRow row, Variable variable) {
    TargetCell cell = row.cell(variable);
    if (cell == null
        || (enough && cell.resource().equals(row.resource()))
        || variable.isWorking()) {
      return;
    }
    if (row.get(variable).isEmpty()) {
      deliver(cell, row, row.domain().name(), row.domain().topic());
    } else {
      deliver(
          cell,
          row,
          variable.position() < 0 ? row.domain().supplement() : row.domain().name(),
          variable.name());
    }
  }

  void deliver(SdtmRow row, SourceOverride given, boolean standard) {
    deliver(
        given.cell(row.resource()),
        row,
        standard ? row.domain().name() : row.domain().supplement(),
        given.name());
  }

  /**
   * Where the value is a whole resource, one delivery decides its fate. The report still needs to
   * know which of its free texts left.
   */
  private void deliver(TargetCell cell, SdtmRow row, String dataset, String variable) {
    boolean own = cell.resource().equals(row.resource());
    if (cell.source() != null && !(enough && own) && isWritten.test(dataset, variable)) {
      cell.deliver(ledger, dataset, key, variable);
      enough |= own && whole && !detailed && !typed;
    }
  }
}
