package org.dm1bridge.cdisc.internal.protocol.usdm.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * A USDM object, or a plain value within one. It remembers where it came from: a place in a file,
 * or an element of the hub. An attribute that is absent gives an {@linkplain #isEmpty empty} node,
 * so that chains need no checks.
 */
public final class UsdmNode {
  private String type;
  private String value = "";
  private final Map<String, List<UsdmNode>> attributes = new LinkedHashMap<>();

  /** The JSON path, or "" for a node that was not read from a file. */
  public String path = "";

  /** The ledger's values that this node stands for. */
  public final List<SourceValue> sources = new ArrayList<>(1);

  private @Nullable Resource home;
  private @Nullable Base origin;

  /** An object of a USDM class, without attributes. */
  public UsdmNode(String type) {
    this.type = type;
  }

  /** A plain value, or an empty node for "". */
  public static UsdmNode of(String value) {
    UsdmNode node = new UsdmNode(value.isEmpty() ? "" : "string");
    node.value = value;
    return node;
  }

  /** What an absent attribute gives. */
  public static UsdmNode none() {
    return of("");
  }

  public static UsdmNode code(String system, String code, String decode) {
    return new UsdmNode("Code")
        .set("code", of(code))
        .set("codeSystem", of(system))
        .set("decode", of(decode));
  }

  /** A code of CDISC's, and so of the NCI Thesaurus. */
  public static UsdmNode cdisc(String code, String decode) {
    return code(UsdmCodes.CDISC, code, decode);
  }

  public String type() {
    return type;
  }

  public boolean isEmpty() {
    return type.isEmpty();
  }

  /** A plain value as USDM spells it, which may be XHTML; "" for an object. */
  public String value() {
    return value;
  }

  /** A number's value without the zeros that JSON writers add, as in 50.0; "" for an empty node. */
  public String number() {
    return value.isEmpty() ? "" : new BigDecimal(value).stripTrailingZeros().toPlainString();
  }

  public void rewrite(String text) {
    value = text;
    type = text.isEmpty() ? "" : "string";
  }

  public List<UsdmNode> all(String attribute) {
    return attributes.getOrDefault(attribute, List.of());
  }

  public UsdmNode one(String attribute) {
    return has(attribute) ? all(attribute).get(0) : of("");
  }

  public boolean has(String attribute) {
    return attributes.containsKey(attribute);
  }

  /** The value of an attribute, or "". */
  public String get(String attribute) {
    return one(attribute).value;
  }

  public String id() {
    return get("id");
  }

  /** The first of these attributes that the object has. */
  public UsdmNode first(String... names) {
    return Stream.of(names).filter(this::has).map(this::one).findFirst().orElse(of(""));
  }

  /** The Code that this is, or that it wraps. */
  public UsdmNode standard() {
    return has("standardCode") ? one("standardCode") : this;
  }

  /** The code of a coded attribute, or "". */
  public String codeOf(String attribute) {
    return one(attribute).standard().get("code");
  }

  /**
   * What a reader would call this: a value without its markup, a code's decode, or an object's
   * text, label or name.
   */
  public String text() {
    UsdmNode shown =
        attributes.isEmpty() ? this : standard().first("decode", "text", "label", "name", "code");
    return Xhtml.plain(shown.value);
  }

  public Set<String> names() {
    return attributes.keySet();
  }

  public UsdmNode add(String attribute, UsdmNode child) {
    if (!child.isEmpty()) {
      attributes.computeIfAbsent(attribute, name -> new ArrayList<>(1)).add(child);
    }
    return this;
  }

  public UsdmNode set(String attribute, UsdmNode child) {
    return set(attribute, List.of(child));
  }

  public UsdmNode set(String attribute, List<UsdmNode> children) {
    attributes.remove(attribute);
    children.forEach(child -> add(attribute, child));
    return this;
  }

  /** Removes an attribute, and gives what it held. */
  public List<UsdmNode> takeAll(String attribute) {
    List<UsdmNode> taken = attributes.remove(attribute);
    return taken == null ? List.of() : taken;
  }

  public UsdmNode take(String attribute) {
    return takeAll(attribute).stream().findFirst().orElse(of(""));
  }

  /** Removes the values of an attribute that pass a test, and gives them. */
  public List<UsdmNode> takeIf(String attribute, Predicate<UsdmNode> test) {
    Map<Boolean, List<UsdmNode>> split =
        all(attribute).stream().collect(Collectors.partitioningBy(test));
    set(attribute, split.getOrDefault(false, List.of()));
    return split.getOrDefault(true, List.of());
  }

  /** Removes the first value of an attribute that passes a test, and gives it. */
  public UsdmNode takeFirst(String attribute, Predicate<UsdmNode> test) {
    UsdmNode found = all(attribute).stream().filter(test).findFirst().orElse(of(""));
    takeIf(attribute, found::equals);
    return found;
  }

  /** Stands for the source values of a node whose meaning this one now carries. */
  public UsdmNode absorb(UsdmNode other) {
    other.walk(within -> sources.addAll(within.sources));
    return this;
  }

  /**
   * Visits this node and each within it. A visitor may change the attributes of the node that it is
   * given.
   */
  public void walk(Consumer<UsdmNode> visitor) {
    visitor.accept(this);
    for (List<UsdmNode> children : attributes.values()) {
      children.forEach(child -> child.walk(visitor));
    }
  }

  /** Every object within this one, by id. */
  public Map<String, UsdmNode> index() {
    Map<String, UsdmNode> index = new HashMap<>();
    walk(
        node -> {
          if (node.has("id")) {
            index.putIfAbsent(node.id(), node);
          }
        });
    return index;
  }

  public UsdmNode from(Resource resource, Base element) {
    home = resource;
    origin = element;
    return this;
  }

  /** Gives each element of the hub that a value within this node was read from. */
  public void origins(BiConsumer<Resource, Base> visitor) {
    walk(
        node -> {
          if (node.home != null && node.origin != null) {
            visitor.accept(node.home, node.origin);
          }
        });
  }

  /**
   * Objects in the order of their previousId and nextId. What no chain reaches keeps its place at
   * the end.
   */
  public static List<UsdmNode> chained(List<UsdmNode> nodes) {
    Map<String, UsdmNode> byId = new HashMap<>();
    nodes.forEach(node -> byId.put(node.id(), node));
    byId.remove("");
    Map<UsdmNode, UsdmNode> next = new HashMap<>();
    for (UsdmNode node : nodes) {
      if (byId.containsKey(node.get("previousId"))) {
        next.putIfAbsent(byId.get(node.get("previousId")), node);
      }
      if (byId.containsKey(node.get("nextId"))) {
        next.put(node, byId.get(node.get("nextId")));
      }
    }
    Set<UsdmNode> followers = new HashSet<>(next.values());
    Set<UsdmNode> ordered = new LinkedHashSet<>();
    for (UsdmNode start : nodes) {
      UsdmNode node = followers.contains(start) ? null : start;
      while (node != null && ordered.add(node)) {
        node = next.get(node);
      }
    }
    ordered.addAll(nodes);
    return List.copyOf(ordered);
  }
}
