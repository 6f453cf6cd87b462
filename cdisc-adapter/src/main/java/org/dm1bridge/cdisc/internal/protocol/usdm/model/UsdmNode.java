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
 * A USDM object, or a plain value within one. It remembers its origin: a place in a file, or a FHIR
 * element. An absent attribute gives an {@linkplain #isEmpty empty} node, so that chained calls
 * need no null checks.
 */
public final class UsdmNode {
  private String type;
  private String value = "";
  private final Map<String, List<UsdmNode>> attributes = new LinkedHashMap<>();

  private String path = "";

  private final List<SourceValue> sources = new ArrayList<>(1);

  private @Nullable Resource originResource;
  private @Nullable Base originElement;

  /** An object of a USDM class, without attributes. */
  public UsdmNode(String type) {
    this.type = type;
  }

  /** A plain value, or an empty node for "". */
  public static UsdmNode of(String value) {
    return new UsdmNode("").setValue(value);
  }

  /** The empty node, which stands for an absent attribute. */
  public static UsdmNode none() {
    return of("");
  }

  public static UsdmNode code(String system, String code, String decode) {
    return new UsdmNode("Code").set("code", code).set("codeSystem", system).set("decode", decode);
  }

  /** A Code in CDISC's terminology, given its NCI C-code. */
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

  public UsdmNode setValue(String text) {
    value = text;
    type = text.isEmpty() ? "" : "string";
    return this;
  }

  public List<UsdmNode> all(String attribute) {
    return attributes.getOrDefault(attribute, List.of());
  }

  public Stream<UsdmNode> stream(String attribute) {
    return all(attribute).stream();
  }

  /** The plain values of an attribute, such as a list of ids. */
  public List<String> values(String attribute) {
    return stream(attribute).map(UsdmNode::value).toList();
  }

  /** The first value of an attribute that passes a test. */
  public UsdmNode find(String attribute, Predicate<UsdmNode> test) {
    return stream(attribute).filter(test).findFirst().orElse(none());
  }

  /** The first or only value of an attribute. */
  public UsdmNode one(String attribute) {
    return has(attribute) ? all(attribute).get(0) : none();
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
  public UsdmNode firstOf(String... names) {
    return Stream.of(names).filter(this::has).map(this::one).findFirst().orElse(none());
  }

  /** The standard code of an AliasCode; any other node gives itself. */
  public UsdmNode standard() {
    return has("standardCode") ? one("standardCode") : this;
  }

  /** The code of a coded attribute, or "". */
  public String codeOf(String attribute) {
    return one(attribute).standard().get("code");
  }

  /** The display text: a value without markup, a decode, or an object's text, label or name. */
  public String text() {
    UsdmNode shown =
        attributes.isEmpty() ? this : standard().firstOf("decode", "text", "label", "name", "code");
    return Xhtml.plain(shown.value);
  }

  public Set<String> attributeNames() {
    return attributes.keySet();
  }

  public UsdmNode add(String attribute, UsdmNode child) {
    if (!child.isEmpty()) {
      attributes.computeIfAbsent(attribute, name -> new ArrayList<>(1)).add(child);
    }
    return this;
  }

  public UsdmNode set(String attribute, String text) {
    return set(attribute, of(text));
  }

  public UsdmNode set(String attribute, UsdmNode child) {
    return set(attribute, List.of(child));
  }

  public UsdmNode set(String attribute, List<UsdmNode> children) {
    attributes.remove(attribute);
    children.forEach(child -> add(attribute, child));
    return this;
  }

  public UsdmNode setCode(String attribute, String cdiscCode, String decode) {
    return set(attribute, cdisc(cdiscCode, decode));
  }

  /** Removes an attribute, and gives what it held. */
  public List<UsdmNode> takeAll(String attribute) {
    List<UsdmNode> taken = attributes.remove(attribute);
    return taken == null ? List.of() : taken;
  }

  public UsdmNode take(String attribute) {
    return takeAll(attribute).stream().findFirst().orElse(none());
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
    UsdmNode found = find(attribute, test);
    takeIf(attribute, found::equals);
    return found;
  }

  /** The JSON path, or "" for a node that was not read from a file. */
  public String path() {
    return path;
  }

  public UsdmNode at(String jsonPath) {
    path = jsonPath;
    return this;
  }

  /** The ledger's values that this node holds. The parser adds to the list. */
  public List<SourceValue> sources() {
    return sources;
  }

  /** Takes on the ledger's values of another node, whose meaning this one carries too. */
  public UsdmNode mergeSources(UsdmNode other) {
    other.walk(within -> sources.addAll(within.sources));
    return this;
  }

  /** Visits this node and all below it. A visitor may change the attributes of the node in hand. */
  public void walk(Consumer<UsdmNode> visitor) {
    visitor.accept(this);
    for (List<UsdmNode> children : attributes.values()) {
      children.forEach(child -> child.walk(visitor));
    }
  }

  /** Every object within this one, by id. */
  public Map<String, UsdmNode> indexById() {
    Map<String, UsdmNode> index = new HashMap<>();
    walk(
        node -> {
          if (node.has("id")) {
            index.putIfAbsent(node.id(), node);
          }
        });
    return index;
  }

  /** Records the FHIR element that this node was read from. */
  public UsdmNode readFrom(Resource resource, Base element) {
    originResource = resource;
    originElement = element;
    return this;
  }

  /** Gives each FHIR element that a value within this node was read from. */
  public void forEachOrigin(BiConsumer<Resource, Base> visitor) {
    walk(
        node -> {
          if (node.originResource != null && node.originElement != null) {
            visitor.accept(node.originResource, node.originElement);
          }
        });
  }

  /** Sorts objects by their previousId and nextId. Those that only a cycle reaches come last. */
  public static List<UsdmNode> inLinkedOrder(List<UsdmNode> nodes) {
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
