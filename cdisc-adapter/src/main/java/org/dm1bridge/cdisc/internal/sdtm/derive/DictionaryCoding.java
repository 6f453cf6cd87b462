package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodingTable;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.UncodedTerm;

/** --DECOD and its hierarchy, from a study's coding table. What the source itself coded stands. */
final class DictionaryCoding implements Derivation {
  private static final List<String> SYSTEMS =
      List.of("--SRCSYS", "--SRCSY2", "--SRCSY3", "--SRCSY4", "--SRCSY5");
  private static final List<String> CODES =
      List.of("--SRCCD", "--SRCCD2", "--SRCCD3", "--SRCCD4", "--SRCCD5");

  private final CodingTable table;
  private final String studyKey;
  private final Finding uncoded;

  DictionaryCoding(CodingTable table, String dictionary) {
    this.table = table;
    studyKey = dictionary.toLowerCase(Locale.ROOT);
    uncoded =
        Finding.warning(
            "term-not-coded",
            "This term still needs %s coding. Add it to the study's coding table."
                .formatted(dictionary));
  }

  @Override
  public String inputs(SdtmRow row, Variable column) {
    return row.get(row.domain().topic());
  }

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      List<String> codes =
          IntStream.range(0, CODES.size())
              .filter(i -> row.has(CODES.get(i)))
              .mapToObj(i -> row.get(SYSTEMS.get(i)) + "|" + row.get(CODES.get(i)))
              .toList();
      SourceOverride stated = row.overrides().get(domain.template().prefix() + "DECOD");
      if (stated != null && !stated.value().isEmpty()) {
        continue;
      }
      table.find(row.get(domain.topic()), codes, row.get("--PTCD")).forEach(row::fill);
      // A term that was withheld cannot be coded, and has a finding of its own.
      if (!row.has("--DECOD")
          && (row.has(domain.topic())
              || subject.record().withheld().topicOf(row.resource()) == null)) {
        if (row.has(domain.topic())) {
          subject.record().uncoded().add(new UncodedTerm(studyKey, "", row.get(domain.topic())));
        }
        subject.report(uncoded.quoting(row.get(domain.topic())), row, domain.topic());
      }
    }
  }
}
