package org.dm1bridge.cdisc.internal.protocol.usdm;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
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

/**
 * Reads the hub's protocol as a folded USDM tree, by the rows that {@link UsdmToFhir} writes with.
 */
final class FhirToUsdm {
  /** Elements that only repeat what is read elsewhere, or say what kind of thing a resource is. */
  private static final Set<String> IMPLIED =
      Set.of("id", "meta", "url", "status", "sponsor", "subject", "instanceType");

  private final UsdmTables tables;
  private final Protocol protocol;
  private final PathScope scope;
  private final Map<Resource, UsdmNode> resources = new LinkedHashMap<>();
  private final Set<Base> used = Collections.newSetFromMap(new IdentityHashMap<>());

  FhirToUsdm(UsdmTables tables, Protocol protocol) {
    this.tables = tables;
    this.protocol = protocol;
    scope = new PathScope(protocol.record(), null);
  }

  UsdmNode read() {
    UsdmNode study = object(List.of("Study"), protocol.study(), protocol.study());
    // A UDP protocol has no list of organisations: they are those that it refers to.
    study
        .one("versions")
        .set(
            "organizations",
            Stream.concat(
                    study.one("versions").all("organizations").stream(),
                    resources.values().stream().filter(node -> node.type().equals("Organization")))
                .distinct()
                .toList());
    return study;
  }

  private UsdmNode object(List<String> types, Base element, Resource home) {
    Extension rest =
        UsdmRules.isOpen(element)
            ? (Extension) element
            : Elements.extensions(element).stream()
                .filter(
                    one ->
                        UsdmRules.REST.equals(one.getUrl())
                            && types.contains(String.valueOf(Fhir.text(one, "instanceType"))))
                .findFirst()
                .orElse(null);
    UsdmNode node = rest == null ? new UsdmNode(types.get(0)) : kept(types, rest, home);
    for (UsdmRules.Rule rule : tables.rules().of(node.type())) {
      UsdmModel.Attribute attribute = rule.attribute();
      for (Base found : select(rule, element)) {
        if (attribute == null) {
          if (Objects.requireNonNull(rule.constant()).matches(found)) {
            used.add(found);
          }
        } else if (attribute.repeats() || !node.has(attribute.name())) {
          UsdmNode value = value(rule, attribute, found, home);
          if (rule.shares()) {
            node.set(
                attribute.name(),
                Stream.concat(Stream.of(value), node.all(attribute.name()).stream()).toList());
          } else {
            node.add(attribute.name(), value);
          }
        }
      }
    }
    return node;
  }

  private List<Base> select(UsdmRules.Rule rule, Base element) {
    return rule.each().isEmpty()
        ? rule.path().select(element, scope)
        : Elements.extensions(element).stream()
            .filter(one -> rule.each().equals(one.getUrl()))
            .flatMap(one -> rule.path().select(one, scope).stream())
            .toList();
  }

  private UsdmNode value(
      UsdmRules.Rule rule, UsdmModel.Attribute attribute, Base found, Resource home) {
    if (found instanceof Reference reference) {
      Resource target = protocol.record().resolve(reference.getReference());
      if (target == null || !target.fhirType().equals(rule.resource())) {
        return UsdmNode.none();
      }
      used.add(found);
      UsdmNode node = resources.get(target);
      if (node == null) {
        node = object(rule.nests() ? attribute.types() : List.of(rule.resource()), target, target);
        if (!node.has("id")) {
          node.set("id", UsdmNode.of(node.type() + "_" + target.getIdPart()));
        }
        resources.put(target, node);
      }
      return rule.nests() ? node : UsdmNode.of(node.id()).from(home, found);
    }
    if (rule.nests()) {
      return found.isEmpty() ? UsdmNode.none() : object(attribute.types(), found, home);
    }
    UsdmNode value = tables.values().read(found, attribute, rule.list());
    if (found instanceof Narrative || (!value.isEmpty() && rule.admits(value))) {
      used.add(found);
      return value.from(home, found);
    }
    return UsdmNode.none();
  }

  private UsdmNode kept(List<String> types, Extension holder, Resource home) {
    String type = String.valueOf(Fhir.text(holder, "instanceType"));
    UsdmNode node = new UsdmNode(types.contains(type) ? type : types.get(0));
    for (Extension part : Elements.extensions(holder)) {
      UsdmModel.Attribute attribute =
          tables.model().attribute(node.type(), String.valueOf(part.getUrl()));
      if (attribute != null && attribute.isObject()) {
        node.add(attribute.name(), kept(attribute.types(), part, home));
      } else if (attribute != null && part.hasValue()) {
        UsdmNode value = tables.values().read(part.getValue(), attribute, "");
        if (!value.isEmpty()) {
          used.add(part.getValue());
        }
        node.add(attribute.name(), value.from(home, part.getValue()));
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

  /** Whether anything within the element was read. If nothing was, the caller names it whole. */
  private boolean account(
      Resource home, Base element, String path, String dataset, Set<String> unread) {
    if (used.contains(element)) {
      protocol.deliver(home, element, dataset);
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
        if (account(home, child, path + "." + name, dataset, unread)) {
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
