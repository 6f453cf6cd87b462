package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.derive.RelrecIds;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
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
  private static final Finding DANGLING =
      Finding.warning(
          "relationship-without-row",
          "This relationship points at no row that was converted. Check RDOMAIN, IDVAR and IDVARVAL.");

  private RelrecReader() {}

  /**
   * Links the rows.
   *
   * @return the rows of relationships that would not come back from their members, such as one by a
   *     group's id or with another subject's row. They are to be carried as they are.
   */
  static List<SourceRow> link(
      List<SourceRow> relations,
      RowFinder finder,
      Map<SourceRow, Resource> made,
      DomainTables domains,
      SubjectRecord record) {
    SortedMap<String, List<SourceRow>> byId = new TreeMap<>();
    for (SourceRow relation : relations) {
      byId.computeIfAbsent(relation.get("RELID"), id -> new ArrayList<>()).add(relation);
    }
    List<SourceRow> verbatim = new ArrayList<>();
    for (Map.Entry<String, List<SourceRow>> relationship : byId.entrySet()) {
      String id = relationship.getKey();
      List<SourceRow> pointers = relationship.getValue();
      List<SourceRow> dangling =
          pointers.stream()
              .filter(
                  pointer ->
                      !pointer.get("IDVARVAL").isEmpty()
                          && finder.find(pointer).stream().noneMatch(made::containsKey))
              .toList();
      dangling.forEach(pointer -> record.report(pointer.locate(DANGLING, "RELID")));
      if (dangling.isEmpty()
          && !id.isEmpty()
          && (pointers.size() < 2
              || id.contains(RelrecIds.SEPARATOR)
              || !pointers.stream().allMatch(RelrecReader::isPlain))) {
        pointers.forEach(RelrecReader::keepKeys);
        verbatim.addAll(pointers);
        continue;
      }
      Map<SourceRow, List<SourceValue>> members = new LinkedHashMap<>();
      for (SourceRow pointer : relationship.getValue()) {
        finder.find(pointer).stream()
            .filter(row -> made.containsKey(row) && !sequence(row).isEmpty())
            .forEach(row -> members.putIfAbsent(row, pointer.values("RELID")));
        for (SourceValue value : pointer.values("RELID")) {
          value.stop(Fate.UNMAPPED, "a row that it relates was not converted");
        }
      }
      if (members.size() < 2 || id.isEmpty() || id.contains(RelrecIds.SEPARATOR)) {
        continue;
      }
      members.forEach((row, values) -> addId(row, id, values));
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
    }
    return verbatim;
  }

  private static boolean isPlain(SourceRow pointer) {
    String domain = pointer.get("RDOMAIN");
    return pointer.get("IDVAR").equalsIgnoreCase(domain + "SEQ")
        && Stream.of("RELTYPE", "APID", "POOLID", "SPDEVID")
            .allMatch(name -> pointer.get(name).isEmpty());
  }

  private static void keepKeys(SourceRow pointer) {
    for (String name : pointer.dataset.columnNames()) {
      if (!pointer.get(name).isEmpty() && !List.of("STUDYID", "USUBJID").contains(name)) {
        pointer.put(SourceOverride.of(name, pointer.get(name), ""), List.of());
      }
    }
  }

  private static void addId(SourceRow row, String id, List<SourceValue> values) {
    values.forEach(value -> value.stop(Fate.UNMAPPED, ""));
    String before = row.get(Variable.RELATIONS);
    String ids = before.isEmpty() ? id : before + RelrecIds.SEPARATOR + id;
    row.put(SourceOverride.of(Variable.RELATIONS, ids, ""), values);
  }

  private static String sequence(SourceRow row) {
    return SourceRow.keyOf(row.get(row.dataset.prefix() + "SEQ"));
  }

  private static void refer(
      Resource from, Resource to, DomainTables domains, SubjectRecord record) {
    for (DomainTables.Relation relation : domains.relations(from.fhirType())) {
      if (relation.target().equals(to.fhirType()) && relation.path().isWritable()) {
        PathScope scope = new PathScope(record, null);
        record.edit(from, resource -> relation.path().put(resource, Fhir.reference(to), scope));
        return;
      }
    }
  }
}
