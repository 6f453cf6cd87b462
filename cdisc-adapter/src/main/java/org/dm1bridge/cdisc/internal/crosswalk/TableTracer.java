package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk.Trail;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk.Way;
import org.dm1bridge.cdisc.internal.crosswalk.Destination.Kind;
import org.dm1bridge.cdisc.internal.crosswalk.FilledCells.Use;
import org.dm1bridge.cdisc.internal.sdtm.lookup.AdministrativeQualifiers;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.tabular.MappingRule;
import org.hl7.fhir.r4.model.CodeableConcept;

/**
 * Follows a field that a mapping table places. Of all the ways that the tables allow, it keeps
 * those that the run took. A field that nobody filled in keeps the ways that are planned for it.
 */
final class TableTracer {
  private final WrittenCells written;
  private final TestCodeTable tests;
  private final AdministrativeQualifiers leftOut;

  TableTracer(WrittenCells written, TestCodeTable tests, AdministrativeQualifiers leftOut) {
    this.leftOut = leftOut;
    this.written = written;
    this.tests = tests;
  }

  /** The variables that the trails led to, and those that were derived from the same elements. */
  List<Destination> taken(String form, List<Trail> trails) {
    List<Destination> found = new ArrayList<>();
    for (Trail trail : trails) {
      List<Use> rows =
          written.from(form, trail.resource().type()).stream()
              .filter(use -> isOfSlot(use, trail))
              .toList();
      String test = testOf(trail);
      boolean reached =
          rows.stream().anyMatch(use -> use.source().domain().equals(trail.domain().name()));
      for (Use use : rows) {
        boolean otherComponent = trail.inComponent() && !use.source().test().equals(test);
        if (otherComponent
            || !use.cell().path().equals(trail.path())
            || !isReadBy(use, trail, reached)) {
          continue;
        }
        String topic = test.isEmpty() ? "" : use.source().test();
        Destination destination = written.destination(use, topic);
        if (!trail.constant()) {
          String type = use.cell().eventType();
          String variable = destination.domain().template().prefix() + "EVDTYP";
          found.add(type.isEmpty() ? destination : destination.withRemark(variable + " = " + type));
        } else if (destination.kind() == Kind.ANSWER) {
          found.add(
              Destination.of(destination.domain(), destination.variable(), Kind.FOLLOWS, topic)
                  .withValue(use.text()));
        }
      }
    }
    return found;
  }

  private static boolean isOfSlot(Use use, Trail trail) {
    return use.source().form().equals(FilledCells.ANY_FORM)
        || use.source().slot().equals(trail.resource().slot());
  }

  /** Several columns may read one element, each for a part of it. A derived one copies any. */
  private boolean isReadBy(Use use, Trail trail, boolean reached) {
    Domain domain = written.domainOf(use);
    String variable = use.cell().variable();
    return (domain.equals(trail.domain())
            && (use.cell().omitted() || variable.equals(trail.variable())))
        || (!trail.constant()
            && reached
            && !use.cell().omitted()
            && isCopy(domain, variable, trail.path()));
  }

  /** Whether no row of the table reads this path into the variable, so that a derivation did. */
  private static boolean isCopy(Domain domain, String variable, String path) {
    return domain.table().routes().stream()
        .flatMap(route -> route.slot().rules().stream())
        .noneMatch(
            rule -> rule.column().equals(variable) && String.valueOf(rule.path()).equals(path));
  }

  /** The variables that a value would surely reach, or else may, by preference in these domains. */
  List<Destination> planned(List<Trail> trails, Set<Domain> preferred) {
    List<Trail> direct =
        trails.stream()
            .filter(
                trail ->
                    trail.way() != null
                        && trail.way() != Way.IMPLIES
                        && !trail.variable().isEmpty())
            .toList();
    List<Trail> near = direct.stream().filter(trail -> preferred.contains(trail.domain())).toList();
    List<Trail> likely = near.isEmpty() ? direct : near;
    boolean sure = likely.stream().anyMatch(trail -> trail.way() == Way.FILLS);
    List<Destination> found = new ArrayList<>();
    for (Trail trail : likely) {
      if (!sure || trail.way() == Way.FILLS) {
        Kind kind = WrittenCells.kindOf(trail.domain(), trail.variable());
        found.add(Destination.of(trail.domain(), trail.variable(), kind, testOf(trail)));
      }
    }
    found.removeIf(this::isLeftOut);
    return found;
  }

  /** --ENRTPT, in those of these domains whose table derives it from the field's element. */
  static List<Destination> ongoing(List<Trail> trails, Set<Domain> domains) {
    return trails.stream()
        .filter(
            trail -> trail.way() != null && !trail.constant() && domains.contains(trail.domain()))
        .filter(TableTracer::decidesState)
        .map(Trail::domain)
        .map(
            domain ->
                Destination.of(domain, domain.template().prefix() + "ENRTPT", Kind.FOLLOWS, ""))
        .toList();
  }

  private static boolean decidesState(Trail trail) {
    return trail.domain().table().routes().stream()
        .flatMap(route -> route.slot().rules().stream())
        .filter(rule -> rule.column().equals("_STATE"))
        .map(MappingRule::row)
        .filter(row -> row.get("resource").contains(trail.resource().type()))
        .anyMatch(
            row -> List.of(StringUtils.split(row.get("where"), " ()")).contains(trail.path()));
  }

  /** Whether it is a qualifier of which the study wants no value. */
  boolean isLeftOut(Destination one) {
    return one.isQualifier()
        && leftOut.includes(one.variable(), one.domain().template().prefix(), "", variable -> "");
  }

  /**
   * A field that chooses a test shares its resource with others that do, so the rows that were
   * written may all be theirs. This gives its ways to its own first domain, if that has none.
   */
  List<Destination> usualDomain(List<Trail> trails, List<Destination> taken) {
    Trail first = trails.get(0);
    boolean open =
        first.resource().givesCode(first.field())
            && first.domain().isFindings()
            && taken.stream().noneMatch(one -> one.domain().equals(first.domain()));
    return open ? planned(trails, Set.of(first.domain())) : List.of();
  }

  private String testOf(Trail trail) {
    CodeableConcept code = trail.code();
    return code == null || !trail.domain().isFindings()
        ? ""
        : written.codeOf(tests.identify(code, trail.domain().name()), trail.domain());
  }
}
