package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the paths of trial-summary.csv, such as {@code design.objectives[level=C85826].text}. A
 * step is a USDM attribute, and an id leads on to its object. A filter keeps the objects that have
 * an attribute, or that have one of the listed values or codes in it.
 */
final class UsdmPathSelector {
  private static final Pattern STEP =
      Pattern.compile("\\G([$\\w]++)(?:\\[([\\w.]++)(?:=([^\\]]++))?])?(?:\\.|$)");
  private final UsdmNode version;
  private final Map<String, UsdmNode> index;
  private final Map<String, List<String>> groups = new HashMap<>();
  private final Set<String> attributes =
      new HashSet<>(Set.of("$this", "version", "design", "populations", "instanceType"));

  UsdmPathSelector(UsdmNode study, MappingFiles files) {
    version = study.one("versions");
    index = study.indexById();
    for (TableRow row : files.rows("protocol/groups.csv")) {
      groups.putIfAbsent("%" + row.get("group"), List.of(row.get("members").split(" ", -1)));
    }
    files
        .builtInRows("protocol/usdm-model.csv")
        .forEach(row -> attributes.add(row.get("attribute")));
  }

  /** Refuses a cell that is no path. */
  void check(TableRow row, String header) {
    Matcher step = STEP.matcher(row.get(header));
    int end = 0;
    while (step.find()) {
      end = step.end();
      for (String name :
          (step.group(1) + (step.group(2) == null ? "" : "." + step.group(2))).split("\\.", -1)) {
        if (!attributes.contains(name)) {
          throw row.mistake(
              header,
              "USDM has no attribute \"" + name + "\"." + Names.didYouMean(name, attributes));
        }
      }
    }
    if (end < row.get(header).length()) {
      throw row.mistake(header, "write a path such as design.objectives[level=C85826].text.");
    }
  }

  /**
   * What a path reaches from a node. From an empty node, the path starts with {@code version},
   * {@code design} or {@code populations}.
   */
  List<UsdmNode> select(UsdmNode from, String path) {
    List<UsdmNode> found = List.of(from);
    for (Matcher step = STEP.matcher(path); step.find(); ) {
      String name = step.group(1);
      String filter = step.group(2);
      String values = step.group(3);
      found =
          found.stream()
              .flatMap(node -> children(node, name).stream())
              .filter(node -> !node.isEmpty() && (filter == null || passes(node, filter, values)))
              .toList();
    }
    return found;
  }

  private List<UsdmNode> children(UsdmNode node, String name) {
    UsdmNode design = version.one("studyDesigns");
    if (node.isEmpty()) {
      UsdmNode population = design.one("population");
      return switch (name) {
        case "version" -> List.of(version);
        case "design" -> List.of(design);
        case "populations" ->
            Stream.concat(Stream.of(population), population.stream("cohorts")).toList();
        default -> List.of();
      };
    }
    if (name.equals("$this")) {
      return List.of(node);
    }
    if (name.equals("roles") && node.type().equals("Organization")) {
      return version.stream("roles")
          .filter(role -> role.values("organizationIds").contains(node.id()))
          .toList();
    }
    return name.endsWith("Id") || name.endsWith("Ids")
        ? node.stream(name).map(id -> index.getOrDefault(id.value(), UsdmNode.none())).toList()
        : node.all(name);
  }

  private boolean passes(UsdmNode node, String path, @Nullable String values) {
    if (values == null) {
      return !select(node, path).isEmpty();
    }
    List<String> wanted = groups.getOrDefault(values, List.of(values.split("\\|", -1)));
    return path.equals("instanceType")
        ? wanted.contains(node.type())
        : select(node, path).stream()
            .map(found -> found.value().isEmpty() ? found.standard().get("code") : found.value())
            .anyMatch(wanted::contains);
  }
}
