package org.dm1bridge.cdisc.internal.sdtm.table;

import static org.dm1bridge.core.spi.table.TableMistakes.inCell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.TableLoader;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.TargetTable;
import org.dm1bridge.core.tabular.route.TargetTables;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Every domain table of a run, and the references that RELREC shows. A domain without a table of
 * its own gets that of its class when it is first met, and takes only the resources that were made
 * from its rows. Thread-safe.
 */
public final class DomainTables {
  /**
   * A reference that RELREC shows where both ends have a row.
   *
   * @param domain the only one whose rows it is shown for, or ""
   */
  public record Relation(ElementPath path, String target, String domain) {
    public boolean holdsIn(String name) {
      return domain.isEmpty() || domain.equals(name);
    }
  }

  /** The domains with a table of their own, which all steps of a run share. */
  private record Compiled(List<Domain> domains) {}

  static final String FOLDER = "cdisc";

  /** Names the class of a sponsor's domain among the variables that its row's resource carries. */
  public static final String CLASS = "_CLASS";

  /** Derivations go through the domains in this order, and others draw on the first two. */
  private static final Comparator<Domain> ORDER =
      Comparator.comparing((Domain domain) -> !domain.name().equals("DM"))
          .thenComparing(domain -> !domain.name().equals("SV"))
          .thenComparing(Domain::name);

  private final Map<String, Domain> withTable = new HashMap<>();
  private final Map<String, Domain> byName = new ConcurrentHashMap<>();
  private final Set<String> unknown = ConcurrentHashMap.newKeySet();
  private final Map<String, List<Relation>> relations = new HashMap<>();
  private final BiFunction<Dataset, List<TableRow>, Domain> compiler;
  private final Memoizer<String, List<Route>> classRoutes = new Memoizer<>(this::findClassRoutes);
  private final DomainClasses classes;
  private final TargetTables tables;
  private final CodeList reportDomains;
  private final CodeList deviceActions;
  private volatile List<Domain> all;

  /**
   * Compiles the tables that take resources from any source.
   *
   * @param methods each derivation's name, with its words for define.xml, or "" for one that
   *     assigns
   * @param widen adds the variables that the study's own dataset had beyond the standard's
   * @throws BridgeException that names the file, line and column of a mistake
   */
  public DomainTables(
      Terminology terminology,
      LookupTables lookups,
      Map<String, String> methods,
      UnaryOperator<Dataset> widen) {
    classes = new DomainClasses(terminology.files());
    reportDomains = terminology.list("report-domains");
    deviceActions = terminology.list("device-actions");
    List<TableRow> lastResort = classes.lastResort();
    compiler =
        (template, rows) ->
            new Domain(
                widen.apply(template),
                Stream.concat(rows.stream(), lastResort.stream()).toList(),
                terminology,
                lookups,
                methods);
    all =
        terminology
            .compiled(
                Compiled.class,
                List.of(lookups.tests(), lookups.units(), methods, widen),
                () ->
                    new Compiled(
                        TargetTables.compileEach(
                                FOLDER,
                                terminology.files(),
                                file -> compile(file, terminology.files(), compiler))
                            .stream()
                            .sorted(ORDER)
                            .toList()))
            .domains();
    all.forEach(domain -> withTable.put(domain.name(), domain));
    byName.putAll(withTable);
    tables =
        new TargetTables(
            FOLDER, terminology, all.stream().map(Domain::table).toList(), this::tableOf);
    for (TableRow row : terminology.files().rows("cdisc/lookup/relations.csv")) {
      String type = row.get("resource");
      ElementType root = inCell(row, "path", () -> ElementType.ofResource(type));
      ElementPath path =
          inCell(row, "path", () -> PathParser.path(row.get("path"), root, null, terminology));
      relations
          .computeIfAbsent(type, key -> new ArrayList<>())
          .add(new Relation(path, row.get("target"), row.get("domain")));
    }
  }

