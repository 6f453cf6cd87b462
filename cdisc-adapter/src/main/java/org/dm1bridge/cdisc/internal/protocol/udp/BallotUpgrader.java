package org.dm1bridge.cdisc.internal.protocol.udp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Gives the extensions of UDP's first ballot the names and types of the second. */
final class BallotUpgrader {
  private static final String AMENDMENT = ProtocolUrls.expand("udp:m11-protocol-amendment");
  private static final String SCOPE_IMPACT = ProtocolUrls.expand("udp:m11-amendment-scope-impact");

  /** By the parent extension's URL (empty at the top level), a space and the former name. */
  private final Map<String, String> newNames = new HashMap<>();

  BallotUpgrader(MappingFiles files) {
    for (TableRow row : files.rows("protocol/udp-names.csv")) {
      String key = ProtocolUrls.expand(row.get("within")) + " " + row.get("former");
      newNames.putIfAbsent(key, ProtocolUrls.expand(row.get("name")));
    }
  }

  /** Rewrites an element and all within it. */
  void upgrade(JsonNode element, String parentUrl) {
    String url = "";
    if (element instanceof ObjectNode object) {
      for (String key : List.of("url", "system")) {
        if (object.path(key).asText().startsWith(ProtocolUrls.FIRST_BALLOT)) {
          object.put(
              key, object.get(key).asText().replace(ProtocolUrls.FIRST_BALLOT, ProtocolUrls.UDP));
        }
      }
      url = object.path("url").asText();
      String renamed =
          newNames.get(
              url.startsWith("http://hl7.org/fhir/uv/")
                  ? " " + ProtocolUrls.name(url)
                  : parentUrl.isEmpty() ? "" : parentUrl + " " + url);
      if (renamed != null) {
        url = renamed;
        object.put("url", renamed);
      }
      if ((parentUrl.equals(AMENDMENT) || parentUrl.equals(SCOPE_IMPACT))
          && !url.contains(":")
          && object.has("valueCode")) {
        String system =
            url.equals("country")
                ? "urn:iso:std:iso:3166"
                : url.equals("region") ? "urn:iso:std:iso:3166:-2" : ProtocolUrls.NCIT;
        ObjectNode coding = object.putObject("valueCodeableConcept").putArray("coding").addObject();
        coding.put("system", system).set("code", object.remove("valueCode"));
      }
    }
    for (JsonNode child : element) {
      upgrade(child, element.isArray() ? parentUrl : url);
    }
  }
}
