package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.Fate;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.hub.MappedFields;

/**
 * Keeps a mapped age in hours, days or weeks from giving a birth date away. It leaves as whole
 * years in AGE, and in no other way.
 */
final class MappedAges {
  private static final String EXACT_AGE = "an age in hours, days or weeks";

  private MappedAges() {}

  /** A form instance's cells, with such ages as whole years or withheld. */
  static List<FormCell> coarsen(List<FormCell> cells, IdentifierFields identifiers) {
    MappedFields mapped = identifiers.mapped();
    boolean fineByField = false;
    for (FormCell cell : cells) {
      String unit = mapped.ageUnitIn(cell.field(), cell.text());
      fineByField |= unit != null && identifiers.isFineUnit(unit);
    }
    List<FormCell> leaving = new ArrayList<>(cells.size());
    for (FormCell cell : cells) {
      boolean age = mapped.ageUnit(cell.field()) != null;
      if (cell.missing() || !(age && (fineByField || mapped.isFineAge(cell.field())))) {
        leaving.add(cell);
        continue;
      }
      // The field that gives the unit would still say days.
      String years = fineByField ? null : mapped.wholeYears(cell.field(), cell.text());
      if (years == null) {
        cell.value().stop(Fate.WITHHELD, EXACT_AGE);
      } else {
        leaving.add(new FormCell(cell.column(), years, false, true, cell.value()));
      }
    }
    return leaving;
  }

  /** Whether a cell that AGE did not take may stay an answer, whose label would misname years. */
  static boolean mayStay(FormCell cell, IdentifierFields identifiers) {
    boolean years = cell.coarsened() && identifiers.mapped().isFineAge(cell.field());
    if (years) {
      cell.value().stop(Fate.WITHHELD, EXACT_AGE);
    }
    return !years;
  }
}
