package org.dm1bridge.cdisc.internal.crosswalk;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.SdtmMode;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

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

  /**
   * One way from a field, through one resource of its form, to a column of a domain.
   *
   * @param variable "" if the column only serves a derivation
   * @param path of the rule that reads the column
   * @param way null if the column reads only what stands beside the field's value
   * @param constant whether the table gives the element, and not the field
   * @param code of the resource or component, if the table fixes it
   */
  record Trail(
      String field,
      FormResource resource,
      Domain domain,
      String variable,
      String path,
      @Nullable Way way,
      boolean constant,
      boolean inComponent,
      @Nullable CodeableConcept code) {}

  private static final Pattern LATER_CODING = Pattern.compile("[2-9]\\b.*");

  private final Terminology terminology;
  private final Tabulator tabulator;
  private final FieldTracer.Conversion conversion;
  private final DomainTables domains;
  private final ListMultimap<String, Trail> trails = ArrayListMultimap.create();
  private final ListMultimap<String, MappingRule> rules = ArrayListMultimap.create();
  private final Map<Route, List<RulePath>> readers = new HashMap<>();
  private final Map<Route, String> lists = new HashMap<>();
  private final Set<Link> links = new LinkedHashSet<>();

  /** Compiles the SDTM tables, and joins every form's table to them. */
  public static Crosswalk of(Terminology terminology) {
    HubRecord none = new HubRecord();
    return new Crosswalk(
        terminology,
        new Tabulator(none, null, terminology, Study.NONE),
        new FieldTracer.Conversion(none, new FilledCells(none), (domain, code) -> code));
  }

  /** Joins every form's table to a run's SDTM tables. */
  public Crosswalk(
      Terminology terminology, Tabulator tabulator, FieldTracer.Conversion conversion) {
    this.terminology = terminology;
    this.conversion = conversion;
    this.tabulator = tabulator;
    domains = tabulator.domains();
    ExampleRouter router = new ExampleRouter(terminology, tabulator);
    for (FormResource resource : FormResource.all(terminology)) {
      rules.putAll(resource.form(), resource.rules());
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

  /** Where the run took each field of the study's own forms. */
  public FieldTracer tracer(Run run) {
    return new FieldTracer(this, tabulator, conversion, run);
  }

  /** The ways from the fields of one form's table. */
  List<Trail> trails(String table) {
    return trails.get(table);
  }

  /** The rules by which a form's table writes. */
  List<MappingRule> rules(String table) {
    return rules.get(table);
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
    RulePath written = own.withinEach(lists.computeIfAbsent(route, Crosswalk::listOf));
    boolean first = true;
    for (RulePath reader : readersOf(route)) {
      if (!reader.reads(written)) {
        if (!field.isEmpty() && reader.touches(written)) {
          addTrail(resource, rule, route, reader.rule(), null, false);
        }
        continue;
      }
      String column = reader.rule().column();
      boolean implied = field.isEmpty() || rule.direction() == Direction.IMPLIED;
      // A later reader with a condition takes what the first one could not.
      boolean applies =
          reader.rule().where() == null || (first && reader.rule().appliesAsARule(resource.type()));
      first = false;
      Way way =
          implied
              ? Way.IMPLIES
              : always && applies && isAlwaysThere(reader.rule()) ? Way.FILLS : Way.MAY_FILL;
      for (String source : field.isEmpty() ? resource.results() : List.of(field)) {
        add(source, route, column, way);
      }
      boolean panel = route.mode() == RouteMode.Standard.WITH;
      for (MappingRule source :
          field.isEmpty() ? resource.resultsBeside(own, panel) : List.of(rule)) {
        addTrail(resource, source, route, reader.rule(), way, field.isEmpty());
      }
    }
  }

  private void addTrail(
      FormResource resource,
      MappingRule source,
      Route route,
      MappingRule reader,
      @Nullable Way way,
      boolean constant) {
    String[] component = RulePath.of(source).componentCode().split("#", 2);
    boolean inComponent = component.length == 2 && route.mode() == RouteMode.Standard.WITH;
    Domain domain = domains.of(route);
    CodeableConcept code = resource.constantCode();
    List<MappingRule> topics =
        route.slot().rules().stream()
            .filter(rule -> rule.column().equals(domain.topic()))
            // A test under a condition is for other systems' resources.
            .filter(rule -> rule.path() != null || rule.where() == null)
            .toList();
    if (topics.size() == 1 && topics.get(0).path() == null) {
      code = new CodeableConcept(new Coding(TestCodeTable.SYSTEM, topics.get(0).value(), null));
    } else if (inComponent) {
      String system =
          Objects.requireNonNullElse(terminology.systems().url(component[0]), component[0]);
      code = new CodeableConcept(new Coding(system, component[1], null));
    }
    Variable variable =
        domain.variable(reader.column().equals("_VISIT") ? "VISITNUM" : reader.column());
    String name = variable == null || variable.isWorking() ? "" : variable.name();
    trails.put(
        resource.form(),
        new Trail(
            source.column(),
            resource,
            domain,
            name,
            String.valueOf(reader.path()),
            way,
            constant,
            inComponent,
            code));
  }

  /** The list for each of whose items a route has a row, or "". */
  private static String listOf(Route route) {
    return route.table().mapping().rows().stream()
        .filter(row -> row.get("convert").equals("each"))
        .filter(row -> MappingTable.words(row.get("resource")).contains(route.slot().name()))
        .map(row -> StringUtils.substringBefore(row.get("path"), '.'))
        .findFirst()
        .orElse("");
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
  private static boolean isAlwaysThere(MappingRule rule) {
    return !LATER_CODING.matcher(rule.codes()).matches()
        && (!rule.convert().equals("test") || rule.codes().equals("test"));
  }
}
