package org.dm1bridge.core.internal.fhir.normalise;

import ca.uhn.fhir.parser.ErrorHandlerAdapter;
import ca.uhn.fhir.parser.IJsonLikeParser;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.json.BaseJsonLikeValue.ScalarType;
import ca.uhn.fhir.parser.json.BaseJsonLikeValue.ValueType;
import ca.uhn.fhir.parser.json.jackson.JacksonStructure;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.json.ResourceDecoder;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.ValueNode;

/**
 * Parses one resource, and reports all that HAPI would drop in silence. A primitive that is invalid
 * comes back with its text and no value. Thread-safe.
 */
public final class ResourceParser {
  private static final Finding UNREADABLE =
      Finding.error(
          "invalid-resource",
          "This resource is malformed, so it was not read. Mend it in the source.");
  private static final Finding MALFORMED =
      Finding.error(
          "invalid-element",
          "This element is not written as FHIR R4 demands, so it, or a part of it, was left out. Mend it in the source.");
  private static final Finding UNKNOWN =
      Finding.warning(
          "unknown-element",
          "FHIR R4 has no such element, so it was left out. Check its spelling in the source.");
  private static final Finding SHAPE =
      Finding.warning(
          "wrong-json-type",
          "This element is not of the JSON type that FHIR R4 demands. It was read as far as it is clear.");

  /** Made on first use, which faultless input never comes to. HAPI reads the trees of Jackson 3. */
  private static final class Trees {
    static final ObjectMapper MAPPER =
        JsonMapper.builder()
            .enable(
                DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .nodeFactory(new BoundedNumbers())
            .build();
  }

  /** The resource is null if nothing of it could be read. */
  public record Parsed(@Nullable Resource resource, List<Finding> findings) {}

  /** Parses a resource, with or without the text of its narrative. */
  public Parsed parse(RawResource raw, boolean narrative) {
    Resource faultless =
        raw.isXml() ? null : ResourceDecoder.decode(raw.bytes(), 0, raw.bytes().length);
    return faultless != null
        ? new Parsed(faultless, new ArrayList<>(0))
        : parseWithHapi(raw, narrative);
  }

  private static Parsed parseWithHapi(RawResource raw, boolean narrative) {
    FaultListener listener = new FaultListener(raw.type());
    try {
      if (raw.isXml()) {
        IParser xml = Fhir.context().newXmlParser().setParserErrorHandler(listener);
        return new Parsed((Resource) xml.parseResource(raw.text()), listener.findings);
      }
      ObjectNode tree = (ObjectNode) Trees.MAPPER.readTree(raw.bytes());
      if (!narrative && tree.get("text") instanceof ObjectNode text) {
        text.removeAll().put("status", "empty");
      }
      try {
        return new Parsed(parse(tree, listener), listener.findings);
      } catch (RuntimeException e) {
        return parseSoundElements(tree, new FaultListener(raw.type()));
      }
    } catch (RuntimeException | StackOverflowError e) {
      // HAPI fails on malformed input in many ways, and its messages quote the data.
      return new Parsed(null, new ArrayList<>(List.of(UNREADABLE)));
    }
  }

  private static Resource parse(ObjectNode tree, FaultListener listener) {
    JacksonStructure structure = new JacksonStructure();
    structure.setNativeObject(tree);
    return (Resource)
        ((IJsonLikeParser) Fhir.context().newJsonParser().setParserErrorHandler(listener))
            .parseResource(structure);
  }

  private static Parsed parseSoundElements(ObjectNode tree, FaultListener listener) {
    ObjectNode sound = tree.objectNode();
    for (Map.Entry<String, JsonNode> element : tree.properties()) {
      String name = element.getKey();
      JsonNode value = element.getValue();
      try {
        ObjectNode alone = tree.objectNode().put("resourceType", listener.type).set(name, value);
        parse(alone, new FaultListener(listener.type));
        sound.set(name, value);
      } catch (RuntimeException e) {
        if (value.findValue("modifierExtension") != null
            || value.findValuesAsString("resourceType").contains("Consent")
            || name.equals("modifierExtension")
            || name.endsWith("tatus")) {
          throw e;
        }
        listener.add(MALFORMED, name);
      }
    }
    return new Parsed(parse(sound, listener), listener.findings);
  }

  /** HAPI writes a decimal out in full, which 1e999999999 would take gigabytes for. */
  private static final class BoundedNumbers extends JsonNodeFactory {
    private static final long serialVersionUID = 1L;

    @Override
    public ValueNode numberNode(BigDecimal number) {
      return Math.abs(number.scale()) > ElementRepairer.LARGEST_SCALE
          ? stringNode("out of range")
          : super.numberNode(number);
    }
  }

  private static final class FaultListener extends ErrorHandlerAdapter {
    final String type;
    final List<Finding> findings = new ArrayList<>(0);

    FaultListener(String type) {
      this.type = type;
    }

    void add(Finding finding, @Nullable String element) {
      findings.add(finding.in(element == null ? type : type + "." + StringUtils.left(element, 64)));
    }

    private static @Nullable String parentAt(@Nullable IParseLocation location) {
      return location == null ? null : location.getParentElementName();
    }

    @Override
    public void unknownElement(IParseLocation location, String name) {
      add(UNKNOWN, name);
    }

    @Override
    public void unknownAttribute(IParseLocation location, String name) {
      add(MALFORMED, parentAt(location));
    }

    @Override
    public void unexpectedRepeatingElement(IParseLocation location, String name) {
      add(MALFORMED, name);
    }

    @Override
    public void missingRequiredElement(IParseLocation location, String name) {
      add(SHAPE, parentAt(location));
    }

    @Override
    public void extensionContainsValueAndNestedExtensions(IParseLocation location) {
      add(SHAPE, "extension");
    }

    @Override
    public void incorrectJsonType(
        IParseLocation location,
        String name,
        ValueType expected,
        ScalarType expectedScalar,
        ValueType found,
        ScalarType foundScalar) {
      boolean lost =
          expected == ValueType.OBJECT
              && found == ValueType.SCALAR
              && !name.equals("subject")
              && !name.equals("patient");
      add(lost ? MALFORMED : SHAPE, name);
    }

    /** Reports an invalid decimal, the one primitive whose text HAPI does not keep. */
    @Override
    public void invalidValue(IParseLocation location, String value, String complaint) {
      try {
        var unused = new BigDecimal(value);
      } catch (NumberFormatException e) {
        if (!value.isEmpty() && Objects.equals(complaint, e.getMessage())) {
          String quoted = type.equals("Patient") ? null : value;
          add(ElementRepairer.INVALID.quoting(quoted), parentAt(location));
        }
      }
    }
  }
}
