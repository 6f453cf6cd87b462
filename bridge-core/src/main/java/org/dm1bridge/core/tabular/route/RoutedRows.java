package org.dm1bridge.core.tabular.route;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** One subject's rows in every table of a target. */
public class RoutedRows<R extends Row> {
  private final SubjectRecord record;
  private final Study study;
  private final Map<String, List<R>> byTable = new HashMap<>();
  private final IdentityHashMap<Resource, R> byResource = new IdentityHashMap<>();

  public RoutedRows(SubjectRecord record, Study study) {
    this.record = record;
    this.study = study;
  }

  public final SubjectRecord record() {
    return record;
  }

  public final Study study() {
    return study;
  }

  /** The rows of a table, as a list that may be changed. */
  public final List<R> in(String table) {
    return byTable.computeIfAbsent(table, name -> new ArrayList<>());
  }

  /** The rows of all tables, in no particular order of tables. */
  public final Iterable<R> all() {
    return Iterables.concat(byTable.values());
  }

  /** The first row that is a resource's own, or null. */
  public final @Nullable R of(@Nullable Resource resource) {
    return byResource.get(resource);
  }

  /** Adds a resource's own row. */
  public final void add(R row) {
    in(row.table().name()).add(row);
    byResource.putIfAbsent(row.resource(), row);
  }

  /** Gives the ledger the reason for which the values in a resource have no row. */
  public void explain(Resource resource, String why) {
    Elements.walk(
        resource,
        element -> {
          if (element.isPrimitive() || element instanceof Resource) {
            record.ledger().explain(resource, element, why);
          }
        });
  }
}
