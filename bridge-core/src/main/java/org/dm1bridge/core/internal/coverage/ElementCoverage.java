package org.dm1bridge.core.internal.coverage;

import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.hl7.fhir.r4.model.Resource;

/**
 * Accounts for FHIR input below the level of the resource, once a tabular target has taken what it
 * can. Thread-safe.
 */
public final class ElementCoverage {
  private static final String NO_MAIN_VALUE = "its main value reached no cell";

  private final AccountedElement types;
  private final boolean unitsAreFixed;

  /** With {@code unitsAreFixed}, a column that takes a number also says its unit. */
  public ElementCoverage(MappingFiles files, boolean unitsAreFixed) {
    this.unitsAreFixed = unitsAreFixed;
    types = AccountedElement.load(files);
  }

  /** Tells each resource that gave a cell which of its elements gave none. */
  public void check(Ledger ledger) {
    for (SourceValue value : ledger.values()) {
      SourceValue.Home home = value.firstHome();
      if (home == null || !value.isCarried() || value.elementsInCells().isEmpty()) {
        continue;
      }
      Resource resource = home.resource();
      ElementCheck check =
          new ElementCheck(
              resource, value.elementsInCells(), types.child(resource.fhirType()), unitsAreFixed);
      value.lacks(check.lost());
      if (check.lacksMainValue()) {
        value.fallShort(NO_MAIN_VALUE);
      }
    }
  }
}
