package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.hub.Fhir;

/**
 * Prints a tree as USDM's JSON. A required attribute that the protocol lacks gets a placeholder,
 * which is marked in the object's extension attributes so that it is never read back as a fact.
 */
public final class UsdmPrinter {
  private final UsdmModel model;
  private final Set<String> usedIds;
  private final Set<String> printed = new HashSet<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final Set<String> missing = new TreeSet<>();
  private String cdiscVersion = "";

  public UsdmPrinter(UsdmModel model, UsdmNode study) {
    this.model = model;
    usedIds = new HashSet<>(study.indexById().keySet());
    study.walk(
        node -> {
          if (cdiscVersion.isEmpty() && node.get("codeSystem").equals(UsdmCodes.CDISC)) {
            cdiscVersion = node.get("codeSystemVersion");
          }
        });
  }

  /** The required attributes that got a placeholder, as Class.attribute. */
  public Set<String> missingAttributes() {
    return missing;
  }

  public ObjectNode print(UsdmNode node) {
    ObjectNode json = ProtocolJson.object();
    String id = node.has("id") && printed.add(node.id()) ? node.id() : newId(node.type());
    json.put("id", node.type().equals("Study") && !node.has("id") ? null : id);
    List<String> placeholders = new ArrayList<>();
    for (UsdmModel.Attribute attribute : model.of(node.type()).values()) {
      String name = attribute.name();
      if (!attribute.standard()) {
        continue;
      }
      if (attribute.repeats()) {
        ArrayNode list = json.putArray(name);
        node.all(name).forEach(value -> list.add(value(value, attribute)));
      } else if (node.has(name)) {
        json.set(name, value(node.one(name), attribute));
      } else if (!attribute.required()) {
        json.putNull(name);
      } else if (attribute.type().equals("string") && !name.equals("name")) {
        boolean cdisc = node.get("codeSystem").equals(UsdmCodes.CDISC);
        json.put(name, cdisc && name.equals("codeSystemVersion") ? cdiscVersion : "");
      } else {
        placeholders.add(name);
        json.set(name, placeholder(attribute, id));
        if (!name.equals("name") && !node.attributeNames().isEmpty()) {
          missing.add(node.type() + "." + name);
        }
      }
    }
    for (String name : placeholders) {
      UsdmNode mark = new UsdmNode("ExtensionAttribute").set("url", Fhir.DATA_ABSENT);
      json.withArrayProperty("extensionAttributes").add(print(mark.set("valueString", name)));
    }
    return json.put("instanceType", node.type());
  }

  private JsonNode placeholder(UsdmModel.Attribute attribute, String id) {
    return value(
        switch (attribute.type()) {
          case "string" -> UsdmNode.of(id);
          case "boolean" -> UsdmNode.of("false");
          case "number", "integer" -> UsdmNode.of("0");
          case "date" -> UsdmNode.of("0001-01-01");
          default -> new UsdmNode(attribute.type());
        },
        attribute);
  }

  private JsonNode value(UsdmNode value, UsdmModel.Attribute attribute) {
    return switch (attribute.type()) {
      case "string", "date" -> TextNode.valueOf(value.value());
      case "boolean" -> BooleanNode.valueOf(value.value().equals("true"));
      case "number", "integer" -> DecimalNode.valueOf(new BigDecimal(value.value()));
      default -> print(value);
    };
  }

  private String newId(String type) {
    String id;
    do {
      id = type + "_" + counts.merge(type, 1, Integer::sum);
    } while (!usedIds.add(id));
    return id;
  }
}
