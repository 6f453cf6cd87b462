package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.SdtmMode;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;

/**
 * Joins the REDCap tables to the SDTM tables by the FHIR elements that one writes and one reads.
 */
public final class Crosswalk {
  /** How a field comes to a variable. */
  public enum Way {
    /** Its value goes there. */
    FILLS,
    /** Its value may go there, depending on the record's code, dates or other values. */
    MAY_FILL,
    /** The variable says what the field stands for, as a test's name and unit do. */
    IMPLIES
  }

  /**
   * A field and a variable.
   *
   * @param variable as in {@code LB.LBORRES} or {@code SUPPDM.RACE1}
   */
  public record Link(String field, String variable, Way way) {}

  private static final Pattern LATER_CODING = Pattern.compile("[2-9]\\b.*");

  private final DomainTables domains;
  private final Map<Route, List<RulePath>> readers = new HashMap<>();
  private final Set<Link> links = new LinkedHashSet<>();

  /** Compiles the SDTM tables, and joins every form's table to them. */
  public static Crosswalk of(Terminology terminology) {
    return new Crosswalk(
        terminology, new Tabulator(new HubRecord(), null, terminology, Study.NONE));
  }

  /** Joins every form's table to a run's SDTM tables. */
  public Crosswalk(Terminology terminology, Tabulator tabulator) {
    domains = tabulator.domains();
    ExampleRouter router = new ExampleRouter(terminology, tabulator);
    for (FormResource resource : FormResource.all(terminology)) {
      List<ExampleRouter.Outcome> outcomes = router.outcomes(resource);
      for (ExampleRouter.Outcome outcome : outcomes) {
        for (Route route : outcome.routes()) {
          boolean always =
              !outcome.dependsOnDates()
                  && route.mode() != RouteMode.Standard.LAST
                  && outcomes.stream().allMatch(other -> other.routes().contains(route));
          resource
              .rules()
              .forEach(rule -> join(resource, rule, outcome.codeField(), route, always));
        }
      }
    }
  }

  /** In the order of the forms' tables. A field may come to one variable in several ways. */
  public Set<Link> links() {
    return Collections.unmodifiableSet(links);
  }

  public DomainTables domains() {
    return domains;
  }

  /** A variable with its dataset, which for a qualifier is the domain's supplement. */
  public static String nameOf(Domain domain, Variable variable) {
    return (variable.position() < 0 ? domain.supplement() : domain.name()) + "." + variable.name();
  }

  /** Links a form's rule to the variables that read its element by a route. */
  private void join(
      FormResource resource, MappingRule rule, String codeField, Route route, boolean always) {
    String field = rule.column();
    if (rule.path() == null) {
      if (!field.isEmpty() && route.mode() == SdtmMode.ANSWERS) {
        add(field, route, "--ORRES", Way.FILLS);
        add(field, route, "--TEST", Way.IMPLIES);
      }
      return;
    }
    RulePath own = RulePath.of(rule);
    // A constant that a whole form shares tells no field from another.
    boolean shared = field.isEmpty() && (own.is("category") || own.is("status"));
    boolean otherCode =
        !field.isEmpty()
            && !codeField.isEmpty()
            && !field.equals(codeField)
            && resource.givesCode(field);
    if (shared || otherCode) {
      return;
    }
    RulePath written = route.mode() == RouteMode.Standard.WITH ? own.withinComponent() : own;
    for (RulePath reader : readersOf(route)) {
      if (!reader.reads(written)) {
        continue;
      }
      String column = reader.rule().column();
      if (field.isEmpty()) {
        resource.results().forEach(result -> add(result, route, column, Way.IMPLIES));
      } else if (rule.direction() == Direction.IMPLIED) {
        add(field, route, column, Way.IMPLIES);
      } else {
        add(
            field,
            route,
            column,
            always && isUnconditional(reader.rule()) ? Way.FILLS : Way.MAY_FILL);
      }
    }
  }

  private List<RulePath> readersOf(Route route) {
    return readers.computeIfAbsent(
        route, key -> route.slot().rules().stream().map(RulePath::of).toList());
  }

  private void add(String field, Route route, String column, Way way) {
    Domain domain = domains.of(route);
    for (String name : column.equals("_VISIT") ? List.of("VISITNUM", "VISIT") : List.of(column)) {
      Variable variable = domain.variable(name);
      if (variable != null && !variable.isWorking()) {
        links.add(new Link(field, nameOf(domain, variable), way));
      }
    }
  }

  /** A second code, like a detail of a test, is there for some records only. */
  private static boolean isUnconditional(MappingRule rule) {
    return rule.where() == null
        && !LATER_CODING.matcher(rule.codes()).matches()
        && (!rule.convert().equals("test") || rule.codes().equals("test"));
  }
}
