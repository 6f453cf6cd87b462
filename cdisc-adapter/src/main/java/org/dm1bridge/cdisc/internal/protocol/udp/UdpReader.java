package org.dm1bridge.cdisc.internal.protocol.udp;

import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.parser.ErrorHandlerAdapter;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.json.BaseJsonLikeValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.cdisc.internal.protocol.common.StatusTable;
import org.dm1bridge.cdisc.internal.protocol.udp.UdpValidator.Violation;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Composition;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Resource;

/**
 * Reads a UDP bundle of either ballot into R4 resources. Each resource is one value of the ledger.
 */
public final class UdpReader {
  /** The resources that a protocol is made of. */
  public static final Set<String> TYPES =
      Set.of(
          "ResearchStudy",
          "Composition",
          "Group",
          "Organization",
          "Practitioner",
          "PractitionerRole",
          "Location",
          "MedicinalProductDefinition");

  /** An id that the product made, which is kept so that a round trip changes no id. */
  private static final Pattern HUB_ID =
      Pattern.compile("[0-9a-f]{8}-[0-9a-f]{4}-3[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}");

  private final ProtocolJson json;
  private final HubRecord record;
  private final Terminology terminology;
  private final FhirVersionConverter versions;
  private final StatusTable statuses;

  /** The hub's reference for each relative or full URL in the bundle. */
  private final Map<String, String> hubReferences = new HashMap<>();

  private final Map<String, ObjectNode> entries = new LinkedHashMap<>();
  private String currentPath = "$";

  public UdpReader(ProtocolJson json, HubRecord record, Terminology terminology) {
    this.json = json;
    this.record = record;
    this.terminology = terminology;
    versions = new FhirVersionConverter(terminology.files(), this::reportUnknown);
    statuses = new StatusTable(terminology.files());
  }

  public void read() {
    boolean firstBallot = !json.root().toString().contains(ProtocolUrls.UDP);
    new BallotUpgrader(terminology.files()).upgrade(json.root(), "");
    collectEntries();
    Map<Resource, SourceValue> values = new LinkedHashMap<>();
    for (Map.Entry<String, ObjectNode> entry : entries.entrySet()) {
      currentPath = entry.getKey();
      ObjectNode source = entry.getValue();
      SourceValue value = count(source.path("resourceType").asText());
      try {
        Resource resource = convert(source);
        record.add(resource);
        record.ledger().place(value, Fate.MAPPED, resource, resource, "");
        values.put(resource, value);
      } catch (DataFormatException | UnsupportedOperationException e) {
        // Jackson throws the second where a list is expected and something else is found.
        throw invalidEntry("is not valid FHIR: " + e.getMessage());
      }
    }
    Protocol protocol = resolveUnreferenced();
    for (Violation violation : new UdpValidator(terminology).check(protocol, firstBallot)) {
      SourceValue source = Objects.requireNonNull(values.get(violation.resource()));
      if (violation.required()) {
        Elements.removeIf(violation.resource(), element -> element.equals(violation.element()));
        record
            .ledger()
            .read(source.file(), source.line(), source.group(), violation.field())
            .stop(Fate.REJECTED, "it is outside a required value set");
      }
      record.report(source.locate(violation.required() ? violation.error() : violation.warning()));
    }
  }

  private SourceValue count(String type) {
    return json.count(currentPath, type, type);
  }

  private BridgeException invalidEntry(String fault) {
    return json.unreadableAt(currentPath, "the resource at " + currentPath + " " + fault);
  }

  private void collectEntries() {
    JsonNode list = json.root().path("entry");
    String noStudy = "this UDP bundle has no ResearchStudy, which a protocol starts from.";
    String study =
        FhirVersionConverter.each(list).stream()
            .map(entry -> entry.path("resource"))
            .filter(found -> found.path("resourceType").asText().equals("ResearchStudy"))
            .map(
                found ->
                    found
                        .path("identifier")
                        .path(0)
                        .path("value")
                        .asText(found.path("id").asText()))
            .sorted()
            .findFirst()
            .orElseThrow(() -> json.file().unreadable(noStudy));
    for (int i = 0; i < list.size(); i++) {
      currentPath = "$.entry[" + i + "].resource";
      if (!(list.path(i).path("resource") instanceof ObjectNode resource)) {
        continue;
      }
      String type = resource.path("resourceType").asText();
      if (!TYPES.contains(type)) {
        count(type).stop(Fate.UNMAPPED, "a protocol has no place for this type of resource");
        reportUnknown(type);
        continue;
      }
      String fullUrl = list.path(i).path("fullUrl").asText(currentPath);
      String id = resource.path("id").asText(fullUrl);
      String hubId =
          HUB_ID.matcher(id).matches() ? id : ResourceIds.of(study, "protocol", type, id);
      String reference = versions.r4Type(type) + "/" + hubId;
      if (hubReferences.put(type + "/" + id, reference) != null) {
        throw invalidEntry("has the id of an earlier one, " + type + "/" + id + ".");
      }
      hubReferences.put(fullUrl, reference);
      entries.put(currentPath, resource.put("id", hubId));
    }
  }

