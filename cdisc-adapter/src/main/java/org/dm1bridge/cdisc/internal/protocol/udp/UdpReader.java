package org.dm1bridge.cdisc.internal.protocol.udp;

import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.parser.ErrorHandlerAdapter;
import ca.uhn.fhir.parser.json.BaseJsonLikeValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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

  private static final Pattern OWN_ID =
      Pattern.compile("[0-9a-f]{8}-[0-9a-f]{4}-3[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}");
  private final ProtocolJson json;
  private final HubRecord record;
  private final Terminology terminology;
  private final FhirVersionConverter versions;
  private final StatusTable statuses;

  /** The hub's reference for each way in which the bundle names a resource. */
  private final Map<String, String> targets = new HashMap<>();

  private final Map<String, ObjectNode> entries = new LinkedHashMap<>();
  private String entry = "$";

  public UdpReader(ProtocolJson json, HubRecord record, Terminology terminology) {
    this.json = json;
    this.record = record;
    this.terminology = terminology;
    versions = new FhirVersionConverter(terminology.files(), this::lost);
    statuses = new StatusTable(terminology.files());
  }

  public void read() {
    boolean firstBallot = !json.root().toString().contains(ProtocolUrls.UDP);
    new BallotUpgrader(terminology.files()).update(json.root(), "");
    collect();
    Map<Resource, SourceValue> values = new LinkedHashMap<>();
    entries.forEach(
        (path, source) -> {
          entry = path;
          SourceValue value = count(source.path("resourceType").asText());
          try {
            Resource resource = convert(source);
            record.add(resource);
            record.ledger().place(value, Fate.MAPPED, resource, resource, "");
            values.put(resource, value);
          } catch (DataFormatException | UnsupportedOperationException e) {
            // Jackson throws the second where a list is expected and something else is found.
            throw json.file()
                .unreadable(
                    json.line(path),
                    "the resource at " + path + " is not valid FHIR: " + e.getMessage());
          }
        });
    Protocol protocol = adoptStrays();
    for (UdpValidator.Fault fault : UdpValidator.faults(protocol, terminology, firstBallot)) {
      SourceValue source = Objects.requireNonNull(values.get(fault.resource()));
      if (fault.required()) {
        Elements.removeIf(fault.resource(), element -> element.equals(fault.element()));
        record
            .ledger()
            .read(source.file(), source.line(), source.group(), fault.field())
            .stop(Fate.REJECTED, "it is outside a required value set");
      }
      record.report(
          source.locate(
              !fault.required()
                  ? UdpValidator.warning(fault)
                  : Finding.error(
                          "code-outside-required-set",
                          "UDP allows only the codes of "
                              + fault.valueSet()
                              + " here. Use one of them.")
                      .in(fault.field())
                      .quoting(fault.code())));
    }
  }

  private SourceValue count(String type) {
    return record.ledger().read(json.file().name(), json.line(entry), type, type);
  }

  private void collect() {
    JsonNode list = json.root().path("entry");
    String study =
        FhirVersionConverter.each(list).stream()
            .map(one -> one.path("resource"))
            .filter(one -> one.path("resourceType").asText().equals("ResearchStudy"))
            .map(
                one -> one.path("identifier").path(0).path("value").asText(one.path("id").asText()))
            .sorted()
            .findFirst()
            .orElseThrow(
                () ->
                    json.file()
                        .unreadable(
                            "this UDP bundle has no ResearchStudy, which a protocol starts from."));
    for (int i = 0; i < list.size(); i++) {
      entry = "$.entry[" + i + "].resource";
      if (!(list.path(i).path("resource") instanceof ObjectNode resource)) {
        continue;
      }
      String type = resource.path("resourceType").asText();
      if (!TYPES.contains(type)) {
        count(type).stop(Fate.UNMAPPED, "a protocol has no place for this type of resource");
        lost(type);
        continue;
      }
      String id = resource.path("id").asText(list.path(i).path("fullUrl").asText(entry));
      String own = OWN_ID.matcher(id).matches() ? id : ResourceIds.of(study, "protocol", type, id);
      if (targets.put(type + "/" + id, versions.r4Type(type) + "/" + own) != null) {
        throw json.file()
            .unreadable(
                json.line(entry),
                "the resource at "
                    + entry
                    + " has the id of an earlier one, "
                    + type
                    + "/"
                    + id
                    + ".");
      }
      targets.put(list.path(i).path("fullUrl").asText(entry), versions.r4Type(type) + "/" + own);
      entries.put(entry, resource.put("id", own));
    }
  }

  private Resource convert(ObjectNode resource) {
    String type = resource.path("resourceType").asText();
    resource.remove("meta");
    new UdpSanitiser(json, record, targets).mend(resource, entry);
    String status = resource.path("status").asText("");
    boolean hasStatus = type.equals("ResearchStudy") || type.equals("Composition");
    if (hasStatus && statuses.toR4(type, status).isEmpty()) {
      // R4's own statuses are taken as they are, and any other is reported by the parser.
      resource.remove("status");
    }
    for (JsonNode focus :
        type.equals("ResearchStudy")
            ? FhirVersionConverter.each(resource.remove("focus"))
            : List.<JsonNode>of()) {
      JsonNode reference = focus.path("reference").isObject() ? focus.get("reference") : focus;
      if (reference.has("reference") || reference.has("display")) {
        resource
            .withArrayProperty("extension")
            .addObject()
            .put("url", ProtocolUrls.expand("r5:ResearchStudy.focus"))
            .set("valueReference", reference);
      }
      if (focus.has("concept") || focus.has("coding") || focus.has("text")) {
        resource
            .withArrayProperty("focus")
            .add(focus.has("concept") ? focus.get("concept") : focus);
      }
    }
    if (type.equals("Group")) {
      // A protocol says who may join. Those who did are subject data, and do not pass this way.
      if (resource.remove("member") != null) {
        lost("Group.member");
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
    Resource parsed =
        (Resource)
            Fhir.context()
                .newJsonParser()
                .setParserErrorHandler(new Faults(type))
                .parseResource(resource.toString());
    Elements.removeIf(
        parsed,
        element ->
            element instanceof PrimitiveType<?> primitive
                && primitive.getValue() == null
                && primitive.getValueAsString() != null);
    return parsed;
  }

  /**
   * Ties a narrative that the study does not list to it, and drops whatever else it does not reach.
   */
  private Protocol adoptStrays() {
    Protocol reached = Objects.requireNonNull(Protocol.in(record));
    record.all(Composition.class).stream()
        .filter(one -> !reached.resources().contains(one))
        .forEach(
            stray -> reached.study().addExtension(ProtocolUrls.NARRATIVE, Fhir.reference(stray)));
    Protocol protocol = Objects.requireNonNull(Protocol.in(record));
    List<Resource> strays =
        record.resources().stream().filter(one -> !protocol.resources().contains(one)).toList();
    strays.forEach(
        stray ->
            record.report(
                Finding.warning(
                    "unused-resource",
                    "The study does not refer to this resource, so it was left out."),
                stray,
                null));
    record.remove(strays, Fate.UNMAPPED, "the study does not refer to it");
    return protocol;
  }

  private void lost(String element) {
    record.report(
        json.at(
            entry,
            Finding.warning(
                    "unknown-element",
                    "FHIR R4 has no place for this, and mappings/protocol/udp.csv gives it none, so it was left out.")
                .quoting(element)));
  }

  /** Hears what R4's parser passes over. */
  private final class Faults extends ErrorHandlerAdapter {
    private final String type;

    Faults(String type) {
      this.type = type;
    }

    @Override
    public void unknownElement(IParseLocation location, String name) {
      lost(type + ": " + name);
    }

    @Override
    public void unexpectedRepeatingElement(IParseLocation location, String name) {
      lost(type + ": " + name + ", beyond the first");
    }

    @Override
    public void incorrectJsonType(
        IParseLocation location,
        String name,
        BaseJsonLikeValue.ValueType expected,
        BaseJsonLikeValue.ScalarType expectedScalar,
        BaseJsonLikeValue.ValueType found,
        BaseJsonLikeValue.ScalarType foundScalar) {
      lost(type + ": " + name);
    }

    @Override
    public void invalidValue(IParseLocation location, String value, String error) {
      count(type).stop(Fate.REJECTED, "FHIR does not allow it");
      record.report(
          json.at(
              entry,
              Finding.error(
                      "invalid-protocol-value",
                      "FHIR does not allow this value in "
                          + (location == null ? type : location.getParentElementName())
                          + ". Correct it.")
                  .quoting(value)));
    }
  }
}
