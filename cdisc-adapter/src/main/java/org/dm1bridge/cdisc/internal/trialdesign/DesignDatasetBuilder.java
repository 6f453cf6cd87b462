package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Column.Origin;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Builds a trial design dataset row by row, and tells the ledger which value fills which cell. */
final class DesignDatasetBuilder {
  private final String domain;
  private final String studyId;
  private final DesignReporter reporter;
  private final List<Map<String, String>> rows = new ArrayList<>();
  private final Map<String, String> methods = new HashMap<>();

  DesignDatasetBuilder(String domain, String studyId, DesignReporter reporter) {
    this.domain = domain;
    this.studyId = studyId;
    this.reporter = reporter;
  }

  /** Starts a row. */
  DesignDatasetBuilder row() {
    rows.add(new HashMap<>(Map.of("STUDYID", studyId, "DOMAIN", domain)));
    return this;
  }

  /** Fills a cell of the last row with what came from these nodes. */
  DesignDatasetBuilder put(String variable, @Nullable Object value, UsdmNode... from) {
    String text = Objects.toString(value, "");
    String cell = reporter.fit(text, variable, from.length == 0 ? UsdmNode.none() : from[0]);
    rows.get(rows.size() - 1).put(variable, cell);
    for (UsdmNode node : text.isEmpty() ? List.<UsdmNode>of() : List.of(from)) {
      reporter.deliver(node, domain, rows.size(), variable);
    }
    return this;
  }

  /** Fills a cell with a node's text. */
  DesignDatasetBuilder put(String variable, UsdmNode text) {
    return put(variable, text.text(), text);
  }

  /** Says for define.xml how a variable is derived. */
  DesignDatasetBuilder derived(String variable, String method) {
    methods.put(variable, method);
    return this;
  }

  Dataset dataset() {
    Set<String> used =
        rows.stream().flatMap(row -> row.keySet().stream()).collect(Collectors.toSet());
    List<String> standard =
        used.stream().filter(name -> Sdtmig.variable(domain, name) != null).toList();
    Dataset template = Sdtmig.dataset(domain, standard);
    List<Column> columns = new ArrayList<>();
    for (Column column : template.columns()) {
      String method = methods.get(column.name());
      Origin origin = column.name().equals("DOMAIN") ? Origin.ASSIGNED : Origin.PROTOCOL;
      Column own = method != null ? column.derivedBy(method) : column.withOrigin(origin);
      columns.add(own);
      // TSVAL1, TSVAL2 and so on continue a long TSVAL.

      for (int more = 1; used.contains(column.name() + more); more++) {
        columns.add(
            own.named(column.name() + more, column.label() + " " + more)
                .withCore(Column.Core.PERMISSIBLE));
      }
    }
    List<String[]> cells = new ArrayList<>();
    for (Map<String, String> row : rows) {
      cells.add(
          columns.stream().map(each -> row.getOrDefault(each.name(), "")).toArray(String[]::new));
    }
    return template.with(columns, Rows.of(cells));
  }
}
