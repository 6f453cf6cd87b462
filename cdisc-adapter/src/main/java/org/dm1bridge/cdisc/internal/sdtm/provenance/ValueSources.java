package org.dm1bridge.cdisc.internal.sdtm.provenance;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Provenance;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Patient;

/**
 * Notes, for the variables that a derivation can fill, whether it did or the source gave the
 * values. A table alone cannot tell: a form may ask for AGE, and SE may come from the protocol.
 */
final class ValueSources {
  /** What a domain's rows showed. The sets hold the variables' indexes. */
  private static final class Seen {
    final BitSet given = new BitSet();
    final BitSet derived = new BitSet();
    boolean tabulated;
    boolean made;
  }

  private final Map<Domain, Seen> byDomain = new HashMap<>();

  /** Looks at a subject's complete rows. */
  void examine(SubjectRows subject, Collection<Domain> domains) {
    boolean fromSdtm = subject.isTabulated();
    for (Domain domain : domains) {
      List<SdtmRow> rows = subject.in(domain.name());
      if (rows.isEmpty()) {
        continue;
      }
      Seen seen = byDomain.computeIfAbsent(domain, first -> new Seen());
      for (SdtmRow row : rows) {
        if (fromSdtm && (row.isImported() || row.resource() instanceof Patient)) {
          seen.tabulated = true;
        } else {
          seen.made = true;
          note(row, seen);
        }
      }
    }
  }

  private static void note(SdtmRow row, Seen seen) {
    for (Variable variable : row.domain().derivable()) {
      int index = variable.index();
      if (!row.get(index).isEmpty()) {
        // A derivation may tie its value to the cell that it copied.
        TargetCell cell = row.cell(index);
        boolean given =
            cell != null
                && (variable.column().origin() == Column.Origin.COLLECTED
                    || cell.path().equals(SourceOverride.PATH));
        (given ? seen.given : seen.derived).set(index);
      }
    }
  }

  void add(ValueSources other) {
    other.byDomain.forEach(
        (domain, theirs) -> {
          Seen seen = byDomain.computeIfAbsent(domain, first -> new Seen());
          seen.given.or(theirs.given);
          seen.derived.or(theirs.derived);
          seen.tabulated |= theirs.tabulated;
          seen.made |= theirs.made;
        });
  }

  /** The domains with rows from SDTM input, or else those with other rows. */
  Set<String> domains(boolean tabulated) {
    return byDomain.entrySet().stream()
        .filter(entry -> tabulated ? entry.getValue().tabulated : entry.getValue().made)
        .map(entry -> entry.getKey().name())
        .collect(Collectors.toSet());
  }

  /**
   * A dataset whose variables have the origin that their values had. One with both origins is put
   * into {@code values}, unless that has a form's formula for it.
   */
  Dataset withOrigins(Dataset dataset, Domain domain, Map<String, Provenance.Values> values) {
    Seen seen = byDomain.getOrDefault(domain, new Seen());
    List<Column> columns = new ArrayList<>(dataset.columns());
    for (Variable variable : domain.derivable()) {
      int at = dataset.indexOf(variable.name());
      boolean given = seen.given.get(variable.index());
      boolean derived = seen.derived.get(variable.index());
      if (at < 0 || variable.method().isEmpty() || !(given || derived)) {
        continue;
      }
      Column column = columns.get(at);
      columns.set(
          at,
          given ? column.withOrigin(Column.Origin.COLLECTED) : column.derivedBy(variable.method()));
      if (given && derived) {
        values.merge(
            domain.name() + "." + variable.name(),
            new Provenance.Values(
                "Where the source gives none: " + variable.method(), false, true, List.of()),
            (known, both) -> known.method().isEmpty() ? both : known);
      }
    }
    return dataset.with(columns, dataset.rows());
  }
}
