package org.dm1bridge.cdisc.internal.protocol.common;

import java.util.List;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Translates statuses between UDP and R4, by the first matching row of statuses.csv. */
public final class StatusTable {
  private final List<TableRow> rows;

  public StatusTable(MappingFiles files) {
    rows = files.rows("protocol/statuses.csv");
  }

  /** R4's nearest status, or "" if the status is not UDP's. */
  public String toR4(String resource, String status) {
    return translate(resource, "udp", status, "r4");
  }

  /** UDP's nearest status, or "". */
  public String toUdp(String resource, String status) {
    return translate(resource, "r4", status, "udp");
  }

  private String translate(String resource, String from, String status, String to) {
    return rows.stream()
        .filter(row -> row.get("resource").equals(resource) && row.get(from).equals(status))
        .map(row -> row.get(to))
        .findFirst()
        .orElse("");
  }
}