  private static Domain compile(
      String file, MappingFiles files, BiFunction<Dataset, List<TableRow>, Domain> compiler) {
    String name = MappingTable.nameOf(file).toUpperCase(Locale.ROOT);
    String prefix = name.length() == 4 ? name.substring(2) : name;
    List<TableRow> rows = new TableLoader(files, FOLDER, Domain.withPrefix(prefix)).rows(file);
    return compiler.apply(Domain.template(name, file, rows), rows);
  }

  /**
   * Those with a table of their own, and the others that have been met: DM, SV, and then the rest
   * by name.
   */
  public Collection<Domain> all() {
    return all;
  }

  /** Whether a domain has a table of its own, which takes resources from any source. */
  public boolean hasOwnTable(String name) {
    return withTable.containsKey(name);
  }

  /**
   * A domain of SDTMIG, of devices or of a study's own table, or a sponsor's that has been met;
   * else null.
   */
  public @Nullable Domain named(String name) {
    Domain known = byName.get(name);
    return known != null || unknown.contains(name) ? known : instantiate(name, "");
  }

  /** The domain of a dataset of the input, or null if it is none. */
  public @Nullable Domain of(Dataset dataset) {
    Domain known = byName.get(dataset.domain());
    if (known != null) {
      return known;
    }
    String stated = dataset.observationClass();
    String shown =
        DomainClasses.GENERAL.stream()
            .filter(stated::equalsIgnoreCase)
            .findFirst()
            .orElseGet(dataset::classByVariables);
    boolean tabulation = dataset.has("DOMAIN") && dataset.has("--SEQ");
    return instantiate(
        dataset.domain(), shown.isEmpty() && tabulation ? DomainClasses.NO_CLASS : shown);
  }

  /** The domain of this name that a resource was made from, or null. */
  public @Nullable Domain of(String name, Resource resource) {
    Domain known = byName.get(name);
    if (known != null || name.isEmpty() || !Character.isUpperCase(name.charAt(0))) {
      return known;
    }
    for (Extension variable : Elements.extensions(resource)) {
      if (CLASS.equals(Fhir.text(variable, "name"))) {
        return instantiate(name, Objects.requireNonNullElse(Fhir.text(variable, "value"), ""));
      }
    }
    return named(name);
  }

  private @Nullable TargetTable tableOf(String name, Resource resource) {
    Domain domain = of(name, resource);
    return domain == null ? null : domain.table();
  }

  private synchronized @Nullable Domain instantiate(String name, String observationClass) {
    Dataset template = byName.containsKey(name) ? null : classes.template(name, observationClass);
    if (template != null) {
      Domain domain = compiler.apply(template, classes.rows(template));
      // Whoever can find it by its name must find it among all too.
      all = Stream.concat(all.stream(), Stream.of(domain)).sorted(ORDER).toList();
      byName.put(name, domain);
    } else {
      unknown.add(name);
    }
    return byName.get(name);
  }

  /**
   * The routes of class tables that take a type of resource from any source, as DX takes a Device.
   */
  public List<Route> classRoutes(String resourceType) {
    return classRoutes.get(resourceType);
  }

  private List<Route> findClassRoutes(String resourceType) {
    return classes.taking(resourceType).stream()
        .map(this::named)
        .filter(Objects::nonNull)
        .flatMap(domain -> domain.table().routes().stream())
        .filter(route -> route.slot().type().equals(resourceType))
        .toList();
  }

  /** The domain of a report's conclusions, by its code or category. */
  public CodeList reportDomains() {
    return reportDomains;
  }

  /** The actions of a procedure that put a device in or take it out. */
  public CodeList deviceActions() {
    return deviceActions;
  }

  /** The domain that a route leads to. */
  public Domain of(Route route) {
    return Objects.requireNonNull(byName.get(route.table().name()));
  }

  /** The same tables as the engine routes to them. */
  public TargetTables tables() {
    return tables;
  }

  public List<Relation> relations(String resourceType) {
    return relations.getOrDefault(resourceType, List.of());
  }
}
