package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The paths of trial-summary.csv: USDM attributes with dots between, as in {@code
 * design.objectives[level=C85826].text}. An id leads on to its object, and a filter keeps what has
 * an attribute, or has one of some values or codes there.
 */
final class UsdmPathSelector {
  private static final Pattern STEP =
      Pattern.compile("\\G([$\\w]++)(?:\\[([\\w.]++)(?:=([^\\]]++))?])?(?:\\.|$)");
  private final UsdmNode version;
  private final Map<String, UsdmNode> index;
  private final Map<String, List<String>> groups = new HashMap<>();
  private final Set<String> attributes;

  UsdmPathSelector(UsdmNode study, MappingFiles files) {
    version = study.one("versions");
    index = study.index();
    files
        .rows("protocol/groups.csv")
        .forEach(
            row ->
                groups.putIfAbsent(
                    "%" + row.get("group"), List.of(row.get("members").split(" ", -1))));
    attributes =
        Stream.concat(
                files.builtInRows("protocol/usdm-model.csv").stream()
                    .map(row -> row.get("attribute")),
                Stream.of("$this", "version", "design", "populations", "instanceType"))
            .collect(Collectors.toSet());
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
   * What a path reaches from a node; from an empty one, it starts with {@code version}, {@code
   * design} or {@code populations}.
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
      return switch (name) {
        case "version" -> List.of(version);
        case "design" -> List.of(design);
        case "populations" ->
            Stream.concat(
                    Stream.of(design.one("population")),
                    design.one("population").all("cohorts").stream())
                .toList();
        default -> List.of();
      };
    }
    if (name.equals("$this")) {
      return List.of(node);
    }
    if (name.equals("roles") && node.type().equals("Organization")) {
      return version.all("roles").stream()
          .filter(
              role ->
                  role.all("organizationIds").stream().anyMatch(id -> id.value().equals(node.id())))
          .toList();
    }
    return name.endsWith("Id") || name.endsWith("Ids")
        ? node.all(name).stream()
            .map(id -> index.getOrDefault(id.value(), UsdmNode.none()))
            .toList()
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
            .anyMatch(
                found ->
                    wanted.contains(
                        found.value().isEmpty() ? found.standard().get("code") : found.value()));
  }
}
