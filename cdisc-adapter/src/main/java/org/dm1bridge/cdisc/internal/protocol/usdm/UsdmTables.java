package org.dm1bridge.cdisc.internal.protocol.usdm;

import java.util.List;
import org.dm1bridge.cdisc.internal.protocol.common.M11Sections;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;

/**
 * The tables of mappings/protocol that USDM needs, compiled for one run.
 *
 * @param identifiers the kinds of study identifier, the most general last
 */
public record UsdmTables(
    UsdmModel model,
    UsdmRules rules,
    UsdmValueConverter values,
    M11Sections sections,
    List<TableRow> identifiers) {
  static UsdmTables of(Terminology terminology) {
    MappingFiles files = terminology.files();
    UsdmModel model = new UsdmModel(files);
    UsdmCodes codes = new UsdmCodes(files);
    return new UsdmTables(
        model,
        new UsdmRules(model, codes, terminology),
        new UsdmValueConverter(codes),
        new M11Sections(files),
        files.rows("protocol/identifiers.csv"));
  }
}
