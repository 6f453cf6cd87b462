package org.dm1bridge.sync.internal.destination;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;

/**
 * Cuts a resource into parts that can change apart from each other, and joins them again. A part is
 * a JSON object with sorted keys: one element, one extension, one component or one answer. Stored
 * hashes depend on the parts' names and spelling.
 */
public final class ResourceParts {
  /** The server's version of the resource. Only a resource that was read has this part. */
  static final String VERSION = "(version)";

  public static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .enable(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .build();

  private static final Pattern CHOICE =
      Pattern.compile(
          "(value|effective|onset|abatement|deceased|multipleBirth|performed|medication|reported|born|age|source)[A-Z]");
  private static final Set<String> LISTS = Set.of("extension", "item", "component");

  private ResourceParts() {}

  public static ObjectNode parse(String json) {
    try {
      return (ObjectNode) JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("A resource that was already read is no JSON", e);
    }
  }

  public static String text(JsonNode node) {
    try {
      return JSON.writeValueAsString(node);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("A resource cannot be written as JSON", e);
    }
  }

  public static Map<String, String> split(String json) {
    ObjectNode resource = parse(json).without(List.of("resourceType", "id"));
    Map<String, ObjectNode> parts = new LinkedHashMap<>();
    Map<String, String> texts = new LinkedHashMap<>();
    if (resource.remove("meta") instanceof ObjectNode meta) {
      if (meta.has("versionId")) {
        texts.put(VERSION, meta.path("versionId").asText());
      }
      meta.without(List.of("versionId", "lastUpdated", "source"))
          .properties()
          .forEach(
              element ->
                  part(parts, "meta." + element.getKey())
                      .putObject("meta")
                      .set(element.getKey(), element.getValue()));
    }
    for (Map.Entry<String, JsonNode> element : resource.properties()) {
      if (LISTS.contains(element.getKey()) && element.getValue().isArray()) {
        splitList(element.getKey(), element.getValue(), parts);
      } else {
        part(parts, nameOf(element.getKey())).set(element.getKey(), element.getValue());
      }
    }
    parts.forEach((name, part) -> texts.put(name, text(part)));
    return texts;
  }

  private static ObjectNode part(Map<String, ObjectNode> parts, String name) {
    return parts.computeIfAbsent(name, unused -> JSON.createObjectNode());
  }

  /** Elements that exclude or qualify each other are one part. */
  private static String nameOf(String element) {
    String name = element.startsWith("_") ? element.substring(1) : element;
    Matcher choice = CHOICE.matcher(name);
    return name.equals("dataAbsentReason") ? "value" : choice.lookingAt() ? choice.group(1) : name;
  }

  /** Neighbours with one name are one part, so that joining keeps the order. */
  private static void splitList(String element, JsonNode list, Map<String, ObjectNode> parts) {
    Map<String, Integer> runs = new HashMap<>();
    String previous = null;
    for (JsonNode member : list) {
      String id =
          member.has("url")
              ? member.path("url").asText().replace(Fhir.extension(""), "")
              : member.has("linkId")
                  ? member.path("linkId").asText()
                  : member.at("/code/coding/0/code").asText();
      int run = runs.merge(id, id.equals(previous) ? 0 : 1, Integer::sum);
      previous = id;
      part(parts, element + ":" + id + (run > 1 ? "#" + run : ""))
          .withArrayProperty(element)
          .add(member);
    }
  }

  /** The resource with this key, such as {@code Patient/1}, and these parts. */
  public static ObjectNode join(String key, Collection<String> parts) {
    ObjectNode resource =
        JSON.createObjectNode().put("resourceType", typeOf(key)).put("id", idOf(key));
    for (String part : parts) {
      for (Map.Entry<String, JsonNode> element : parse(part).properties()) {
        if (element.getValue() instanceof ArrayNode members) {
          resource.withArrayProperty(element.getKey()).addAll(members);
        } else if (element.getKey().equals("meta")) {
          resource.withObjectProperty("meta").setAll((ObjectNode) element.getValue());
        } else {
          resource.set(element.getKey(), element.getValue());
        }
      }
    }
    return resource;
  }

  static String typeOf(String key) {
    return key.substring(0, key.indexOf('/'));
  }

  static String idOf(String key) {
    return key.substring(key.indexOf('/') + 1);
  }

  /** What a part says, without labels, spellings and what was derived from it. */
  static JsonNode meaning(String part) {
    return strip(parse(part));
  }

  private static JsonNode strip(JsonNode node) {
    if (node instanceof ObjectNode object) {
      object.remove(
          object.has("coding")
              ? "text"
              : object.has("code") && object.has("value")
                  ? "unit"
                  : object.has("code") ? "display" : "");
    }
    for (Iterator<JsonNode> children = node.elements(); children.hasNext(); ) {
      JsonNode child = children.next();
      boolean added =
          child.path("url").asText().equals(Fhir.SPELLING)
              || (child.has("code")
                  && child.path("extension").findValuesAsText("url").contains(Fhir.DERIVED));
      if (added || (child.isContainerNode() && strip(child).isEmpty())) {
        children.remove();
      }
    }
    return node;
  }

  /** Whether a part lacks an element that another has, or only stands in for one. */
  static boolean saysLess(String part, String other) {
    Set<String> own = paths("", parse(part), new HashSet<>());
    return !own.containsAll(paths("", parse(other), new HashSet<>()))
        || Stream.of(Fhir.DATA_ABSENT, Fhir.DERIVED)
            .anyMatch(url -> part.contains(url) && !other.contains(url));
  }

  private static Set<String> paths(String path, JsonNode node, Set<String> into) {
    into.add(path);
    node.properties().forEach(child -> paths(path + "." + child.getKey(), child.getValue(), into));
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      paths(path + "." + i, node.get(i), into);
    }
    return into;
  }
}
