package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.text.NaturalOrder;

/**
 * Reads USDM's JSON into a tree, and counts its values. A value of the wrong type costs only
 * itself.
 */
public final class UsdmParser {
  private static final Pattern SUPPORTED = Pattern.compile("[vV]?4(?:\\.0(?:\\.\\d+)?)?");
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private final ProtocolJson json;
  private final UsdmModel model;
  private final HubRecord record;

  public UsdmParser(ProtocolJson json, UsdmModel model, HubRecord record) {
    this.json = json;
    this.model = model;
    this.record = record;
  }

  /** The study, with its latest version only. */
  public UsdmNode parse() {
    String version = json.root().path("usdmVersion").asText("").strip();
    if (!SUPPORTED.matcher(version).matches()) {
      throw json.file()
          .unreadable(
              (version.isEmpty()
                      ? "$.usdmVersion is missing"
                      : "$.usdmVersion is \"" + version + "\"")
                  + ", and DM1 Bridge reads USDM 4.0 only. Export the protocol as USDM 4.0.");
    }
    UsdmNode study = object(json.root().path("study"), "Study", "$.study", true);
    UsdmNode latest =
        study.all("versions").stream()
            .reduce(
                (one, other) ->
                    NaturalOrder.compare(
                                one.get("versionIdentifier"), other.get("versionIdentifier"))
                            > 0
                        ? one
                        : other)
            .orElseThrow(
                () -> json.file().unreadable("$.study.versions holds no version of the study."));
    for (UsdmNode other : study.takeIf("versions", one -> !one.equals(latest))) {
      other.walk(
          node ->
              node.sources.forEach(
                  source ->
                      source.stop(Fate.UNMAPPED, "it belongs to an earlier version of the study")));
      record.report(
          json.at(
              other.path,
              Finding.warning(
                      "protocol-version",
                      "The file holds several versions of the study. The highest was read, and this one was not.")
                  .quoting(other.get("versionIdentifier"))));
      Set<String> own =
          other.all("documentVersionIds").stream()
              .map(UsdmNode::value)
              .collect(Collectors.toCollection(HashSet::new));
      latest.all("documentVersionIds").forEach(id -> own.remove(id.value()));
      study
          .all("documentedBy")
          .forEach(document -> document.takeIf("versions", one -> own.contains(one.id())));
    }
    return study;
  }

  private UsdmNode object(JsonNode source, String type, String path, boolean counted) {
    UsdmNode node = new UsdmNode(type);
    node.path = path;
    String id = source.path("id").asText("").strip();
    node.set(
        "id",
        UsdmNode.of(
            id.isEmpty() && !type.equals("Study") ? type + "_at_" + ResourceIds.of(path) : id));
    Set<String> placeholders = new HashSet<>();
    for (JsonNode extension : source.path("extensionAttributes")) {
      if (isPlaceholderMark(extension)) {
        placeholders.add(extension.path("valueString").asText());
      }
    }
    for (Map.Entry<String, JsonNode> field : source.properties()) {
      String name = field.getKey();
      JsonNode content = field.getValue();
      if (name.equals("id") || name.equals("instanceType") || placeholders.contains(name)) {
        continue;
      }
      for (int i = 0; i < (content.isArray() ? content.size() : 1); i++) {
        attribute(
            node,
            name,
            content.isArray() ? content.get(i) : content,
            path + "." + name + (content.isArray() ? "[" + i + "]" : ""),
            counted);
      }
    }
    return node;
  }

  private static boolean isPlaceholderMark(JsonNode extension) {
    return extension.path("url").asText().equals(Fhir.DATA_ABSENT);
  }

  private void attribute(
      UsdmNode owner, String name, JsonNode content, String path, boolean counted) {
    if (content.isNull()
        || (content.isTextual() && Xhtml.printable(content.asText()).isBlank())
        || isPlaceholderMark(content)) {
      return;
    }
    UsdmModel.Attribute attribute = model.of(owner.type()).get(name);
    if (attribute == null || !attribute.standard()) {
      count(owner, name, path).stop(Fate.UNMAPPED, "USDM 4.0 has no such attribute");
      record.report(
          json.at(
                  path,
                  Finding.warning(
                      "unknown-attribute", "USDM 4.0 has no such attribute, so it was left out."))
              .in(owner.type() + "." + name)
              .quoting(path));
      return;
    }
    String type = content.path("instanceType").asText(attribute.type());
    boolean fits =
        attribute.isPlain()
            ? fits(content, attribute.type())
            : content.isObject() && attribute.types().contains(type);
    if (!fits || (!attribute.repeats() && owner.has(name))) {
      count(owner, name, path).stop(Fate.REJECTED, "it is not of the type that USDM gives it");
      record.report(
          json.at(
              path,
              Finding.error(
                      "invalid-protocol-value",
                      "USDM 4.0 wants one "
                          + String.join(" or ", attribute.types())
                          + " here. Correct the value.")
                  .quoting(content.isObject() ? type : content.asText())));
      return;
    }
    UsdmNode value =
        attribute.isPlain()
            ? UsdmNode.of(
                content.isNumber()
                    ? content.decimalValue().toPlainString()
                    : Xhtml.printable(content.asText()).strip())
            : object(content, type, path, counted && attribute.isObject());
    value.path = path;
    // A code counts as one value, whatever its parts.
    if (counted && !attribute.isObject()) {
      value.sources.add(count(owner, name, path));
    }
    owner.add(name, value);
  }

  private SourceValue count(UsdmNode owner, String name, String path) {
    return record.ledger().read(json.file().name(), json.line(path), owner.type(), name);
  }

  private static boolean fits(JsonNode content, String type) {
    return switch (type) {
      case "boolean" -> content.isBoolean();
      case "number" -> content.isNumber();
      case "integer" -> content.isIntegralNumber() && content.canConvertToInt();
      case "date" -> isDay(content.asText());
      default -> content.isTextual() || content.isNumber();
    };
  }

  private static boolean isDay(String text) {
    try {
      return DAY.matcher(text).matches() && LocalDate.parse(text).getYear() > 0;
    } catch (DateTimeException e) {
      return false;
    }
  }
}
