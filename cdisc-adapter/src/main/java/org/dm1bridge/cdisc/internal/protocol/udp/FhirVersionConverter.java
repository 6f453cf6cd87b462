package org.dm1bridge.cdisc.internal.protocol.udp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * Moves the elements of a resource's JSON between FHIR 6 and R4, by udp.csv. What R4 lacks becomes
 * a cross-version extension.
 */
final class FhirVersionConverter {
  /**
   * An element that differs between the versions.
   *
   * @param types its FHIR 6 types; or {@code parts} for an extension with parts, {@code group} for
   *     an element whose children move up
   * @param r4 {@code r5} or {@code r6} for an extension of that version, another name for a renamed
   *     element, "" for a part
   */
  private record Difference(String path, List<String> types, boolean repeats, String r4) {
    String name() {
      return path.substring(path.lastIndexOf('.') + 1);
    }

    boolean is(String type) {
      return types.contains(type);
    }

    boolean isRenamed() {
      return !r4.isEmpty() && !r4.equals("r5") && !r4.equals("r6");
    }

    String url() {
      return r4.isEmpty() ? name() : ProtocolUrls.expand(r4 + ":" + path);
    }

    String r4Name() {
      return r4.replace("*", "");
    }
  }

  private final Map<String, Difference> rows = new LinkedHashMap<>();
  private final Consumer<String> onUnknown;

  /** {@code onUnknown} is given the path of each element that the other version cannot hold. */
  FhirVersionConverter(MappingFiles files, Consumer<String> onUnknown) {
    this.onUnknown = onUnknown;
    for (TableRow row : files.rows("protocol/udp.csv")) {
      String type = row.get("type");
      if (type.isEmpty()) {
        throw row.mistake("type", "give the element's type in FHIR 6.");
      }
      String path = row.get("element");
      List<String> types = List.of(type.replace("*", "").split(" ", -1));
      rows.putIfAbsent(path, new Difference(path, types, type.endsWith("*"), row.get("r4")));
    }
  }

  String r4Type(String type) {
    Difference row = rows.get(type);
    return row == null ? type : row.r4();
  }

  String udpType(String type) {
    return rows.values().stream()
        .filter(row -> row.is("resource") && row.r4().equals(type))
        .map(Difference::path)
        .findFirst()
        .orElse(type);
  }

  /** The values of an element, whether or not it repeats. */
  static List<JsonNode> each(@Nullable JsonNode element) {
    return element == null || element.isMissingNode() || element.isNull()
        ? List.of()
        : element.isArray() ? element.valueStream().toList() : List.of(element);
  }

  void toR4(ObjectNode element, String path) {
    toR4(element, path, element);
  }

  private void toR4(ObjectNode element, String path, ObjectNode into) {
    for (String name : element.properties().stream().map(Map.Entry::getKey).toList()) {
      Difference row = rows.get(path + "." + name);
      if (row == null && rows.containsKey(path) && rows.get(path).is("group")) {
        onUnknown.accept(path + "." + name);
      }
      for (JsonNode value : each(row == null ? element.get(name) : element.remove(name))) {
        if (row == null || row.isRenamed() || row.is("group")) {
          if (value instanceof ObjectNode child) {
            toR4(child, path + "." + name, row != null && row.is("group") ? into : child);
          }
          if (row != null && row.isRenamed()) {
            put(into, row.r4Name(), row.r4().endsWith("*"), value, row.path());
          }
        } else {
          into.withArrayProperty("extension")
              .add(extension(row, value, element.remove("_" + name)));
        }
      }
    }
  }

  private ObjectNode extension(Difference row, JsonNode value, @Nullable JsonNode primitiveExtras) {
    ObjectNode extension = ProtocolJson.object().put("url", row.url());
    if (!row.is("parts")) {
      String key =
          valueKey(value.isObject() ? row.types().get(row.types().size() - 1) : row.types().get(0));
      extension.set(key, value);
      if (primitiveExtras != null && primitiveExtras.isObject()) {
        extension.set("_" + key, primitiveExtras);
      }
      return extension;
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      String name = field.getKey();
      Difference part = rows.get(row.path() + "." + name);
      if (part == null && !name.equals("extension")) {
        if (!name.startsWith("_") && !name.equals("id")) {
          onUnknown.accept(row.path() + "." + name);
        }
      } else {
        for (JsonNode child : each(field.getValue())) {
          JsonNode converted = part == null ? child : extension(part, child, value.get("_" + name));
          extension.withArrayProperty("extension").add(converted);
        }
      }
    }
    return extension;
  }

  void toUdp(ObjectNode element, String path) {
    toUdp(element, path, element);
  }

  private void toUdp(ObjectNode element, String path, ObjectNode from) {
    for (Difference row : childrenOf(path)) {
      if (row.is("group")) {
        ObjectNode group = ProtocolJson.object();
        toUdp(group, row.path(), from);
        if (!group.isEmpty()) {
          element.set(row.name(), group);
        }
      } else if (row.isRenamed()) {
        each(from.remove(row.r4Name()))
            .forEach(value -> put(element, row.name(), row.repeats(), value, row.path()));
      } else {
        takeExtensions(from, row.url()).forEach(extension -> unwrap(extension, row, element));
      }
    }
    for (Map.Entry<String, JsonNode> field : element.properties()) {
      Difference row = rows.get(path + "." + field.getKey());
      if (!field.getKey().equals("extension") && (row == null || row.isRenamed())) {
        for (JsonNode value : each(field.getValue())) {
          if (value instanceof ObjectNode child) {
            toUdp(child, path + "." + field.getKey());
          }
        }
      }
    }
  }

  private void unwrap(ObjectNode extension, Difference row, ObjectNode into) {
    if (row.is("parts")) {
      extension.remove("url");
      toUdp(extension, row.path());
      put(into, row.name(), row.repeats(), extension, row.path());
      return;
    }
    String key =
        row.types().stream()
            .map(FhirVersionConverter::valueKey)
            .filter(name -> extension.has(name) || extension.has("_" + name))
            .findFirst()
            .orElse("");
    if (key.isEmpty()) {
      onUnknown.accept(row.path());
    }
    if (extension.has(key)) {
      put(into, row.name(), row.repeats(), extension.get(key), row.path());
    }
    if (extension.has("_" + key) && !row.repeats()) {
      into.set("_" + row.name(), extension.get("_" + key));
    }
  }

  private List<Difference> childrenOf(String path) {
    return rows.values().stream()
        .filter(row -> row.path().equals(path + "." + row.name()))
        .toList();
  }

  /** Removes an element's extensions that have this URL, and gives them. */
  static List<ObjectNode> takeExtensions(ObjectNode owner, String url) {
    List<ObjectNode> taken = new ArrayList<>();
    for (Iterator<JsonNode> all = owner.path("extension").iterator(); all.hasNext(); ) {
      if (all.next() instanceof ObjectNode extension
          && extension.path("url").asText().equals(url)) {
        taken.add(extension);
        all.remove();
      }
    }
    if (owner.path("extension").isEmpty()) {
      owner.remove("extension");
    }
    return taken;
  }

  private void put(ObjectNode owner, String name, boolean repeats, JsonNode value, String path) {
    if (repeats) {
      owner.withArrayProperty(name).add(value);
    } else if (owner.putIfAbsent(name, value) != null) {
      onUnknown.accept(path + ", beyond the first");
    }
  }

  private static String valueKey(String type) {
    return "value" + Character.toUpperCase(type.charAt(0)) + type.substring(1);
  }
}
