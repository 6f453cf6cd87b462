package org.dm1bridge.cdisc.internal.protocol.udp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.cdisc.internal.protocol.common.StatusTable;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.udp.UdpValidator.Violation;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.ResearchStudy;
import org.hl7.fhir.r4.model.Resource;

/** Writes the hub's protocol as a transaction bundle of UDP's second ballot. */
public final class UdpWriter {
  /** Differs from the hub's base URL, by which the product recognises its own R4 bundles. */
  private static final String BASE = "https://dm1-bridge.internal/udp/";

  private static final Map<String, String> PROFILES =
      Map.of(
          "ResearchStudy",
          "udp:m11-research-study-profile",
          "Composition",
          "udp:m11-research-study-narratives");
  private final Protocol protocol;
  private final Terminology terminology;
  private final FhirVersionConverter versions;
  private final StatusTable statuses;
  private final Set<String> bridgeExtensions = new TreeSet<>();

  public UdpWriter(Protocol protocol, Terminology terminology) {
    this.protocol = protocol;
    this.terminology = terminology;
    String message = "UDP has no place for this element of the protocol, so it was left out.";
    Finding leftOut = Finding.warning("not-in-target", message);
    versions =
        new FhirVersionConverter(
            terminology.files(), path -> protocol.report(leftOut.quoting(path)));
    statuses = new StatusTable(terminology.files());
  }

  /** The bundle. Reports what UDP cannot hold, and what it requires that the protocol lacks. */
  public ObjectNode write(String file) throws IOException {
    HubRecord record = protocol.record();
    Set<Finding> known =
        record.findings().stream().map(finding -> finding.at(null, 0)).collect(Collectors.toSet());
    for (Violation violation : new UdpValidator(terminology).check(protocol, false)) {
      Base element = violation.element();
      if (violation.required() && element != null) {
        record.ledger().explain(violation.resource(), element, "UDP's required value set lacks it");
        Elements.removeIf(violation.resource(), element::equals);
      }
      if (!known.contains(violation.warning())) {
        record.report(violation.warning());
      }
    }
    ObjectNode bundle =
        ProtocolJson.object().put("resourceType", "Bundle").put("type", "transaction");
    for (Resource resource : protocol.resources()) {
      protocol.deliver(resource, resource, file);
      ObjectNode converted = convert(resource);
      String url = converted.get("resourceType").asText() + "/" + resource.getIdPart();
      ObjectNode entry = bundle.withArrayProperty("entry").addObject().put("fullUrl", BASE + url);
      entry.set("resource", converted);
      entry.putObject("request").put("method", "PUT").put("url", url);
    }
    String message =
        "UDP has no element for this part of the protocol. It is written in an extension of DM1 Bridge, which other readers may ignore.";
    bridgeExtensions.forEach(
        name -> record.report(Finding.info("outside-udp", message).quoting(name)));
    return bundle;
  }

  private ObjectNode convert(Resource resource) throws IOException {
    String type = versions.udpType(resource.fhirType());
    ObjectNode source =
        ProtocolJson.parse(Fhir.context().newJsonParser().encodeResourceToString(resource));
    source.remove(List.of("resourceType", "id", "meta"));
    String status =
        PROFILES.containsKey(type) && source.has("status") ? source.remove("status").asText() : "";
    if (type.equals("ResearchStudy")) {
      mergeFocus(source);
    }
    if (type.equals("Group")) {
      source.put("membership", "definitional").remove("actual");
    }
    adapt(source);
    versions.toUdp(source, type);
    // The original status counts only while R4's is still its nearest.
    if (!status.isEmpty() && !statuses.toR4(type, source.path("status").asText()).equals(status)) {
      source.put("status", statuses.toUdp(type, status));
    }
    JsonNode sponsor = type.equals("ResearchStudy") ? source.remove("sponsor") : null;
    if (sponsor != null && !source.path("associatedParty").findValues("party").contains(sponsor)) {
      ObjectNode party = source.withArrayProperty("associatedParty").addObject();
      ObjectNode role = party.putObject("role").putArray("coding").addObject();
      role.put("system", ProtocolUrls.NCIT)
          .put("code", "C70793")
          .put("display", "Clinical Study Sponsor");
      party.set("party", sponsor);
    }
    ObjectNode result =
        ProtocolJson.object().put("resourceType", type).put("id", resource.getIdPart());
    if (PROFILES.containsKey(type)
        && (!(resource instanceof ResearchStudy) || resource.equals(protocol.study()))) {
      result.putObject("meta").putArray("profile").add(ProtocolUrls.expand(PROFILES.get(type)));
    }
    return result.setAll(source);
  }

  /** Joins R4's concepts and the references from the extension in one list. */
  private static void mergeFocus(ObjectNode study) {
    for (JsonNode concept : FhirVersionConverter.each(study.remove("focus"))) {
      if (!concept.findValuesAsText("url").contains(Fhir.DERIVED)) {
        study.withArrayProperty("focus").addObject().set("concept", concept);
      }
    }
    for (JsonNode focus : FhirVersionConverter.takeExtensions(study, ProtocolUrls.FOCUS)) {
      study.withArrayProperty("focus").addObject().set("reference", focus.get("valueReference"));
    }
  }

  /** Renames the types in references, cleans narrative, and notes the product's own extensions. */
  private void adapt(JsonNode element) {
    if (element instanceof ObjectNode object) {
      String reference = object.path("reference").asText();
      int slash = reference.indexOf('/');
      if (slash > 0) {
        String type = versions.udpType(reference.substring(0, slash));
        object.put("reference", type + reference.substring(slash));
      }
      if (object.has("div")) {
        object.put("div", Xhtml.clean(object.get("div").asText()));
      }
      if (object.path("url").asText().startsWith(Fhir.BASE)) {
        bridgeExtensions.add(ProtocolUrls.name(object.get("url").asText()));
      }
    }
    element.forEach(this::adapt);
  }
}
