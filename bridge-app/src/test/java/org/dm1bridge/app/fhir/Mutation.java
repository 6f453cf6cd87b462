package org.dm1bridge.app.fhir;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.hub.Fhir;

/** What a real system may do to one element of a resource in JSON. */
enum Mutation {
  REMOVE,
  /** Only data-absent-reason is left. In a list of primitives, that leaves a null. */
  MASK,
  /** Only an extension that nobody knows is left. */
  EXTEND,
  /** It comes twice, also where FHIR allows one. */
  REPEAT,
  /** It is an empty text or object. */
  EMPTY,
  /** A date is cut to its year, a number is negative, and a code or text is unknown. */
  GARBLE;

  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  /** Every element within a resource, each after those within it and after its later siblings. */
  static List<JsonPointer> elementsOf(JsonNode resource) {
    List<JsonPointer> found = new ArrayList<>();
    collect(resource, JsonPointer.empty(), found);
    return found;
  }

  private static void collect(JsonNode node, JsonPointer at, List<JsonPointer> found) {
    for (int i = node.isArray() ? node.size() - 1 : -1; i >= 0; i--) {
      collect(node.get(i), at.appendIndex(i), found);
    }
    node.properties().stream()
        .filter(child -> !child.getKey().equals("resourceType"))
        .forEach(child -> collect(child.getValue(), at.appendProperty(child.getKey()), found));
    if (!node.isArray() && !at.matches()) {
      found.add(at);
    }
  }

  void apply(ObjectNode resource, JsonPointer at) {
    JsonNode element = resource.at(at);
    JsonNode parent = resource.at(at.head());
    if (element.isMissingNode()) {
      return;
    }
    switch (this) {
      case REMOVE -> replace(parent, at, null);
      case MASK -> leaveOnly(Fhir.DATA_ABSENT, resource, at);
      case EXTEND -> leaveOnly("http://example.org/local", resource, at);
      case REPEAT -> {
        if (parent instanceof ArrayNode list) {
          list.add(element.deepCopy());
        } else {
          replace(parent, at, JSON.arrayNode().add(element).add(element.deepCopy()));
        }
      }
      case EMPTY -> replace(parent, at, element.isObject() ? JSON.objectNode() : JSON.textNode(""));
      case GARBLE -> replace(parent, at, garbled(element));
    }
  }

  private static JsonNode garbled(JsonNode element) {
    if (element.isNumber()) {
      return JSON.numberNode(element.decimalValue().negate());
    }
    String text = element.asText();
    return JSON.textNode(
        text.matches("\\d{4}-\\d\\d.*") ? text.substring(0, 4) : "Not known? " + text);
  }

  private static void leaveOnly(String url, ObjectNode resource, JsonPointer at) {
    ObjectNode rest = JSON.objectNode();
    rest.putArray("extension").addObject().put("url", url).put("valueCode", "masked");
    JsonNode parent = resource.at(at.head());
    if (resource.at(at).isContainerNode()) {
      replace(parent, at, rest);
    } else if (parent instanceof ObjectNode object) {
      object.remove(at.last().getMatchingProperty());
      object.set("_" + at.last().getMatchingProperty(), rest);
    } else if (resource.at(at.head().head()) instanceof ObjectNode owner) {
      ArrayNode beside = owner.putArray("_" + at.head().last().getMatchingProperty());
      parent.forEach(item -> beside.addNull());
      replace(beside, at, rest);
      replace(parent, at, JSON.nullNode());
    }
  }

  private static void replace(JsonNode parent, JsonPointer at, JsonNode value) {
    if (parent instanceof ArrayNode list) {
      list.remove(at.last().getMatchingIndex());
      if (value != null) {
        list.insert(at.last().getMatchingIndex(), value);
      }
    } else if (value == null) {
      ((ObjectNode) parent).remove(at.last().getMatchingProperty());
    } else {
      ((ObjectNode) parent).set(at.last().getMatchingProperty(), value);
    }
  }
}
