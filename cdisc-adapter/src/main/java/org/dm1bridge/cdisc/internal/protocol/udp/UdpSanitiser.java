package org.dm1bridge.cdisc.internal.protocol.udp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * Cleans a UDP resource's JSON before R4's parser reads it.
 *
 * @param hubReferences the hub's reference for each relative or full URL in the bundle
 */
record UdpSanitiser(ProtocolJson json, Map<String, String> hubReferences) {
  private static final Pattern RELATIVE_REFERENCE =
      Pattern.compile("([A-Za-z]++/[\\w.-]++)(?:/_history/[\\w.-]++)?$");

  /** Trims texts, cleans narrative, and points references at the hub's ids. */
  void sanitise(JsonNode element, String path) {
    if (!(element instanceof ObjectNode object)) {
      for (int i = 0; i < element.size(); i++) {
        sanitise(element.get(i), path + "[" + i + "]");
      }
      return;
    }
    if (object.path("div").isTextual()) {
      String div = object.get("div").asText();
      if (Xhtml.isActive(div)) {
        json.report(path + ".div", Xhtml.ACTIVE);
      }
      if (Xhtml.isBlank(div)) {
        object.removeAll();
      } else {
        object.put("div", Xhtml.clean(div));
        object.put("status", object.path("status").asText("additional"));
      }
    }
    if (object.path("url").asText().endsWith("/rendering-xhtml")) {
      object.put("valueString", Xhtml.clean(object.path("valueString").asText()));
    }
    if (object.path("reference").isTextual() && !object.get("reference").asText().startsWith("#")) {
      redirect(object, path + ".reference");
    }
    for (String name : object.properties().stream().map(Map.Entry::getKey).toList()) {
      JsonNode child = object.get(name);
      if (!child.isTextual()) {
        sanitise(child, path + "." + name);
      } else if (child.asText().isBlank()) {
        object.remove(name);
      } else {
        object.put(name, Xhtml.printable(child.asText()).strip());
      }
    }
  }

  private void redirect(ObjectNode reference, String path) {
    String given = reference.get("reference").asText();
    Matcher relative = RELATIVE_REFERENCE.matcher(given);
    String target =
        hubReferences.getOrDefault(
            given, relative.find() ? hubReferences.get(relative.group(1)) : null);
    reference.remove(List.of("reference", "type"));
    if (target != null) {
      reference.put("reference", target);
    } else {
      String message =
          "No resource of the protocol has this id, so the reference was left out. A narrative's subject is taken to be the study.";
      json.report(path, Finding.warning("dangling-id", message).quoting(given));
    }
  }
}
