package org.dm1bridge.cdisc.internal.protocol.usdm;

import org.dm1bridge.cdisc.internal.protocol.usdm.m11.StudyReshaper;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;

/** The tables of mappings/protocol that USDM needs, compiled for one run. */
record UsdmTables(
    UsdmModel model, UsdmRules rules, UsdmValueConverter values, StudyReshaper reshaper) {
  static UsdmTables of(Terminology terminology) {
    MappingFiles files = terminology.files();
    UsdmModel model = new UsdmModel(files);
    UsdmCodes codes = new UsdmCodes(files);
    UsdmRules rules = new UsdmRules(model, codes, terminology);
    return new UsdmTables(model, rules, new UsdmValueConverter(codes), new StudyReshaper(files));
  }
}
