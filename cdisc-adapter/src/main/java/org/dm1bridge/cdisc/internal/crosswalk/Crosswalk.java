package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.derive.Derivations;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainRoute;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingRule;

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

  private static final Pattern COMPONENT = Pattern.compile("^component\\.where\\([^()]*\\)\\.");
  private static final Pattern PART_OF_VALUE =
      Pattern.compile(
          "(\\.ofType\\(\\w+\\))?(\\.(value|comparator|code|unit|system|text|coding\\..*))?");

  /** Constants that a whole form shares, and that tell no field from another. */
  private static final Set<String> SAYS_NOTHING = Set.of("category", "status");

  private static final Set<String> CODE_READERS =
      Set.of("term", "source-code", "source-system", "other-code", "other-system");

  private final DomainTables domains;
  private final Set<Link> links = new LinkedHashSet<>();

  /** Compiles the SDTM tables, and joins every form's table to them. */
  public static Crosswalk of(Terminology terminology) {
    LookupTables lookups = LookupTables.load(terminology, Study.NONE);
    return new Crosswalk(
        terminology,
        new DomainTables(terminology, lookups, new Derivations(lookups, null).methods()),
        lookups.tests());
  }

  /** Joins every form's table to a run's SDTM tables. */
  public Crosswalk(Terminology terminology, DomainTables domains, TestCodeTable tests) {
    this.domains = domains;
    Routes routes = new Routes(terminology, domains, tests);
    for (FormSlot slot : FormSlot.all(terminology.files())) {
      List<Routes.Route> all = routes.of(slot);
      for (Routes.Route route : all) {
        for (DomainRoute taker : route.takers()) {
          boolean always =
              !route.dependsOnDates()
                  && taker.mode() != DomainRoute.Mode.LAST
                  && all.stream().allMatch(other -> other.takers().contains(taker));
          join(slot, route.codeField(), taker, always);
        }
      }
    }
  }

  /** In the order of the forms' tables. A field may come to one variable in several ways. */
  public List<Link> links() {
    return List.copyOf(links);
  }

  public DomainTables domains() {
    return domains;
  }

  /** A variable with its dataset, which for a qualifier is the domain's supplement. */
  public static String nameOf(Domain domain, Variable variable) {
    return (variable.position() < 0 ? domain.supplement() : domain.name()) + "." + variable.name();
  }

  private void join(FormSlot slot, String codeField, DomainRoute taker, boolean always) {
    for (TableRow row : slot.rows()) {
      String field = FormSlot.fieldOf(row);
      if (row.get("path").isEmpty()) {
        if (!field.isEmpty() && taker.mode() == DomainRoute.Mode.ANSWERS) {
          add(field, taker, "--ORRES", Way.FILLS);
          add(field, taker, "--TEST", Way.IMPLIES);
        }
        continue;
      }
      if (field.isEmpty()
          ? SAYS_NOTHING.contains(row.get("path"))
          : !codeField.isEmpty() && !field.equals(codeField) && slot.givesCode(field)) {
        continue;
      }
      for (MappingRule rule : taker.slot().rules()) {
        if (!reads(rule, taker, row)) {
          continue;
        }
        if (field.isEmpty()) {
          slot.results().forEach(result -> add(result, taker, rule.column(), Way.IMPLIES));
        } else {
          add(
              field,
              taker,
              rule.column(),
              row.get("direction").equals("implied")
                  ? Way.IMPLIES
                  : always && isUnconditional(rule) ? Way.FILLS : Way.MAY_FILL);
        }
      }
    }
  }

  private void add(String field, DomainRoute taker, String column, Way way) {
    for (String name : column.equals("_VISIT") ? List.of("VISITNUM", "VISIT") : List.of(column)) {
      Variable variable = taker.domain().variable(name);
      if (variable != null && !variable.isWorking()) {
        links.add(new Link(field, nameOf(taker.domain(), variable), way));
      }
    }
  }

  /** A second code, like a detail of a test, is there for some records only. */
  private static boolean isUnconditional(MappingRule rule) {
    TableRow row = rule.row();
    return row.get("where").isEmpty()
        && !row.get("codes").matches("[2-9]\\b.*")
        && (!row.get("convert").equals("test") || row.get("codes").equals("test"));
  }

  /** Whether a domain's rule reads the element that a form's row writes. */
  private static boolean reads(MappingRule rule, DomainRoute taker, TableRow written) {
    if (rule.column().isEmpty() || rule.path() == null || rule.direction() == Direction.TO_FHIR) {
      return false;
    }
    String reader = rule.row().get("convert");
    String read = plain(rule.row().get("path"));
    String path = plain(written.get("path"));
    if (taker.mode() == DomainRoute.Mode.WITH) {
      path = COMPONENT.matcher(path).replaceFirst("%each.");
    }
    if (path.equals("$this")) {
      return read.equals("value") || read.equals("value.ofType(Quantity)");
    }
    boolean within =
        path.startsWith(read) && PART_OF_VALUE.matcher(path.substring(read.length())).matches();
    if (isUnit(written) || reader.equals("cdisc-unit")) {
      return within && isUnit(written) && reader.equals("cdisc-unit");
    }
    String writer = written.get("convert");
    if ((reader.equals("term") && writer.equals("term"))
        || (reader.equals("listed-choice") && writer.equals("code"))) {
      return within && rule.row().get("codes").equals(written.get("codes"));
    }
    boolean words = path.endsWith(".text") || path.endsWith(".display") || writer.equals("label");
    return within
        ? !(words && CODE_READERS.contains(reader))
        : read.equals(path + ".coding.display");
  }

  private static String plain(String path) {
    return path.replace(".first()", "");
  }

  static boolean isUnit(TableRow row) {
    String path = row.get("path");
    return row.get("convert").equals("unit")
        || path.endsWith("ofType(Quantity).code")
        || path.endsWith("ofType(Quantity).unit")
        || path.endsWith("ofType(Quantity).system");
  }
}
