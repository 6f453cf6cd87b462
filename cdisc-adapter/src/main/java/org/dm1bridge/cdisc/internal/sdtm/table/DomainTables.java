package org.dm1bridge.cdisc.internal.sdtm.table;

import static org.dm1bridge.core.spi.table.TableMistakes.inCell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.TargetTables;
import org.jspecify.annotations.Nullable;

/** Every domain table of a run, and the references that RELREC shows. Immutable. */
public final class DomainTables {
  /** A reference that RELREC shows where both ends have a row. */
  public record Relation(ElementPath path, String target) {}

  static final String FOLDER = "cdisc";

  private final Map<String, Domain> byName = new LinkedHashMap<>();
  private final TargetTables tables;
  private final Map<String, List<Relation>> relations = new HashMap<>();

  /**
   * Compiles the tables.
   *
   * @param methods each derivation's name, with its words for define.xml, or "" for one that
   *     assigns
   * @throws BridgeException that names the file, line and column of a mistake
   */
  public DomainTables(Terminology terminology, LookupTables lookups, Map<String, String> methods) {
    // Derivations go through the domains in this order, and others draw on the first two.
    TargetTables.compileEach(
            FOLDER, terminology.files(), file -> new Domain(file, terminology, lookups, methods))
        .stream()
        .sorted(
            Comparator.comparing((Domain domain) -> !domain.name().equals("DM"))
                .thenComparing(domain -> !domain.name().equals("SV"))
                .thenComparing(Domain::name))
        .forEach(domain -> byName.put(domain.name(), domain));
    tables =
        new TargetTables(FOLDER, terminology, byName.values().stream().map(Domain::table).toList());
    for (TableRow row : terminology.files().rows("cdisc/lookup/relations.csv")) {
      String type = row.get("resource");
      ElementType root = inCell(row, "path", () -> ElementType.ofResource(type));
      ElementPath path =
          inCell(row, "path", () -> PathParser.path(row.get("path"), root, null, terminology));
      relations
          .computeIfAbsent(type, key -> new ArrayList<>())
          .add(new Relation(path, row.get("target")));
    }
  }

  /** DM, SV, and then the rest by name. */
  public Collection<Domain> all() {
    return byName.values();
  }

  public @Nullable Domain named(String name) {
    return byName.get(name);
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
