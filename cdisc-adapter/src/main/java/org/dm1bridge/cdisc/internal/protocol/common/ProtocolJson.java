package org.dm1bridge.cdisc.internal.protocol.common;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;

/**
 * A protocol's JSON file, read whole. It knows the line of each JSON path, so that findings and
 * ledger values can be placed. Comments are allowed, since UDP's own samples have them.
 */
public final class ProtocolJson {
  private static final int MOST_CHARACTERS = 50_000_000;
  private static final int MOST_PLACES = 100;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(InputLimits.NESTING)
                  .maxDocumentLength(MOST_CHARACTERS)
                  .build())
          .build();
  private final InputFile file;
  private final HubRecord record;
  private final Map<String, Integer> lines = new HashMap<>();
  private final JsonNode root;

  /** Reads the file, or refuses it with the line of its fault. The record takes the findings. */
  public ProtocolJson(InputFile file, HubRecord record) throws IOException {
    this.record = record;
    this.file = file;
    try (JsonParser parser = parser(file.reader())) {
      parser.nextToken();
      root = value(parser, "$");
      if (parser.nextToken() != null) {
        int line = parser.currentLocation().getLineNr();
        throw file.unreadable(line, "more follows the protocol. A file holds one protocol.");
      }
    } catch (StreamConstraintsException e) {
      throw file.tooLarge(
          "a protocol may have at most %s characters, 20,000,000 in one text, and %s levels."
              .formatted(InputLimits.spelt(MOST_CHARACTERS), InputLimits.NESTING));
    } catch (JsonProcessingException e) {
      throw file.unreadable(
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          "this is not valid JSON, or it was cut short: "
              + e.getOriginalMessage().lines().findFirst().orElse(""));
    }
  }

  /** A parser with a protocol's limits. */
  public static JsonParser parser(Reader text) throws IOException {
    return FACTORY.createParser(text);
  }

  /** JSON that the product itself made. Decimals keep their digits. */
  public static ObjectNode parse(String json) throws IOException {
    return (ObjectNode)
        JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build()
            .readTree(json);
  }

  /** Indented JSON, with the same line ends on every system. */
  public static String print(JsonNode tree) throws IOException {
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter().withObjectIndenter(indenter).withArrayIndenter(indenter);
    return new ObjectMapper(FACTORY.copy()).writer(printer).writeValueAsString(tree) + "\n";
  }

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  private JsonNode value(JsonParser parser, String path) throws IOException {
    lines.put(path, parser.currentTokenLocation().getLineNr());
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        ObjectNode object = object();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          object.set(name, value(parser, path + "." + name));
        }
        yield object;
      }
      case START_ARRAY -> {
        ArrayNode array = nodes.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          array.add(value(parser, path + "[" + array.size() + "]"));
        }
        yield array;
      }
      case VALUE_STRING -> nodes.textNode(parser.getText());
      case VALUE_NUMBER_INT -> nodes.numberNode(parser.getBigIntegerValue());
      case VALUE_NUMBER_FLOAT -> {
        if (Math.abs((long) parser.getDecimalValue().scale()) > MOST_PLACES) {
          throw unreadableAt(
              path, "the number at " + path + " has more than " + MOST_PLACES + " places.");
        }
        yield DecimalNode.valueOf(parser.getDecimalValue());
      }
      case VALUE_TRUE, VALUE_FALSE -> nodes.booleanNode(parser.getBooleanValue());
      default -> nodes.nullNode();
    };
  }

  public InputFile file() {
    return file;
  }

  public JsonNode root() {
    return root;
  }

  /** Reports a finding at a JSON path, which is also its field unless it names one. */
  public void report(String path, Finding finding) {
    record.report(
        finding.at(file.name(), line(path)).in(finding.field() == null ? path : finding.field()));
  }

  /** Enters the value at a JSON path into the ledger. */
  public SourceValue count(String path, String type, String field) {
    return record.ledger().read(file.name(), line(path), type, field);
  }

  /** The refusal of the file, on the line of a JSON path. */
  public BridgeException unreadableAt(String path, String cause) {
    return file.unreadable(line(path), cause);
  }

  private int line(String path) {
    return lines.getOrDefault(path, 0);
  }
}
