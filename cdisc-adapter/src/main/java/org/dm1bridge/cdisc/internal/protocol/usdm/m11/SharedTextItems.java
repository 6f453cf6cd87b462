package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;

/** The texts of criteria or sections. USDM lists them as shared items; FHIR holds them inline. */
final class SharedTextItems {
  private final UsdmNode version;
  private final String type;
  private final String list;
  private final String idAttribute;
  private final String textAttribute;
  private final Map<String, UsdmNode> byId = new HashMap<>();
  private final Set<String> inlined = new HashSet<>();

  private SharedTextItems(UsdmNode version, String type, String idAttribute, String textAttribute) {
    this.version = version;
    this.type = type;
    this.idAttribute = idAttribute;
    this.textAttribute = textAttribute;
    list = StringUtils.uncapitalize(type) + "s";
    version.all(list).forEach(item -> byId.put(item.id(), item));
  }

  static SharedTextItems ofCriteria(UsdmNode version) {
    return new SharedTextItems(version, "EligibilityCriterionItem", "criterionItemId", "wording");
  }

  static SharedTextItems ofSections(UsdmNode version) {
    return new SharedTextItems(version, "NarrativeContentItem", "contentItemId", "narrative");
  }

  /** Moves an item into the object that uses it. Attributes besides the text go to {@code item}. */
  void inline(UsdmNode user) {
    UsdmNode item = byId.get(user.get(idAttribute));
    if (item != null) {
      UsdmNode rest = new UsdmNode(item.type());
      item.attributeNames().forEach(name -> rest.set(name, item.all(name)));
      UsdmNode text = rest.take("text");
      user.set("item", rest).set(textAttribute, text);
      if (inlined.add(item.id())) {
        version.takeIf(list, item::equals);
      }
    }
  }

  /** Moves a text back into the list. Objects share an item as long as their texts agree. */
  void extract(UsdmNode user) {
    if (!user.has("item") && !user.has(textAttribute)) {
      return;
    }
    UsdmNode item = user.has("item") ? user.take("item") : new UsdmNode(type);
    item.set("text", user.take(textAttribute));
    UsdmNode known = byId.get(item.id());
    if (known == null || !known.get("text").equals(item.get("text"))) {
      if (known != null || !item.has("id")) {
        item.set("id", type + "_text_" + (byId.size() + 1));
      }
      byId.put(item.id(), item);
      version.add(list, item);
    }
    if (!user.get(idAttribute).equals(item.id())) {
      user.set(idAttribute, item.id());
    }
  }
}
