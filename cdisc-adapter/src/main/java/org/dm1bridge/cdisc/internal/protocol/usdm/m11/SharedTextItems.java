package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;

/**
 * Texts that USDM lists apart from the criteria or sections that use them, and that FHIR holds in
 * place.
 */
final class SharedTextItems {
  private final UsdmNode version;
  private final String list;
  private final Map<String, UsdmNode> byId = new HashMap<>();
  private final Set<String> pulled = new HashSet<>();

  /** The items in one attribute of a study version. */
  SharedTextItems(UsdmNode version, String list) {
    this.version = version;
    this.list = list;
    version.all(list).forEach(item -> byId.put(item.id(), item));
  }

  /**
   * Moves the item that an object names into it: the text to one attribute, and the rest to {@code
   * item}.
   */
  void pull(UsdmNode user, String idAttribute, String textAttribute) {
    UsdmNode item = byId.get(user.get(idAttribute));
    if (item == null) {
      return;
    }
    UsdmNode rest = new UsdmNode(item.type());
    item.names().stream()
        .filter(name -> !name.equals("text"))
        .forEach(name -> rest.set(name, item.all(name)));
    user.set("item", rest).set(textAttribute, item.one("text"));
    if (pulled.add(item.id())) {
      version.takeIf(list, item::equals);
    }
  }

  /**
   * Moves an object's text back into the list. Users of one item share it while their texts agree.
   */
  void push(UsdmNode user, String idAttribute, String textAttribute, String type) {
    if (!user.has("item") && !user.has(textAttribute)) {
      return;
    }
    UsdmNode item =
        (user.has("item") ? user.take("item") : new UsdmNode(type))
            .set("text", user.take(textAttribute));
    UsdmNode known = byId.get(item.id());
    if (known == null || !known.get("text").equals(item.get("text"))) {
      if (known != null || !item.has("id")) {
        item.set("id", UsdmNode.of(type + "_text_" + (byId.size() + 1)));
      }
      byId.put(item.id(), item);
      version.add(list, item);
    }
    if (!user.get(idAttribute).equals(item.id())) {
      user.set(idAttribute, UsdmNode.of(item.id()));
    }
  }
}
