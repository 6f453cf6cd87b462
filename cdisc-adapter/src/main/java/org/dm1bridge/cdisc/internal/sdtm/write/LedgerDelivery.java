package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import org.dm1bridge.cdisc.internal.crosswalk.FilledCells;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.route.RowDelivery;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the cells of SDTM rows to the ledger, each under the dataset and variable that shows it.
 */
final class LedgerDelivery {
  private static final Finding LEFT_OUT =
      Finding.info(
          "qualifiers-left-out",
          "The study keeps only clinical qualifiers, so these administrative ones are not in the supplemental datasets (SUPP--).");

  private final SortedSet<String> leftOut = new TreeSet<>();
  private final List<TargetCell> undelivered = new ArrayList<>();
  private final RowDelivery delivery;
  private final BiPredicate<String, String> isWritten;
  private final FilledCells.Recorder recorder;

  /** Whether the current row's resource is one source value, of which no cell was delivered. */
  private boolean owed;

  /** {@code isWritten} tells whether the target keeps a dataset's variable. */
  LedgerDelivery(
      RowDelivery delivery, BiPredicate<String, String> isWritten, FilledCells.Recorder recorder) {
    this.recorder = recorder;
    this.delivery = delivery;
    this.isWritten = isWritten;
  }

  void start(SdtmRow row) {
    Domain domain = row.domain();
    Resource resource = row.resource();
    recorder.start(row);
    boolean whole = delivery.start(row, row.get(domain.rowKey()));
    owed = whole && row.isImported();
    if (!whole && (row.isImported() || resource instanceof Patient)) {
      // The cells of SDTM input that are derived again are tied to their resource's id.
      deliverId(row);
    }
  }

  /** A row is written even if it has only derived cells, as a comment without its text has. */
  void end(SdtmRow row) {
    if (owed) {
      deliverId(row);
    }
  }

  private void deliverId(SdtmRow row) {
    Domain domain = row.domain();
    Resource resource = row.resource();
    if (isWritten.test(domain.name(), domain.topic())) {
      delivery.deliver(
          new TargetCell("", resource, resource.getIdElement(), "id"), domain.name(), "");
    }
  }

  /** Notes for the CRF that a cell's codes went to a qualifier of their own. */
  void noteCodes(@Nullable TargetCell cell, String qualifier) {
    if (cell != null) {
      recorder.note(cell, qualifier, false);
    }
  }

  /** Notes a qualifier that the study does not want. */
  void leaveOut(SdtmRow row, Variable variable) {
    leftOut.add(variable.name());
    TargetCell cell = row.cell(variable.index());
    if (cell != null) {
      undelivered.add(cell);
    }
  }

  /** Reports what was left out. This comes last, since another cell may deliver the same value. */
  void finish(SubjectRecord record) {
    for (TargetCell cell : undelivered) {
      if (cell.source() != null) {
        record.ledger().explain(cell.resource(), cell.source(), Unmapped.ADMINISTRATIVE);
      }
    }
    if (!leftOut.isEmpty()) {
      record.report(LEFT_OUT.quoting(String.join(" ", leftOut)));
    }
  }

  /** An omitted value, such as the status final, is delivered to the topic of its row. */
  void deliver(SdtmRow row, Variable variable) {
    TargetCell cell = row.cell(variable.index());
    if (cell == null
        && row.resource() instanceof QuestionnaireResponse
        && variable.name().endsWith("RESCD")) {
      noteCodes(row.cell("--ORRES"), variable.name());
    }
    if (cell != null && !variable.isWorking()) {
      boolean omitted = row.get(variable.index()).isEmpty();
      String name = omitted ? row.domain().topic() : variable.name();
      deliver(cell, row.domain(), name, omitted || variable.position() >= 0, omitted);
    }
  }

  /** Delivers a cell to a standard variable of the domain, or else to a supplemental qualifier. */
  void deliver(TargetCell cell, Domain domain, String variable, boolean standard) {
    deliver(cell, domain, variable, standard, false);
  }

  private void deliver(
      TargetCell cell, Domain domain, String variable, boolean standard, boolean omitted) {
    recorder.note(cell, variable, omitted);
    String dataset = standard ? domain.name() : domain.supplement();
    if (delivery.isWanted(cell) && isWritten.test(dataset, variable)) {
      delivery.deliver(cell, dataset, variable);
      owed = false;
    }
  }
}
