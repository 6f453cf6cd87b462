package org.dm1bridge.cdisc.internal.protocol.usdm;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.path.PutResult;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.ResearchStudy;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;

/**
 * Writes a USDM tree in M11's outline into the hub. Each attribute goes where usdm.csv maps it, and
 * unmapped attributes become parts of the product's extension.
 */
final class UsdmToFhir {
  private final UsdmTables tables;
  private final HubRecord record;
  private final PathScope scope;
  private final String studyId;
  private final Set<String> referencedIds = new HashSet<>();

  UsdmToFhir(UsdmTables tables, HubRecord record, String studyId) {
    this.tables = tables;
    this.record = record;
    this.studyId = studyId;
    scope = new PathScope(record, null);
  }

  void write(UsdmNode study) {
    study.walk(this::collectReferences);
    ResearchStudy resource = new ResearchStudy();
    resource.setId(idOf("ResearchStudy", ""));
    record.add(resource);
    writeObject(study, resource, resource);
  }

  private void collectReferences(UsdmNode node) {
    for (String name : node.attributeNames()) {
      if (name.endsWith("Id") || name.endsWith("Ids")) {
        referencedIds.addAll(node.values(name));
      }
    }
  }

  private String idOf(String type, String usdmId) {
    return ResourceIds.of(studyId, "protocol", type, usdmId);
  }

  private void writeObject(UsdmNode node, Base element, Resource home) {
    Map<String, List<UsdmNode>> unmapped = attributesOf(node);
    for (UsdmRules.Rule rule : tables.rules().of(node.type())) {
      if (rule.constant() != null) {
        if (rule.path().select(element, scope).isEmpty()) {
          rule.path().put(element, rule.constant().toElement(), scope);
        }
      } else if (rule.writes() && rule.attribute() != null) {
        List<UsdmNode> values = unmapped.getOrDefault(rule.attribute().name(), new ArrayList<>());
        // Only the first object of a list can share its owner's element.
        (rule.shares() ? values.subList(0, Math.min(1, values.size())) : values)
            .removeIf(value -> writeValue(rule, value, element, home));
      }
    }
    unmapped.values().removeIf(List::isEmpty);
    if (UsdmRules.isOpen(element)) {
      writeUnmapped(node, unmapped, (Extension) element, home, Fate.MAPPED);
    } else if (unmapped.size() > (unmapped.containsKey("id") ? 1 : 0)
        || referencedIds.contains(node.id())) {
      Extension holder = addExtension(element, UsdmRules.REST);
      holder.addExtension("instanceType", new CodeType(node.type()));
      writeUnmapped(node, unmapped, holder, home, Fate.KEPT);
    }
  }

  /** Writes a value by its rule, and says whether the rule's element could take it. */
  private boolean writeValue(UsdmRules.Rule rule, UsdmNode value, Base owner, Resource home) {
    boolean whole = rule.path().toString().equals("$this");
    if (whole && rule.nests()) {
      writeObject(value, rule.shares() ? owner : addExtension(owner, rule.each()), home);
      return true;
    }
    Base element = rule.path().type().create();
    if (element instanceof Reference reference) {
      String id = idOf(rule.resource(), rule.nests() ? value.id() : value.value());
      reference.setReference(rule.resource() + "/" + id);
      if (rule.nests()) {
        Resource resource = (Resource) ElementType.ofResource(rule.resource()).create();
        resource.setId(id);
        record.add(resource);
        writeObject(value, resource, resource);
      }
    } else if (rule.nests()) {
      writeObject(value, element, home);
    } else if (!rule.admits(value) || !tables.values().write(value, element, rule.list())) {
      return false;
    }
    if (!element.isEmpty()
        && rule.path()
                .put(
                    rule.each().isEmpty() ? owner : addExtension(owner, rule.each()),
                    element,
                    scope)
            != PutResult.WRITTEN) {
      return false;
    }
    if (!rule.nests()) {
      account(value, Fate.MAPPED, home, element, rule.place());
    }
    return true;
  }

  private void writeUnmapped(
      UsdmNode node,
      Map<String, List<UsdmNode>> unmapped,
      Extension holder,
      Resource home,
      Fate fate) {
    for (String name : unmapped.keySet()) {
      UsdmModel.Attribute attribute =
          Objects.requireNonNull(tables.model().attribute(node.type(), name), name);
      for (UsdmNode value : unmapped.getOrDefault(name, List.of())) {
        Extension part = new Extension(name);
        if (attribute.isObject()) {
          if (attribute.types().size() > 1) {
            part.addExtension("instanceType", new CodeType(value.type()));
          }
          Map<String, List<UsdmNode>> inner = attributesOf(value);
          if (inner.size() > 1 && !referencedIds.contains(value.id())) {
            inner.remove("id");
          }
          writeUnmapped(value, inner, part, home, fate);
        } else {
          Type element = UsdmValueConverter.elementFor(attribute);
          if (tables.values().write(value, element, "")) {
            part.setValue(element);
            String path = "extension('" + ProtocolUrls.name(holder.getUrl()) + "')";
            account(value, fate, home, element, path + ".extension('" + name + "')");
          }
        }
        if (part.hasValue() || part.hasExtension()) {
          holder.addExtension(part);
        }
      }
    }
  }

  private static Map<String, List<UsdmNode>> attributesOf(UsdmNode node) {
    Map<String, List<UsdmNode>> attributes = new LinkedHashMap<>();
    node.attributeNames().forEach(name -> attributes.put(name, new ArrayList<>(node.all(name))));
    return attributes;
  }

  private void account(UsdmNode value, Fate fate, Resource home, Base element, String path) {
    value.walk(
        within ->
            within
                .sources()
                .forEach(source -> record.ledger().place(source, fate, home, element, path)));
  }

  private static Extension addExtension(Base owner, String url) {
    return (owner instanceof DomainResource resource
            ? resource.addExtension()
            : ((Element) owner).addExtension())
        .setUrl(url);
  }
}
