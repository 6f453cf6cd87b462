package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.io.function.IORunnable;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles.Shape;
import org.dm1bridge.core.spi.io.InputLimits;

/** Cuts JSON into resources by its tokens, in whatever order their keys come. */
final class JsonScanner {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(InputLimits.NESTING).build())
          .build();

  private interface ByteRanges {
    byte[] take(long from, long to);
  }

  private final String file;
  private final int linesBefore;
  private final long bytesBefore;
  private final JsonParser json;
  private final ByteRanges bytes;
  private final FhirFiles.Handler handler;
  private int resourceCount;

  private JsonScanner(
      String file,
      int linesBefore,
      long bytesBefore,
      JsonParser json,
      ByteRanges bytes,
      FhirFiles.Handler handler) {
    this.bytesBefore = bytesBefore;
    this.file = file;
    this.linesBefore = linesBefore;
    this.json = json;
    this.bytes = bytes;
    this.handler = handler;
  }

  static void scan(String file, InputStream in, FhirFiles.Handler handler) throws IOException {
    RetainingInputStream window = new RetainingInputStream(file, in);
    try (JsonParser json = FACTORY.createParser(window)) {
      new JsonScanner(file, 0, RawResource.NO_OFFSET, json, window::take, handler).roots();
    } catch (JsonProcessingException e) {
      // The parser's own message quotes the text, which may be a name.
      JsonLocation at = e.getLocation();
      String cause =
          at == null
              ? ": the JSON is nested too deeply, or holds too long a value."
              : ":"
                  + at.getLineNr()
                  + ": the JSON is cut short or malformed at column "
                  + at.getColumnNr()
                  + ".";
      throw new BridgeException("unreadable-input", file + cause);
    }
  }

  /** Scans a line that starts at this offset in its file, or {@link RawResource#NO_OFFSET}. */
  static void scanLine(String file, int line, byte[] text, long offset, FhirFiles.Handler handler)
      throws IOException {
    ByteRanges slices =
        (from, to) ->
            to - from == text.length ? text : Arrays.copyOfRange(text, (int) from, (int) to);
    try (JsonParser json = FACTORY.createParser(text)) {
      new JsonScanner(file, line - 1, offset, json, slices, handler).roots();
    } catch (JsonProcessingException | CharConversionException e) {
      handler.broken(file, line, new String(text, UTF_8));
    }
  }

  private void roots() throws IOException {
    for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
      if (token == JsonToken.START_OBJECT) {
        HeaderCollector header = new HeaderCollector();
        resource(header);
        header.emit(file, false, handler);
      } else if (token.isScalarValue()) {
        handler.broken(file, line(), json.getText());
      }
    }
  }

  private void resource(HeaderCollector header) throws IOException {
    JsonLocation start = json.currentTokenLocation();
    header.line = linesBefore + start.getLineNr();
    int countBefore = resourceCount;
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      header.element(
          name,
          token == JsonToken.START_ARRAY
              ? Shape.ARRAY
              : token == JsonToken.START_OBJECT ? Shape.OBJECT : Shape.VALUE);
      boolean mayBeBundle = header.type.isEmpty() || header.type.equals("Bundle");
      if (name.equals("resourceType")
          && token == JsonToken.VALUE_STRING
          && json.getTextLength() < 64) {
        header.type = json.getText();
      } else if (mayBeBundle && name.equals("entry")) {
        eachObject(this::entry);
      } else if (mayBeBundle && name.equals("link")) {
        eachObject(this::link);
      } else if (HeaderCollector.isRouting(name)) {
        collect(header, "", name);
      } else {
        json.skipChildren();
      }
    }
    if (resourceCount != countBefore) {
      header.type = "Bundle";
      return;
    }
    resourceCount++;
    header.offset =
        bytesBefore == RawResource.NO_OFFSET ? bytesBefore : bytesBefore + start.getByteOffset();
    header.bytes =
        bytes.take(start.getByteOffset(), json.currentTokenLocation().getByteOffset() + 1);
    if (header.type.isEmpty()) {
      handler.broken(file, header.line, new String(header.bytes, UTF_8));
    }
  }

  private int line() {
    return linesBefore + json.currentTokenLocation().getLineNr();
  }

  private void eachObject(IORunnable read) throws IOException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      read.run();
    } else if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        eachObject(read);
      }
    }
  }

  private void entry() throws IOException {
    HeaderCollector header = new HeaderCollector();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      switch (name) {
        case "resource" -> {
          if (token == JsonToken.START_OBJECT) {
            resource(header);
          } else if (token != JsonToken.VALUE_NULL) {
            throw new BridgeException(
                "unreadable-input",
                file + ":" + line() + ": an entry's resource must be a JSON object.");
          }
        }
        case "fullUrl", "request", "response" -> collect(header, "", name);
        default -> json.skipChildren();
      }
    }
    header.emit(file, false, handler);
  }

  private void link() throws IOException {
    Map<String, String> link = new HashMap<>();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      json.nextToken();
      link.put(name, json.getText());
      json.skipChildren();
    }
    if ("next".equals(link.get("relation"))) {
      handler.morePages();
    }
  }

  private void collect(HeaderCollector header, String parent, String name) throws IOException {
    if (json.currentToken().isScalarValue()) {
      if (json.currentToken() != JsonToken.VALUE_NULL) {
        header.value(parent, name, json.getText());
      }
    } else if (parent.isEmpty() || (name.equals("identifier") && !parent.equals("identifier"))) {
      eachObject(
          () -> {
            for (String part = json.nextFieldName(); part != null; part = json.nextFieldName()) {
              json.nextToken();
              collect(header, name, part);
            }
            if (name.equals("identifier")) {
              header.endIdentifier(parent);
            }
          });
    } else {
      json.skipChildren();
    }
  }
}
