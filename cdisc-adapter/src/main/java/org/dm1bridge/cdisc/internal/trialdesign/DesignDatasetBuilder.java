package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** A trial design dataset that is being filled. */
final class DesignDatasetBuilder {
  private final String domain;
  private final String studyId;
  private final DesignReporter notes;
  private final List<Map<String, String>> rows = new ArrayList<>();
  private final Map<String, String> methods = new HashMap<>();

  DesignDatasetBuilder(String domain, String studyId, DesignReporter notes) {
    this.domain = domain;
    this.studyId = studyId;
    this.notes = notes;
  }

  /** Starts a row. */
  DesignDatasetBuilder row() {
    rows.add(new HashMap<>(Map.of("STUDYID", studyId, "DOMAIN", domain)));
    return this;
  }

  /** Fills a cell of the last row with what came from these nodes. */
  DesignDatasetBuilder put(String variable, @Nullable Object value, UsdmNode... from) {
    String text = Objects.toString(value, "");
    rows.get(rows.size() - 1)
        .put(variable, notes.fit(text, variable, from.length == 0 ? UsdmNode.none() : from[0]));
    for (UsdmNode node : text.isEmpty() ? List.<UsdmNode>of() : List.of(from)) {
      notes.deliver(node, domain, rows.size(), variable);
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
    Dataset shape =
        Sdtmig.dataset(
            domain, used.stream().filter(name -> Sdtmig.variable(domain, name) != null).toList());
    List<Column> columns = new ArrayList<>();
    for (Column column : shape.columns()) {
      String method = methods.get(column.name());
      Column own =
          method != null
              ? column.derivedBy(method)
              : column.withOrigin(
                  column.name().equals("DOMAIN") ? Column.Origin.ASSIGNED : Column.Origin.PROTOCOL);
      columns.add(own);
      for (int more = 1; used.contains(column.name() + more); more++) {
        columns.add(
            own.named(column.name() + more, column.label() + " " + more)
                .withCore(Column.Core.PERMISSIBLE));
      }
    }
    return shape.with(
        columns,
        Rows.of(
            rows.stream()
                .map(
                    row ->
                        columns.stream()
                            .map(column -> row.getOrDefault(column.name(), ""))
                            .toArray(String[]::new))
                .toList()));
  }
}
