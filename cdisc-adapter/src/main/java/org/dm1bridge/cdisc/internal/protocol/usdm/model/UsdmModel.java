package org.dm1bridge.cdisc.internal.protocol.usdm.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** The classes of USDM 4 and their attributes, with those that only the M11 outline has. */
public final class UsdmModel {
  /**
   * An attribute of a class.
   *
   * @param types a plain type in lower case, or the classes that it may hold
   * @param refersTo for an id, the classes that it may name, or {@code any}
   * @param standard false for an attribute that only the M11 outline has
   */
  public record Attribute(
      String name,
      List<String> types,
      boolean required,
      boolean repeats,
      List<String> refersTo,
      boolean standard) {
    public String type() {
      return types.get(0);
    }

    public boolean isPlain() {
      return Character.isLowerCase(type().charAt(0));
    }

    boolean isCoded() {
      return type().equals("Code") || type().equals("AliasCode");
    }

    /** Whether it holds objects other than codes. */
    public boolean isObject() {
      return !isPlain() && !isCoded();
    }
  }

  /** The mapping table. A row with a type also declares an attribute of the M11 outline. */
  public static final String MAPPING_FILE = "protocol/usdm.csv";

  private static final Attribute ID =
      new Attribute("id", List.of("string"), false, false, List.of(), false);
  private final Map<String, Map<String, Attribute>> classes = new LinkedHashMap<>();

  public UsdmModel(MappingFiles files) {
    for (TableRow row : files.builtInRows("protocol/usdm-model.csv")) {
      String cardinality = row.get("cardinality");
      List<String> types = words(row.get("type"));
      List<String> refersTo = words(row.get("refers_to"));
      boolean required = cardinality.startsWith("1");
      boolean repeats = cardinality.endsWith("*");
      declare(
          row.get("class"),
          new Attribute(row.get("attribute"), types, required, repeats, refersTo, true));
    }
    for (TableRow row : files.builtInRows(MAPPING_FILE)) {
      String type = row.get("type");
      if (!type.isEmpty()) {
        List<String> types = List.of(type.replace("*", ""));
        Attribute attribute =
            new Attribute(row.get("attribute"), types, false, type.endsWith("*"), List.of(), false);
        String cell = row.get("class");
        (cell.startsWith("*") ? matching(cell) : List.of(cell))
            .forEach(owner -> declare(owner, attribute));
      }
    }
  }

  private static List<String> words(String cell) {
    return cell.isEmpty() ? List.of() : List.of(cell.split(" ", -1));
  }

  private void declare(String owner, Attribute attribute) {
    classes.computeIfAbsent(owner, name -> new LinkedHashMap<>()).put(attribute.name(), attribute);
  }

  public Set<String> names() {
    return classes.keySet();
  }

  /** The classes that a table's cell names. A leading star is a wildcard. */
  public List<String> matching(String cell) {
    return classes.keySet().stream()
        .filter(name -> cell.startsWith("*") ? name.endsWith(cell.substring(1)) : name.equals(cell))
        .toList();
  }

  public Map<String, Attribute> of(String type) {
    return classes.getOrDefault(type, Map.of());
  }

  /** An attribute of a class, its id included, or null. */
  public @Nullable Attribute attribute(String type, String name) {
    return name.equals("id") ? ID : of(type).get(name);
  }
}
