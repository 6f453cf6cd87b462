package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.sdtm.derive.RelrecIds;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Resource;

/**
 * Takes a subject's RELREC into its rows. A relationship that was made from a reference becomes
 * that reference again.
 */
final class RelrecReader {
  private RelrecReader() {}

  static void link(
      List<SourceRow> relations,
      RowFinder finder,
      Map<SourceRow, Resource> made,
      DomainTables domains,
      SubjectRecord record) {
    SortedMap<String, List<SourceRow>> byId = new TreeMap<>();
    for (SourceRow relation : relations) {
      byId.computeIfAbsent(relation.get("RELID"), id -> new ArrayList<>()).add(relation);
    }
    byId.forEach(
        (id, pointers) -> {
          Map<SourceRow, List<SourceValue>> members = new LinkedHashMap<>();
          for (SourceRow pointer : pointers) {
            finder.find(pointer).stream()
                .filter(row -> made.containsKey(row) && !sequence(row).isEmpty())
                .forEach(row -> members.putIfAbsent(row, pointer.values("RELID")));
          }
          pointers.forEach(
              pointer ->
                  pointer
                      .values("RELID")
                      .forEach(
                          value ->
                              value.stop(
                                  Fate.UNMAPPED, "a row that it relates was not converted")));
          if (members.size() < 2 || id.isEmpty() || id.contains(RelrecIds.SEPARATOR)) {
            return;
          }
          members.forEach(
              (row, values) -> {
                values.forEach(value -> value.stop(Fate.UNMAPPED, ""));
                String before = row.get(Variable.RELATIONS);
                row.put(
                    SourceOverride.of(
                        Variable.RELATIONS,
                        before.isEmpty() ? id : before + RelrecIds.SEPARATOR + id,
                        ""),
                    values);
              });
          List<SourceRow> ends = List.copyOf(members.keySet());
          for (int i = 0; ends.size() == 2 && i < 2; i++) {
            SourceRow from = ends.get(i);
            SourceRow to = ends.get(1 - i);
            if (id.equals(
                RelrecIds.id(
                    from.dataset.domain(), sequence(from), to.dataset.domain(), sequence(to)))) {
              refer(
                  Objects.requireNonNull(made.get(from)),
                  Objects.requireNonNull(made.get(to)),
                  domains,
                  record);
            }
          }
        });
  }

  private static String sequence(SourceRow row) {
    return SourceRow.keyOf(row.get(row.dataset.prefix() + "SEQ"));
  }

  private static void refer(
      Resource from, Resource to, DomainTables domains, SubjectRecord record) {
    domains.relations(from.fhirType()).stream()
        .filter(relation -> relation.target().equals(to.fhirType()) && relation.path().isWritable())
        .findFirst()
        .ifPresent(
            relation ->
                record.edit(
                    from,
                    resource ->
                        relation
                            .path()
                            .put(resource, Fhir.reference(to), new PathScope(record, null))));
  }
}