  private Resource convert(ObjectNode resource) {
    String type = resource.path("resourceType").asText();
    resource.remove("meta");
    new UdpSanitiser(json, hubReferences).sanitise(resource, currentPath);
    String status = resource.path("status").asText("");
    boolean hasStatus = type.equals("ResearchStudy") || type.equals("Composition");
    if (hasStatus && statuses.toR4(type, status).isEmpty()) {
      // R4's own statuses are taken as they are, and any other is reported by the parser.
      resource.remove("status");
    }
    if (type.equals("ResearchStudy")) {
      FhirVersionConverter.each(resource.remove("focus"))
          .forEach(focus -> addFocus(resource, focus));
    }
    if (type.equals("Group")) {
      // A group's members are subject data, which a protocol must not carry past the consent gate.
      if (resource.remove("member") != null) {
        reportUnknown("Group.member");
      }
      resource.put("actual", false).remove("membership");
    }
    versions.toR4(resource, type);
    if (hasStatus && !status.isEmpty()) {
      String nearest = statuses.toR4(type, status);
      resource.put("status", nearest.isEmpty() ? status : nearest);
      if (nearest.equals(status)) {
        FhirVersionConverter.takeExtensions(
            resource, ProtocolUrls.expand("r5:" + type + ".status"));
      }
    }
    resource.put("resourceType", versions.r4Type(type));
    IParser parser = Fhir.context().newJsonParser().setParserErrorHandler(new ParserErrors(type));
    Resource parsed = (Resource) parser.parseResource(resource.toString());
    // Removes the invalid values, which the parser has reported.

    Elements.removeIf(
        parsed,
        element ->
            element instanceof PrimitiveType<?> primitive
                && primitive.getValue() == null
                && primitive.getValueAsString() != null);
    return parsed;
  }

  /** R4's focus holds concepts only, so a reference goes into an extension. */
  private static void addFocus(ObjectNode study, JsonNode focus) {
    JsonNode reference = focus.path("reference").isObject() ? focus.get("reference") : focus;
    if (reference.has("reference") || reference.has("display")) {
      ObjectNode extension = study.withArrayProperty("extension").addObject();
      extension.put("url", ProtocolUrls.FOCUS).set("valueReference", reference);
    }
    if (focus.has("concept") || focus.has("coding") || focus.has("text")) {
      study.withArrayProperty("focus").add(focus.has("concept") ? focus.get("concept") : focus);
    }
  }

  /** Links each unreferenced narrative to the study, and drops other unreferenced resources. */
  private Protocol resolveUnreferenced() {
    Protocol reached = Objects.requireNonNull(Protocol.in(record));
    for (Composition narrative : record.all(Composition.class)) {
      if (!reached.resources().contains(narrative)) {
        reached.study().addExtension(ProtocolUrls.NARRATIVE, Fhir.reference(narrative));
      }
    }
    Protocol protocol = Objects.requireNonNull(Protocol.in(record));
    List<Resource> unused = new ArrayList<>(record.resources());
    unused.removeAll(protocol.resources());
    String message = "The study does not refer to this resource, so it was left out.";
    unused.forEach(
        resource -> record.report(Finding.warning("unused-resource", message), resource, null));
    record.remove(unused, Fate.UNMAPPED, "the study does not refer to it");
    return protocol;
  }

  private void reportUnknown(String element) {
    String message =
        "FHIR R4 has no place for this, and mappings/protocol/udp.csv gives it none, so it was left out.";
    json.report(currentPath, Finding.warning("unknown-element", message).quoting(element));
  }

  /** Reports what R4's parser skips. */
  private final class ParserErrors extends ErrorHandlerAdapter {
    private final String type;

    ParserErrors(String type) {
      this.type = type;
    }

    @Override
    public void unknownElement(IParseLocation location, String name) {
      reportUnknown(type + ": " + name);
    }

    @Override
    public void unexpectedRepeatingElement(IParseLocation location, String name) {
      reportUnknown(type + ": " + name + ", beyond the first");
    }

    @Override
    public void incorrectJsonType(
        IParseLocation location,
        String name,
        BaseJsonLikeValue.ValueType expected,
        BaseJsonLikeValue.ScalarType expectedScalar,
        BaseJsonLikeValue.ValueType found,
        BaseJsonLikeValue.ScalarType foundScalar) {
      reportUnknown(type + ": " + name);
    }

    @Override
    public void invalidValue(IParseLocation location, String value, String error) {
      count(type).stop(Fate.REJECTED, "FHIR does not allow it");
      String element = location == null ? type : location.getParentElementName();
      String message = "FHIR does not allow this value in " + element + ". Correct it.";
      json.report(currentPath, Finding.error("invalid-protocol-value", message).quoting(value));
    }
  }
}
