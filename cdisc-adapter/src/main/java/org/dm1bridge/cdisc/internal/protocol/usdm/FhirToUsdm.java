package org.dm1bridge.cdisc.internal.protocol.usdm;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Property;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Reads the hub's protocol as a USDM tree in M11's outline: the reverse of {@link UsdmToFhir}. */
final class FhirToUsdm {
  /** Elements that only repeat what is read elsewhere, or say what kind of thing a resource is. */
  private static final Set<String> IMPLIED =
      Set.of("id", "meta", "url", "status", "sponsor", "subject", "instanceType");

  private final UsdmTables tables;
  private final Protocol protocol;
  private final PathScope scope;
  private final Map<Resource, UsdmNode> resources = new LinkedHashMap<>();
  private final Set<Base> consumed = Collections.newSetFromMap(new IdentityHashMap<>());

  FhirToUsdm(UsdmTables tables, Protocol protocol) {
    this.tables = tables;
    this.protocol = protocol;
    scope = new PathScope(protocol.record(), null);
  }

  UsdmNode read() {
    UsdmNode study = readObject(List.of("Study"), protocol.study(), protocol.study());
    // A UDP protocol has no list of organisations: they are those that it refers to.
    UsdmNode version = study.one("versions");
    Set<UsdmNode> organizations = new LinkedHashSet<>(version.all("organizations"));
    resources.values().stream()
        .filter(node -> node.type().equals("Organization"))
        .forEach(organizations::add);
    version.set("organizations", List.copyOf(organizations));
    return study;
  }

  private UsdmNode readObject(List<String> types, Base element, Resource resource) {
    Extension unmapped = unmappedPart(types, element);
    UsdmNode node =
        unmapped == null ? new UsdmNode(types.get(0)) : readUnmapped(types, unmapped, resource);
    for (UsdmRules.Rule rule : tables.rules().of(node.type())) {
      UsdmModel.Attribute attribute = rule.attribute();
      for (Base found : select(rule, element)) {
        if (attribute == null) {
          if (Objects.requireNonNull(rule.constant()).matches(found)) {
            consumed.add(found);
          }
        } else if (attribute.repeats() || !node.has(attribute.name())) {
          UsdmNode value = readValue(rule, attribute, found, resource);
          if (rule.shares()) {
            // The object that shares the element was the first of its list.
            Stream<UsdmNode> others = node.stream(attribute.name());
            node.set(attribute.name(), Stream.concat(Stream.of(value), others).toList());
          } else {
            node.add(attribute.name(), value);
          }
        }
      }
    }
    return node;
  }

  /** The extension that holds the object's unmapped attributes, or null. */
  private static @Nullable Extension unmappedPart(List<String> types, Base element) {
    if (UsdmRules.isOpen(element)) {
      return (Extension) element;
    }
    return extensions(element, UsdmRules.REST)
        .filter(part -> types.contains(String.valueOf(Fhir.text(part, "instanceType"))))
        .findFirst()
        .orElse(null);
  }

  private static Stream<Extension> extensions(Base element, String url) {
    return Elements.extensions(element).stream().filter(part -> url.equals(part.getUrl()));
  }

  private List<Base> select(UsdmRules.Rule rule, Base element) {
    Stream<? extends Base> starts =
        rule.each().isEmpty() ? Stream.of(element) : extensions(element, rule.each());
    return starts.flatMap(start -> rule.path().select(start, scope).stream()).toList();
  }

  private UsdmNode readValue(
      UsdmRules.Rule rule, UsdmModel.Attribute attribute, Base found, Resource resource) {
    if (found instanceof Reference reference) {
      Resource target = protocol.record().resolve(reference.getReference());
      if (target == null || !target.fhirType().equals(rule.resource())) {
        return UsdmNode.none();
      }
      consumed.add(found);
      UsdmNode node = resources.get(target);
      if (node == null) {
        node =
            readObject(rule.nests() ? attribute.types() : List.of(rule.resource()), target, target);
        if (!node.has("id")) {
          node.set("id", node.type() + "_" + target.getIdPart());
        }
        resources.put(target, node);
      }
      return rule.nests() ? node : UsdmNode.of(node.id()).readFrom(resource, found);
    }
    if (rule.nests()) {
      return found.isEmpty() ? UsdmNode.none() : readObject(attribute.types(), found, resource);
    }
    UsdmNode value = tables.values().read(found, attribute, rule.list());
    if (found instanceof Narrative || (!value.isEmpty() && rule.admits(value))) {
      consumed.add(found);
      return value.readFrom(resource, found);
    }
    return UsdmNode.none();
  }

  private UsdmNode readUnmapped(List<String> types, Extension holder, Resource resource) {
    String type = String.valueOf(Fhir.text(holder, "instanceType"));
    UsdmNode node = new UsdmNode(types.contains(type) ? type : types.get(0));
    for (Extension part : Elements.extensions(holder)) {
      UsdmModel.Attribute attribute =
          tables.model().attribute(node.type(), String.valueOf(part.getUrl()));
      if (attribute != null && attribute.isObject()) {
        node.add(attribute.name(), readUnmapped(attribute.types(), part, resource));
      } else if (attribute != null && part.hasValue()) {
        UsdmNode value = tables.values().read(part.getValue(), attribute, "");
        if (!value.isEmpty()) {
          consumed.add(part.getValue());
        }
        node.add(attribute.name(), value.readFrom(resource, part.getValue()));
      }
    }
    return node;
  }

  /** Tells the ledger what was read, and gives the names of the elements that were not. */
  Set<String> account(String dataset) {
    Set<String> unread = new TreeSet<>();
    for (Resource resource : protocol.resources()) {
      if (!account(resource, resource, resource.fhirType(), dataset, unread)) {
        unread.add(resource.fhirType());
      }
    }
    return unread;
  }

  /** Whether any part of the element was read. If none was, the caller reports it as a whole. */
  private boolean account(
      Resource resource, Base element, String path, String dataset, Set<String> unread) {
    if (consumed.contains(element)) {
      protocol.deliver(resource, element, dataset);
      return true;
    }
    boolean any = false;
    List<String> missed = new ArrayList<>();
    for (Property property : element.children()) {
      for (Base child : property.getValues()) {
        String name =
            child instanceof Extension extension
                ? ProtocolUrls.name(String.valueOf(extension.getUrl()))
                : property.getName().replace("[x]", "");
        if (account(resource, child, path + "." + name, dataset, unread)) {
          any = true;
        } else if (!child.isEmpty()
            && !IMPLIED.contains(name)
            && !Fhir.isAbsent(child)
            && Fhir.find(child, Fhir.DERIVED) == null) {
          missed.add(path + "." + name);
        }
      }
    }
    if (any) {
      unread.addAll(missed);
    }
    return any;
  }
}
