package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * Numbers and names the visits of SV, and gives each other row the visit that its working column
 * _VISIT refers to.
 */
final class VisitNumbering implements Derivation {
  private static final BigDecimal STEP = new BigDecimal("0.01");
  private static final BigDecimal SMALL_STEP = new BigDecimal("0.000001");
  private static final int STEPS = 99;

  private final ProtocolDerivations design;

  VisitNumbering(ProtocolDerivations design) {
    this.design = design;
  }

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    if (domain.name().equals("SV")) {
      number(subject, rows);
      return;
    }
    for (SdtmRow row : rows) {
      SdtmRow visit =
          row.has("_VISIT") ? subject.of(subject.record().resolve(row.get("_VISIT"))) : null;
      if (visit != null && visit.domain().name().equals("SV")) {
        row.fill("VISITNUM", visit.get("VISITNUM"), row.cell("_VISIT"));
        row.fill("VISIT", visit.get("VISIT"));
        row.fill("VISITDY", visit.get("VISITDY"));
      }
    }
  }

  private void number(SubjectRows subject, List<SdtmRow> rows) {
    rows.sort(Comparator.comparing(row -> row.get("SVSTDTC")));
    Set<String> taken = new HashSet<>();
    for (SdtmRow row : rows) {
      BigDecimal number = design.numberOf(row);
      row.set("VISITNUM", number == null ? "" : SdtmDecimals.plain(number));
      taken.add(row.get("VISITNUM"));
    }
    BigDecimal last = BigDecimal.ZERO;
    int since = 0;
    for (SdtmRow row : rows) {
      if (row.has("VISITNUM")) {
        since = row.has("SVSTDTC") ? 0 : since;
        last = row.has("SVSTDTC") ? new BigDecimal(row.get("VISITNUM")) : last;
        name(subject, row);
        continue;
      }
      do {
        last = last.add(++since > STEPS ? SMALL_STEP : STEP);
      } while (!taken.add(SdtmDecimals.plain(last)));
      row.set("VISITNUM", SdtmDecimals.plain(last));
      row.fill("SVUPDES", row.get("VISIT"));
      row.set("VISIT", "UNSCHEDULED " + row.get("VISITNUM"));
    }
    // A REDCap event and the visit form in it are one visit. The dated one stands for both.
    Set<String> dated = new HashSet<>();
    rows.stream().filter(row -> row.has("SVSTDTC")).forEach(row -> dated.add(row.get("VISITNUM")));
    rows.removeIf(
        row -> !row.isImported() && !row.has("SVSTDTC") && dated.contains(row.get("VISITNUM")));
    rows.sort(Comparator.comparing(row -> new BigDecimal(row.get("VISITNUM"))));
  }

  private void name(SubjectRows subject, SdtmRow row) {
    row.set("VISIT", Ascii.of(row.get("VISIT")).toUpperCase(Locale.ROOT));
    boolean named = design.plan(row);
    row.fill("VISIT", "VISIT");
    if (!named && !row.isImported()) {
      Map<String, String> labels = subject.visitLabels();
      if (row.has("SVSTDTC") || !labels.containsKey(row.get("VISITNUM"))) {
        labels.put(row.get("VISITNUM"), row.get("VISIT"));
      }
    }
    row.fill("SVOCCUR", row.has("SVPRESP") ? "Y" : "");
  }
}
