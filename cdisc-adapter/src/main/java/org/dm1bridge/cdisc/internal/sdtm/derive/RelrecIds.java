package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;

/** Notes, on both rows, each reference that lookup/relations.csv lists. */
public final class RelrecIds {
  /** Between the RELIDs of one row. */
  public static final String SEPARATOR = "|";

  private RelrecIds() {}

  /** The RELID of a reference from one row to another, such as CM3-MH2. */
  public static String id(String domain, String sequence, String toDomain, String toSequence) {
    return domain + sequence + "-" + toDomain + toSequence;
  }

  static void note(SubjectRows subject, DomainTables tables) {
    PathScope scope = new PathScope(subject.record(), null);
    Map<SdtmRow, Set<String>> related = new HashMap<>();
    for (SdtmRow row : subject.all()) {
      for (DomainTables.Relation relation : tables.relations(row.resource().fhirType())) {
        for (Base link : relation.path().select(row.resource(), scope)) {
          SdtmRow other = subject.of(scope.resolve(link));
          if (other != null
              && relation.holdsIn(row.domain().name())
              && other.resource().fhirType().equals(relation.target())
              && row.has("--SEQ")
              && other.has("--SEQ")) {
            String id =
                id(
                    row.domain().name(),
                    row.get("--SEQ"),
                    other.domain().name(),
                    other.get("--SEQ"));
            related.computeIfAbsent(row, first -> new TreeSet<>()).add(id);
            related.computeIfAbsent(other, first -> new TreeSet<>()).add(id);
          }
        }
      }
    }
    related.forEach((row, ids) -> row.set(Variable.RELATIONS, String.join(SEPARATOR, ids)));
  }
}
