package org.dm1bridge.cdisc.internal.protocol.usdm;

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
import org.dm1bridge.core.internal.hub.SourceValue;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * A USDM object, or a plain value within one. It remembers where it came from: a place in a file,
 * or an element of the hub. An attribute that is absent gives an {@linkplain #isEmpty empty} node,
 * so that chains need no checks.
 */
public final class Node {
  private String type;
  private String value = "";
  private final Map<String, List<Node>> attributes = new LinkedHashMap<>();

  /** The JSON path, or "" for a node that was not read from a file. */
  String path = "";

  /** The ledger's values that this node stands for. */
  final List<SourceValue> sources = new ArrayList<>(1);

  private @Nullable Resource home;
  private @Nullable Base origin;

  /** An object of a USDM class, without attributes. */
  Node(String type) {
    this.type = type;
  }

  /** A plain value, or an empty node for "". */
  static Node of(String value) {
    Node node = new Node(value.isEmpty() ? "" : "string");
    node.value = value;
    return node;
  }

  /** What an absent attribute gives. */
  public static Node none() {
    return of("");
  }

  static Node code(String system, String code, String decode) {
    return new Node("Code")
        .set("code", of(code))
        .set("codeSystem", of(system))
        .set("decode", of(decode));
  }

  /** A code of CDISC's, and so of the NCI Thesaurus. */
  static Node cdisc(String code, String decode) {
    return code(Codes.CDISC, code, decode);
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

  void rewrite(String text) {
    value = text;
    type = text.isEmpty() ? "" : "string";
  }

  public List<Node> all(String attribute) {
    return attributes.getOrDefault(attribute, List.of());
  }

  public Node one(String attribute) {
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
  public Node first(String... names) {
    return Stream.of(names).filter(this::has).map(this::one).findFirst().orElse(of(""));
  }

  /** The Code that this is, or that it wraps. */
  public Node standard() {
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
    Node shown =
        attributes.isEmpty() ? this : standard().first("decode", "text", "label", "name", "code");
    return Xhtml.plain(shown.value);
  }

  Set<String> names() {
    return attributes.keySet();
  }

  Node add(String attribute, Node child) {
    if (!child.isEmpty()) {
      attributes.computeIfAbsent(attribute, name -> new ArrayList<>(1)).add(child);
    }
    return this;
  }

  Node set(String attribute, Node child) {
    return set(attribute, List.of(child));
  }

  Node set(String attribute, List<Node> children) {
    attributes.remove(attribute);
    children.forEach(child -> add(attribute, child));
    return this;
  }

  /** Removes an attribute, and gives what it held. */
  List<Node> takeAll(String attribute) {
    List<Node> taken = attributes.remove(attribute);
    return taken == null ? List.of() : taken;
  }

  Node take(String attribute) {
    return takeAll(attribute).stream().findFirst().orElse(of(""));
  }

  /** Removes the values of an attribute that pass a test, and gives them. */
  List<Node> takeIf(String attribute, Predicate<Node> test) {
    Map<Boolean, List<Node>> split =
        all(attribute).stream().collect(Collectors.partitioningBy(test));
    set(attribute, split.getOrDefault(false, List.of()));
    return split.getOrDefault(true, List.of());
  }

  /** Removes the first value of an attribute that passes a test, and gives it. */
  Node takeFirst(String attribute, Predicate<Node> test) {
    Node found = all(attribute).stream().filter(test).findFirst().orElse(of(""));
    takeIf(attribute, found::equals);
    return found;
  }

  /** Stands for the source values of a node whose meaning this one now carries. */
  Node absorb(Node other) {
    other.walk(within -> sources.addAll(within.sources));
    return this;
  }

  /**
   * Visits this node and each within it. A visitor may change the attributes of the node that it is
   * given.
   */
  void walk(Consumer<Node> visitor) {
    visitor.accept(this);
    for (List<Node> children : attributes.values()) {
      children.forEach(child -> child.walk(visitor));
    }
  }

  /** Every object within this one, by id. */
  public Map<String, Node> index() {
    Map<String, Node> index = new HashMap<>();
    walk(
        node -> {
          if (node.has("id")) {
            index.putIfAbsent(node.id(), node);
          }
        });
    return index;
  }

  Node from(Resource resource, Base element) {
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
  public static List<Node> chained(List<Node> nodes) {
    Map<String, Node> byId = new HashMap<>();
    nodes.forEach(node -> byId.put(node.id(), node));
    byId.remove("");
    Map<Node, Node> next = new HashMap<>();
    for (Node node : nodes) {
      if (byId.containsKey(node.get("previousId"))) {
        next.putIfAbsent(byId.get(node.get("previousId")), node);
      }
      if (byId.containsKey(node.get("nextId"))) {
        next.put(node, byId.get(node.get("nextId")));
      }
    }
    Set<Node> followers = new HashSet<>(next.values());
    Set<Node> ordered = new LinkedHashSet<>();
    for (Node start : nodes) {
      Node node = followers.contains(start) ? null : start;
      while (node != null && ordered.add(node)) {
        node = next.get(node);
      }
    }
    ordered.addAll(nodes);
    return List.copyOf(ordered);
  }
}
