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
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.ResearchStudy;
import org.hl7.fhir.r4.model.Resource;

/** Writes the hub's protocol as a transaction bundle of UDP's second ballot. */
public final class UdpWriter {
  /** Not the hub's own base, by which the product knows a bundle to be R4. */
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
  private final Set<String> own = new TreeSet<>();

  public UdpWriter(Protocol protocol, Terminology terminology) {
    this.protocol = protocol;
    this.terminology = terminology;
    versions =
        new FhirVersionConverter(
            terminology.files(),
            element ->
                protocol
                    .record()
                    .report(
                        Finding.warning(
                                "not-in-target",
                                "UDP has no place for this element of the protocol, so it was left out.")
                            .quoting(element)));
    statuses = new StatusTable(terminology.files());
  }

  /**
   * The bundle. The record is told what UDP cannot hold, and what it requires that the protocol
   * lacks.
   */
  public ObjectNode write(String file) throws IOException {
    HubRecord record = protocol.record();
    Set<Finding> known =
        record.findings().stream().map(finding -> finding.at(null, 0)).collect(Collectors.toSet());
    for (UdpValidator.Fault fault : UdpValidator.faults(protocol, terminology, false)) {
      if (fault.required() && fault.element() != null) {
        record
            .ledger()
            .explain(fault.resource(), fault.element(), "UDP's required value set lacks it");
        Elements.removeIf(fault.resource(), element -> element.equals(fault.element()));
      }
      if (!known.contains(UdpValidator.warning(fault))) {
        record.report(UdpValidator.warning(fault));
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
    own.forEach(
        name ->
            record.report(
                Finding.info(
                        "outside-udp",
                        "UDP has no element for this part of the protocol. It is written in an extension of DM1 Bridge, which other readers may ignore.")
                    .quoting(name)));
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
      List<JsonNode> concepts = FhirVersionConverter.each(source.remove("focus"));
      concepts.stream()
          .filter(one -> !one.findValuesAsText("url").contains(Fhir.DERIVED))
          .forEach(
              concept -> source.withArrayProperty("focus").addObject().set("concept", concept));
      FhirVersionConverter.takeExtensions(source, ProtocolUrls.expand("r5:ResearchStudy.focus"))
          .forEach(
              focus ->
                  source
                      .withArrayProperty("focus")
                      .addObject()
                      .set("reference", focus.get("valueReference")));
    }
    if (type.equals("Group")) {
      source.put("membership", "definitional").remove("actual");
    }
    mend(source);
    versions.toUdp(source, type);
    // The original status counts only while R4's is still its nearest.
    if (!status.isEmpty() && !statuses.toR4(type, source.path("status").asText()).equals(status)) {
      source.put("status", statuses.toUdp(type, status));
    }
    JsonNode sponsor = type.equals("ResearchStudy") ? source.remove("sponsor") : null;
    if (sponsor != null && !source.path("associatedParty").findValues("party").contains(sponsor)) {
      ObjectNode party = source.withArrayProperty("associatedParty").addObject();
      party
          .putObject("role")
          .putArray("coding")
          .addObject()
          .put("system", ProtocolUrls.NCIT)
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

  /** Renames the types in references, cleans narrative, and notes the product's own extensions. */
  private void mend(JsonNode element) {
    if (element instanceof ObjectNode object) {
      String reference = object.path("reference").asText();
      int slash = reference.indexOf('/');
      if (slash > 0) {
        object.put(
            "reference",
            versions.udpType(reference.substring(0, slash)) + reference.substring(slash));
      }
      if (object.has("div")) {
        object.put("div", Xhtml.clean(object.get("div").asText()));
      }
      if (object.path("url").asText().startsWith(Fhir.BASE)) {
        own.add(ProtocolUrls.name(object.get("url").asText()));
      }
    }
    element.forEach(this::mend);
  }
}
