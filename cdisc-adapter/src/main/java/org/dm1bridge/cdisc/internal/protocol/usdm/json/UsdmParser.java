package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.text.NaturalOrder;

/**
 * Parses USDM's JSON into a tree, and enters its values into the ledger. A value of the wrong type
 * is rejected, and the rest is read.
 */
public final class UsdmParser {
  private static final Pattern SUPPORTED = Pattern.compile("[vV]?4(?:\\.0(?:\\.\\d+)?)?");
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private final ProtocolJson json;
  private final UsdmModel model;

  public UsdmParser(ProtocolJson json, UsdmModel model) {
    this.json = json;
    this.model = model;
  }

  /** The study, with its latest version only. */
  public UsdmNode parse() {
    String version = json.root().path("usdmVersion").asText("").strip();
    if (!SUPPORTED.matcher(version).matches()) {
      String found = version.isEmpty() ? "missing" : "\"" + version + "\"";
      String advice = ", and DM1 Bridge reads USDM 4.0 only. Export the protocol as USDM 4.0.";
      throw json.file().unreadable("$.usdmVersion is " + found + advice);
    }
    UsdmNode study = parseObject(json.root().path("study"), "Study", "$.study", true);
    if (!study.has("versions")) {
      throw json.file().unreadable("$.study.versions holds no version of the study.");
    }
    Comparator<UsdmNode> order =
        Comparator.comparing(node -> node.get("versionIdentifier"), NaturalOrder::compare);
    UsdmNode latest =
        study.stream("versions").reduce((a, b) -> order.compare(a, b) > 0 ? a : b).orElseThrow();
    study
        .takeIf("versions", other -> !other.equals(latest))
        .forEach(earlier -> drop(earlier, study));
    return study;
  }

  /** Drops an earlier version, with the document versions that the latest does not use. */
  private void drop(UsdmNode earlier, UsdmNode study) {
    String reason = "it belongs to an earlier version of the study";
    earlier.walk(node -> node.sources().forEach(source -> source.stop(Fate.UNMAPPED, reason)));
    String message =
        "The file holds several versions of the study. The highest was read, and this one was not.";
    Finding finding = Finding.warning("protocol-version", message);
    json.report(earlier.path(), finding.quoting(earlier.get("versionIdentifier")));
    Set<String> unused = new HashSet<>(earlier.values("documentVersionIds"));
    study.one("versions").values("documentVersionIds").forEach(unused::remove);
    for (UsdmNode document : study.all("documentedBy")) {
      document.takeIf("versions", version -> unused.contains(version.id()));
    }
  }

  private UsdmNode parseObject(JsonNode source, String type, String path, boolean counted) {
    UsdmNode node = new UsdmNode(type).at(path);
    String id = source.path("id").asText("").strip();
    node.set(
        "id", id.isEmpty() && !type.equals("Study") ? type + "_at_" + ResourceIds.of(path) : id);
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
      if (content.isArray()) {
        for (int i = 0; i < content.size(); i++) {
          parseAttribute(node, name, content.get(i), path + "." + name + "[" + i + "]", counted);
        }
      } else {
        parseAttribute(node, name, content, path + "." + name, counted);
      }
    }
    return node;
  }

  private static boolean isPlaceholderMark(JsonNode extension) {
    return extension.path("url").asText().equals(Fhir.DATA_ABSENT);
  }

  private void parseAttribute(
      UsdmNode owner, String name, JsonNode content, String path, boolean counted) {
    if (content.isNull()
        || (content.isTextual() && Xhtml.printable(content.asText()).isBlank())
        || isPlaceholderMark(content)) {
      return;
    }
    UsdmModel.Attribute attribute = model.of(owner.type()).get(name);
    if (attribute == null || !attribute.standard()) {
      json.count(path, owner.type(), name).stop(Fate.UNMAPPED, "USDM 4.0 has no such attribute");
      String message = "USDM 4.0 has no such attribute, so it was left out.";
      Finding finding = Finding.warning("unknown-attribute", message);
      json.report(path, finding.in(owner.type() + "." + name).quoting(path));
      return;
    }
    String type = content.path("instanceType").asText(attribute.type());
    boolean fits =
        attribute.isPlain()
            ? fits(content, attribute.type())
            : content.isObject() && attribute.types().contains(type);
    if (!fits || (!attribute.repeats() && owner.has(name))) {
      json.count(path, owner.type(), name)
          .stop(Fate.REJECTED, "it is not of the type that USDM gives it");
      String types = String.join(" or ", attribute.types());
      String message = "USDM 4.0 wants one " + types + " here. Correct the value.";
      String found = content.isObject() ? type : content.asText();
      json.report(path, Finding.error("invalid-protocol-value", message).quoting(found));
      return;
    }
    UsdmNode value =
        attribute.isPlain()
            ? UsdmNode.of(text(content))
            : parseObject(content, type, path, counted && attribute.isObject());

    // A code counts as one value, whatever its parts.
    if (counted && !attribute.isObject()) {
      value.sources().add(json.count(path, owner.type(), name));
    }
    owner.add(name, value.at(path));
  }

  private static String text(JsonNode content) {
    return content.isNumber()
        ? content.decimalValue().toPlainString()
        : Xhtml.printable(content.asText()).strip();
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
