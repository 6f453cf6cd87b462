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
 * Writes a folded USDM tree into the hub: each attribute where its row says, and the rest as parts
 * of the product's extension.
 */
final class UsdmToFhir {
  private final UsdmTables tables;
  private final HubRecord record;
  private final PathScope scope;
  private final String studyId;
  private final Set<String> referred = new HashSet<>();

  UsdmToFhir(UsdmTables tables, HubRecord record, String studyId) {
    this.tables = tables;
    this.record = record;
    this.studyId = studyId;
    scope = new PathScope(record, null);
  }

  void write(UsdmNode study) {
    study.walk(
        node ->
            node.names().stream()
                .filter(name -> name.endsWith("Id") || name.endsWith("Ids"))
                .forEach(name -> node.all(name).forEach(id -> referred.add(id.value()))));
    ResearchStudy resource = new ResearchStudy();
    resource.setId(idOf("ResearchStudy", ""));
    record.add(resource);
    object(study, resource, resource);
  }

  private String idOf(String type, String usdmId) {
    return ResourceIds.of(studyId, "protocol", type, usdmId);
  }

  private void object(UsdmNode node, Base element, Resource home) {
    Map<String, List<UsdmNode>> rest = new LinkedHashMap<>();
    node.names().forEach(name -> rest.put(name, new ArrayList<>(node.all(name))));
    for (UsdmRules.Rule rule : tables.rules().of(node.type())) {
      if (rule.constant() != null) {
        if (rule.path().select(element, scope).isEmpty()) {
          rule.path().put(element, rule.constant().toElement(), scope);
        }
      } else if (rule.writes() && rule.attribute() != null) {
        List<UsdmNode> values = rest.getOrDefault(rule.attribute().name(), new ArrayList<>());
        // An element that is shared can take one object only.
        (rule.shares() ? values.subList(0, Math.min(1, values.size())) : values)
            .removeIf(value -> place(rule, value, element, home));
      }
    }
    rest.values().removeIf(List::isEmpty);
    if (UsdmRules.isOpen(element)) {
      keep(node, rest, (Extension) element, home, Fate.MAPPED);
    } else if (rest.size() > (rest.containsKey("id") ? 1 : 0) || referred.contains(node.id())) {
      Extension holder = attach(element, UsdmRules.REST);
      holder.addExtension("instanceType", new CodeType(node.type()));
      keep(node, rest, holder, home, Fate.KEPT);
    }
  }

  private boolean place(UsdmRules.Rule rule, UsdmNode value, Base owner, Resource home) {
    boolean whole = rule.path().toString().equals("$this");
    if (whole && rule.nests()) {
      object(value, rule.shares() ? owner : attach(owner, rule.each()), home);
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
        object(value, resource, resource);
      }
    } else if (rule.nests()) {
      object(value, element, home);
    } else if (!rule.admits(value) || !tables.values().write(value, element, rule.list())) {
      return false;
    }
    if (!element.isEmpty()
        && rule.path()
                .put(rule.each().isEmpty() ? owner : attach(owner, rule.each()), element, scope)
            != PutResult.WRITTEN) {
      return false;
    }
    if (!rule.nests()) {
      account(value, Fate.MAPPED, home, element, rule.place());
    }
    return true;
  }

  private void keep(
      UsdmNode node, Map<String, List<UsdmNode>> rest, Extension holder, Resource home, Fate fate) {
    rest.forEach(
        (name, values) -> {
          UsdmModel.Attribute attribute =
              Objects.requireNonNull(tables.model().attribute(node.type(), name), name);
          for (UsdmNode value : values) {
            Extension part = new Extension(name);
            if (attribute.isObject()) {
              if (attribute.types().size() > 1) {
                part.addExtension("instanceType", new CodeType(value.type()));
              }
              Map<String, List<UsdmNode>> inner = new LinkedHashMap<>();
              value.names().stream()
                  .filter(
                      own ->
                          !own.equals("id")
                              || referred.contains(value.id())
                              || value.names().size() == 1)
                  .forEach(own -> inner.put(own, value.all(own)));
              keep(value, inner, part, home, fate);
            } else {
              Type element = UsdmValueConverter.keeperOf(attribute);
              if (tables.values().write(value, element, "")) {
                part.setValue(element);
                account(
                    value,
                    fate,
                    home,
                    element,
                    "extension('"
                        + ProtocolUrls.name(holder.getUrl())
                        + "').extension('"
                        + name
                        + "')");
              }
            }
            if (part.hasValue() || part.hasExtension()) {
              holder.addExtension(part);
            }
          }
        });
  }

  private void account(UsdmNode value, Fate fate, Resource home, Base element, String path) {
    value.walk(
        within ->
            within.sources.forEach(
                source -> record.ledger().place(source, fate, home, element, path)));
  }

  private static Extension attach(Base owner, String url) {
    return (owner instanceof DomainResource resource
            ? resource.addExtension()
            : ((Element) owner).addExtension())
        .setUrl(url);
  }
}
