package org.dm1bridge.cdisc.internal.sdtm.lookup;

import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;

/** The look-up tables of a run. */
public record LookupTables(
    TestCodeTable tests, UnitTable units, CodingTable meddra, CodingTable whodrug) {
  public static LookupTables load(Terminology terminology, Study study) {
    return new LookupTables(
        terminology.compiled(
            TestCodeTable.class,
            study.files("loincToLb"),
            () -> new TestCodeTable(terminology, study)),
        terminology.compiled(UnitTable.class, "", () -> new UnitTable(terminology.files())),
        new CodingTable(study.files("meddra"), terminology.systems()),
        new CodingTable(study.files("whodrug"), terminology.systems()));
  }
}
