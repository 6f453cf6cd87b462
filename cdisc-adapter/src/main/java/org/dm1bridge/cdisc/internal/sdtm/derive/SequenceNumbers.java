package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;

/** --SEQ and --GRPID. */
final class SequenceNumbers {
  /** Each associated person or device may have numbers of its own. */
  private record Key(BigDecimal number, String scope) {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::number).thenComparing(Key::scope);
  }

  private SequenceNumbers() {}

  /**
   * A row that came from SDTM keeps its number. The others follow, in the order of the columns that
   * the table names.
   */
  static void number(SubjectRows subject, Domain domain, List<SdtmRow> rows) {

    SortedMap<Key, SdtmRow> numbered = new TreeMap<>(Key.ORDER);
    long next = 0;
    List<SdtmRow> fresh = new ArrayList<>();
    for (SdtmRow row : rows) {
      RowOrigin origin = row.isImported() ? RowOrigin.of(row.resource()) : null;
      BigDecimal own = origin == null ? null : SdtmDecimals.parse(origin.instance());
      if (own == null
          || numbered.putIfAbsent(new Key(own, row.get(domain.sequenceScope())), row) != null) {
        fresh.add(row);
      } else {
        row.set("--SEQ", SdtmDecimals.plain(own));
        next = Math.max(next, own.longValue());
      }
    }
    String[] keys = domain.derivedBy("sequence").get(0).arguments().toArray(String[]::new);
    fresh.sort(
        (a, b) -> {
          int order = 0;
          for (int i = 0; i < keys.length && order == 0; i++) {
            order = a.get(keys[i]).compareTo(b.get(keys[i]));
          }
          return order;
        });

    for (SdtmRow row : fresh) {
      row.set("--SEQ", Long.toString(++next));
    }
    rows.clear();
    rows.addAll(numbered.values());
    rows.addAll(fresh);
  }

  static void group(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    Map<Resource, SdtmRow> firsts = new HashMap<>();
    for (SdtmRow row : rows) {
      if (row.resource() instanceof Observation panel && panel.hasComponent()) {
        SdtmRow first = firsts.putIfAbsent(panel, row);
        if (first != null) {
          first.fill("--GRPID", first.get("--SEQ"));
          row.fill("--GRPID", first.get("--SEQ"));
        }
      }
    }
  }
}
