package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Every domain table of a run, and the rules that hold across them. Immutable. */
public final class DomainTables {
  /** A kind of resource that never becomes a row, such as a refuted diagnosis. */
  public record Exclusion(ElementCondition where, String reason) {}

  /** A reference that RELREC shows where both ends have a row. */
  public record Relation(ElementPath path, String target) {}

  private static final int MOST_MISTAKES = 20;

  private final Map<String, Domain> byName = new LinkedHashMap<>();
  private final Map<String, List<DomainRoute>> byType;
  private final Map<String, List<Exclusion>> exclusions = new HashMap<>();
  private final Map<String, List<Relation>> relations = new HashMap<>();

  /**
   * Compiles the tables.
   *
   * @param methods each derivation's name, with its words for define.xml, or "" for one that
   *     assigns
   * @throws BridgeException that names the file, line and column of a mistake
   */
  public DomainTables(Terminology terminology, LookupTables lookups, Map<String, String> methods) {
    Set<String> mistakes = new LinkedHashSet<>();
    // Derivations go through the domains in this order, and others draw on the first two.
    terminology.files().list("cdisc").stream()
        .filter(file -> file.endsWith(".csv"))
        .<Domain>mapMulti(
            (file, compiled) -> {
              try {
                compiled.accept(new Domain(file, terminology, lookups, methods));
              } catch (BridgeException e) {
                String.valueOf(e.getMessage()).lines().forEach(mistakes::add);
              }
            })
        .sorted(
            Comparator.comparing((Domain domain) -> !domain.name().equals("DM"))
                .thenComparing(domain -> !domain.name().equals("SV"))
                .thenComparing(Domain::name))
        .forEach(domain -> byName.put(domain.name(), domain));
    if (!mistakes.isEmpty()) {
      throw new BridgeException(
          mistakes.stream().limit(MOST_MISTAKES).collect(Collectors.joining("\n")));
    }
    byType =
        byName.values().stream()
            .flatMap(domain -> domain.takers().stream())
            .sorted(Comparator.comparingInt(DomainRoute::rank))
            .collect(Collectors.groupingBy(taker -> taker.slot().type()));
    for (TableRow row : terminology.files().rows("cdisc/lookup/excluded.csv")) {
      ElementCondition where =
          in(row, "where", type -> PathParser.criterion(row.get("where"), type, null, terminology));
      exclusions
          .computeIfAbsent(row.get("resource"), type -> new ArrayList<>())
          .add(new Exclusion(where, row.get("reason")));
    }
    for (TableRow row : terminology.files().rows("cdisc/lookup/relations.csv")) {
      ElementPath path =
          in(row, "path", type -> PathParser.path(row.get("path"), type, null, terminology));
      relations
          .computeIfAbsent(row.get("resource"), type -> new ArrayList<>())
          .add(new Relation(path, row.get("target")));
    }
  }

  private static <T> T in(TableRow row, String header, Function<ElementType, T> compile) {
    try {
      return compile.apply(ElementType.ofResource(row.get("resource")));
    } catch (BridgeException e) {
      throw row.mistake(header, String.valueOf(e.getMessage()));
    }
  }

  /** DM, SV, and then the rest by name. */
  public Collection<Domain> all() {
    return byName.values();
  }

  public @Nullable Domain named(String name) {
    return byName.get(name);
  }

  /** Those of any table that serve a resource type, by rank. */
  public List<DomainRoute> takers(String resourceType) {
    return byType.getOrDefault(resourceType, List.of());
  }

  /** What made a resource that was read from SDTM, or null for any other. */
  public @Nullable DomainRoute makerOf(Resource resource) {
    RowOrigin origin = RowOrigin.of(resource);
    Domain domain = origin == null ? null : byName.get(origin.table());
    return origin == null || domain == null
        ? null
        : domain.takers().stream()
            .filter(
                taker ->
                    taker.slot().name().equals(origin.slot())
                        && taker.slot().type().equals(resource.fhirType()))
            .findFirst()
            .orElse(null);
  }

  public List<Exclusion> exclusions(String resourceType) {
    return exclusions.getOrDefault(resourceType, List.of());
  }

  public List<Relation> relations(String resourceType) {
    return relations.getOrDefault(resourceType, List.of());
  }
}
