package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.math.BigDecimal;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/** Tells when a unit cannot be right for its test, as cm for a weight. Thread-safe. */
final class UnitCheck {
  private final LookupTables lookups;

  UnitCheck(LookupTables lookups) {
    this.lookups = lookups;
  }

  /** A warning, or null if the unit may be right or nothing is known of the test's. */
  @Nullable Finding doubt(Domain domain, String testCode, String spelling) {
    UnitTable units = lookups.units();
    CdiscTest test = lookups.tests().withTestCode(domain.name(), testCode, "");
    UnitTable.Unit usual = test == null ? null : units.find(test.detail("unit"));
    UnitTable.Unit unit = units.find(spelling);
    if (usual != null && unit == null && Codelists.get("UNIT").term(spelling) == null) {
      return Finding.warning(
              "unit-not-for-test",
              "This is no known unit, and %s is measured in one such as %s. Check the unit in the field map."
                  .formatted(testCode, usual.name()))
          .quoting(spelling);
    }
    if (usual == null
        || unit == null
        || unit.kind().isEmpty()
        || units.convert(BigDecimal.ONE, unit, usual, testCode) != null
        || family(unit).equals(family(usual))) {
      return null;
    }
    return Finding.warning(
            "unit-not-for-test",
            "This unit measures %s, and %s is measured in a unit such as %s. Check the test and the unit in the field map."
                .formatted(unit.kind(), testCode, usual.name()))
        .quoting(spelling);
  }

  /** Laboratories give one analyte by mass, amount or activity, and grip by mass or force. */
  private static String family(UnitTable.Unit unit) {
    String kind = unit.kind();
    return kind.endsWith("concentration")
            || kind.startsWith("international units per")
            || kind.equals("enzyme activity")
        ? "concentration"
        : kind.endsWith("ratio") || kind.equals("mass per substance")
            ? "fraction"
            : kind.equals("force") ? "mass" : kind;
  }
}
