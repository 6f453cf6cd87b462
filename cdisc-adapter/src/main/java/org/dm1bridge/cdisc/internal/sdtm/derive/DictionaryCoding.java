package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.List;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodingTable;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;

/** --DECOD and its hierarchy, from a study's coding table. What the source itself coded stands. */
final class DictionaryCoding implements Derivation {
  private static final List<List<String>> SOURCE_CODES =
      List.of(
          List.of("--SRCSYS", "--SRCCD"),
          List.of("--SRCSY2", "--SRCCD2"),
          List.of("--SRCSY3", "--SRCCD3"),
          List.of("--SRCSY4", "--SRCCD4"),
          List.of("--SRCSY5", "--SRCCD5"));

  private final CodingTable table;
  private final Finding uncoded;

  DictionaryCoding(CodingTable table, String dictionary, String studyKey) {
    this.table = table;
    uncoded =
        Finding.warning(
            "term-not-coded",
            "This term still needs "
                + dictionary
                + " coding. Add it to a table that study.yaml lists under "
                + studyKey
                + ".");
  }

  @Override
  public String inputs(SdtmRow row, Variable column) {
    return row.get(row.domain().topic());
  }

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      List<String> codes =
          SOURCE_CODES.stream()
              .filter(pair -> row.has(pair.get(1)))
              .map(pair -> row.get(pair.get(0)) + "|" + row.get(pair.get(1)))
              .toList();
      SourceOverride stated = row.overrides().get(domain.template().prefix() + "DECOD");
      if (stated != null && !stated.value().isEmpty()) {
        continue;
      }
      table.find(row.get(domain.topic()), codes, row.get("--PTCD")).forEach(row::fill);
      if (!row.has("--DECOD")) {
        subject.report(uncoded.quoting(row.get(domain.topic())), row, domain.topic());
      }
    }
  }
}
