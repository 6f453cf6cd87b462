package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.sdtm.lookup.Decimals;
import org.dm1bridge.cdisc.internal.sdtm.row.Row;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.internal.hub.RowOrigin;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;

/** --SEQ and --GRPID. */
final class Sequence {
  private Sequence() {}

  /**
   * A row that came from SDTM keeps its number. The others follow, in the order of the columns that
   * the table names.
   */
  static void number(SubjectRows subject, Domain domain, List<Row> rows) {

    SortedMap<BigDecimal, Row> numbered = new TreeMap<>();
    List<Row> fresh = new ArrayList<>();
    for (Row row : rows) {
      RowOrigin origin = row.isImported() ? RowOrigin.of(row.resource()) : null;
      BigDecimal own = origin == null ? null : Decimals.parse(origin.instance());
      if (own == null || numbered.putIfAbsent(own, row) != null) {
        fresh.add(row);
      } else {
        row.set("--SEQ", Decimals.plain(own));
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
    long next = numbered.isEmpty() ? 0 : Math.max(0, numbered.lastKey().longValue());
    for (Row row : fresh) {
      row.set("--SEQ", Long.toString(++next));
    }
    rows.clear();
    rows.addAll(numbered.values());
    rows.addAll(fresh);
  }

  static void group(SubjectRows subject, Domain domain, List<Row> rows) {
    Map<Resource, Row> firsts = new HashMap<>();
    for (Row row : rows) {
      if (row.resource() instanceof Observation panel && panel.hasComponent()) {
        Row first = firsts.putIfAbsent(panel, row);
        if (first != null) {
          first.fill("--GRPID", first.get("--SEQ"));
          row.fill("--GRPID", first.get("--SEQ"));
        }
      }
    }
  }
}
