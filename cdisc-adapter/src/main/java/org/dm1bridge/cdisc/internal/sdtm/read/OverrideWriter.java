package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Tabulates a subject that was just read, and writes each cell that would not come back into an
 * extension of its row's resource.
 */
final class OverrideWriter {
  private OverrideWriter() {}

  /**
   * Adds the extensions, and completes the ledger.
   *
   * @param cut the values that were coarsened, each with the reason
   * @param collected whether the rows are CDASH, where a blank is yet to be derived
   */
  static void attach(
      Map<SourceRow, Resource> made,
      Map<SourceValue, String> cut,
      boolean collected,
      Tabulator tabulator,
      SubjectRecord record) {
    if (collected) {
      record.patient().addExtension(SubjectRows.COLLECTED, new BooleanType(true));
    }
    Map<Resource, SourceOverride.Cells> sources = new HashMap<>();
    made.forEach((row, resource) -> sources.put(resource, row));
    SubjectRows again = tabulator.rows(record, sources);
    for (Map.Entry<SourceRow, Resource> row : made.entrySet()) {
      record.edit(
          (DomainResource) row.getValue(),
          own -> attach(row.getKey(), again.of(own), own, cut, collected, record.ledger()));
    }
  }

  private static void attach(
      SourceRow source,
      @Nullable SdtmRow row,
      DomainResource resource,
      Map<SourceValue, String> cut,
      boolean collected,
      Ledger ledger) {
    List<SourceOverride> cells = source.cells();
    for (SourceOverride cell : row == null ? cells : row.overrides().values()) {
      if (collected && cell.value().isEmpty()) {
        continue;
      }
      boolean standard =
          row != null
              && row.domain().position(cell.name()) >= 0
              && (collected || !cell.isSupplemental());
      carry(
          standard
              ? new SourceOverride(cell.name(), cell.value(), "", "", "", cell.basis(), null)
              : cell,
          source.values(cell.name()),
          resource,
          ledger);
    }
    for (SourceOverride cell : cells) {
      for (SourceValue value : source.values(cell.name())) {
        if (!value.isCarried()) {
          // It follows from the resource as a whole, as a study day does.
          ledger.place(value, Fate.MAPPED, resource, resource.getIdElement(), "");
        }
        String why = cut.get(value);
        if (why != null) {
          value.generalise(why);
        }
      }
    }
  }

  /** Has a resource carry a variable, which these values of the input are. */
  static void carry(
      SourceOverride cell, List<SourceValue> values, DomainResource resource, Ledger ledger) {
    Extension extension = cell.toExtension();
    resource.addExtension(extension);
    Extension holder = Fhir.find(extension, "value");
    if (holder != null) {
      values.forEach(
          value ->
              ledger.place(value, Fate.KEPT, resource, holder.getValue(), SourceOverride.PATH));
    }
  }
}
