package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.function.BiPredicate;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.route.RowDelivery;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;

/**
 * Delivers the cells of SDTM rows to the ledger, each under the dataset and variable that shows it.
 */
final class LedgerDelivery {
  private final RowDelivery delivery;
  private final BiPredicate<String, String> isWritten;

  /** {@code isWritten} tells whether the target keeps a dataset's variable. */
  LedgerDelivery(RowDelivery delivery, BiPredicate<String, String> isWritten) {
    this.delivery = delivery;
    this.isWritten = isWritten;
  }

  void start(SdtmRow row) {
    Domain domain = row.domain();
    Resource resource = row.resource();
    boolean whole = delivery.start(row, row.get(domain.rowKey()));
    if (!whole
        && (row.isImported() || resource instanceof Patient)
        && isWritten.test(domain.name(), domain.topic())) {
      // The cells of SDTM input that are derived again are tied to their resource's id.
      delivery.deliver(
          new TargetCell("", resource, resource.getIdElement(), "id"), domain.name(), "");
    }
  }

  /** An omitted value, such as the status final, is delivered to the topic of its row. */
  void deliver(SdtmRow row, Variable variable) {
    TargetCell cell = row.cell(variable.index());
    if (cell != null && !variable.isWorking()) {
      boolean omitted = row.get(variable.index()).isEmpty();
      deliver(
          cell,
          row.domain(),
          omitted ? row.domain().topic() : variable.name(),
          omitted || variable.position() >= 0);
    }
  }

  /** Delivers a cell to a standard variable of the domain, or else to a supplemental qualifier. */
  void deliver(TargetCell cell, Domain domain, String variable, boolean standard) {
    String dataset = standard ? domain.name() : domain.supplement();
    if (delivery.isWanted(cell) && isWritten.test(dataset, variable)) {
      delivery.deliver(cell, dataset, variable);
    }
  }
}
