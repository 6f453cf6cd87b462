package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.List;
import java.util.function.BiPredicate;
import org.dm1bridge.cdisc.internal.sdtm.lookup.AdministrativeQualifiers;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SelectorTable;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.Coding;

/**
 * Tells the ledger of the selectors whose answers show in a row of their form's instance.
 * Thread-safe.
 */
final class SelectorDelivery {
  private final SelectorTable selectors;
  private final AdministrativeQualifiers administrative;
  private final BiPredicate<String, String> isWritten;

  SelectorDelivery(
      SelectorTable selectors,
      AdministrativeQualifiers administrative,
      BiPredicate<String, String> isWritten) {
    this.selectors = selectors;
    this.administrative = administrative;
    this.isWritten = isWritten;
  }

  void deliver(SubjectRows subject) {
    for (SubjectRows.Selection selection : subject.selections()) {
      String choice =
          selection.answer() instanceof Coding coding
              ? coding.getCode()
              : selection.answer().primitiveValue();
      for (SelectorTable.Place place : selectors.placesOf(selection.field())) {
        String text = choice == null ? null : selectors.textOf(place, choice);
        for (SdtmRow row : text == null ? List.<SdtmRow>of() : subject.in(place.domain())) {
          String cell = row.get(place.variable());
          if ((cell.equals(text) || cell.startsWith(text + " "))
              && isOfInstance(row, selection.origin())) {
            deliver(selection, row, place.variable(), subject.record().ledger());
          }
        }
      }
    }
  }

  private static boolean isOfInstance(SdtmRow row, RowOrigin form) {
    RowOrigin origin = RowOrigin.of(row.resource());
    return origin != null && origin.withSlot(form.slot()).equals(form);
  }

  private void deliver(
      SubjectRows.Selection selection, SdtmRow row, String variable, Ledger ledger) {
    Domain domain = row.domain();
    boolean qualifier = domain.position(variable) < 0;
    String dataset = qualifier ? domain.supplement() : domain.name();
    if (qualifier
        && administrative.includes(
            variable, domain.template().prefix(), row.get(variable), row::get)) {
      ledger.explain(selection.response(), selection.answer(), Unmapped.ADMINISTRATIVE);
    } else if (isWritten.test(dataset, variable)) {
      // The reason for which it had no row has ceased to hold. FHIR input counts the whole
      // response.
      boolean whole = ledger.sourceOf(selection.response(), null) != null;
      ledger.explain(selection.response(), whole ? selection.response() : selection.answer(), "");
      ledger.deliver(
          selection.response(),
          selection.answer(),
          "item.answer.value",
          dataset,
          row.get(domain.rowKey()),
          variable);
    }
  }
}
