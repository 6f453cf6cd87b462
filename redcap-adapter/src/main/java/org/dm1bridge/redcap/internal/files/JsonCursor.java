package org.dm1bridge.redcap.internal.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.spi.table.CellText;
import org.jspecify.annotations.Nullable;

/** A stream of JSON objects: an array of them, or one after another. No refusal quotes the text. */
final class JsonCursor implements Closeable {
  private static final Pattern START = Pattern.compile("\\s*+(\\{|\\[\\s*+([{\\]]|$))");
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(InputLimits.NESTING)
                  .maxStringLength(InputLimits.CELL)
                  .build())
          .build();

  private final InputFile file;
  private final JsonParser parser;
  private final Map<String, String> names = new LinkedHashMap<>();

  JsonCursor(InputFile file) throws IOException {
    this.file = file;
    parser = FACTORY.createParser(file.reader());
  }

  static boolean isJson(InputFile file) throws IOException {
    return START.matcher(file.head()).lookingAt();
  }

  /** The keys of the first object, each with whether it holds an object or a list. */
  static Map<String, Boolean> firstKeys(InputFile file) throws IOException {
    Map<String, Boolean> keys = new LinkedHashMap<>();
    try (JsonCursor json = new JsonCursor(file)) {
      for (String key = json.nextObject() ? json.nextKey() : null;
          key != null;
          key = json.nextKey()) {
        keys.put(key, json.isNested());
        for (int depth = json.isNested() ? 1 : 0; depth > 0; ) {
          JsonToken token = Objects.requireNonNull(json.next());
          depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        }
      }
    }
    return keys;
  }

  /** Moves into the next object of the file, if there is one. */
  boolean nextObject() throws IOException {
    JsonToken token = next();
    while (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
      token = next();
    }
    return token != null && requireObject();
  }

  /** Moves into the next object of the list that is open, if there is one. */
  boolean nextElement() throws IOException {
    return next() != JsonToken.END_ARRAY && requireObject();
  }

  private boolean requireObject() {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw unreadable("a record in braces should start here. Export the data again.");
    }
    return true;
  }

  /** Moves to the next value of the object, and gives its raw name, or null at the object's end. */
  @Nullable String nextKey() throws IOException {
    if (next() != JsonToken.FIELD_NAME) {
      return null;
    }
    String key = names.computeIfAbsent(parser.currentName(), RawNames::of);
    if (names.size() > InputLimits.COLUMNS) {
      throw file.tooLarge(
          line(),
          "the file has more than the limit of "
              + InputLimits.spelt(InputLimits.COLUMNS)
              + " columns. Export fewer fields at a time.");
    }
    next();
    return key;
  }

  /** Every key that has been met, in order. */
  Collection<String> keys() {
    return names.values();
  }

  boolean isNested() {
    return parser.currentToken().isStructStart();
  }

  boolean isList() {
    return parser.currentToken() == JsonToken.START_ARRAY;
  }

  /** The value as it is spelt, or "" for null. */
  String text() throws IOException {
    if (isNested()) {
      throw unreadable(
          "a list or an object stands where a field's value should. Export the data again.");
    }
    try {
      return parser.currentToken() == JsonToken.VALUE_NULL ? "" : CellText.clean(parser.getText());
    } catch (JsonProcessingException e) {
      throw malformed(e);
    }
  }

  int line() {
    return parser.currentTokenLocation().getLineNr();
  }

  private @Nullable JsonToken next() throws IOException {
    try {
      return parser.nextToken();
    } catch (JsonProcessingException e) {
      throw malformed(e);
    }
  }

  private BridgeException malformed(JsonProcessingException e) {
    JsonLocation at = parser.currentLocation();
    String message = String.valueOf(e.getOriginalMessage());
    if (e instanceof StreamConstraintsException) {
      return file.tooLarge(
          at.getLineNr(),
          "the JSON is over a limit: "
              + InputLimits.spelt(InputLimits.CELL)
              + " characters in a value, 1,000 digits in a number, or "
              + InputLimits.NESTING
              + " levels of nesting.");
    }
    return file.unreadable(
        at.getLineNr(),
        message.contains("end-of-input")
            ? "the JSON ends too early. The file is cut off: export it again."
            : message.startsWith("Duplicate field")
                ? "a record names the same field twice. Remove one."
                : "the JSON is malformed near character "
                    + at.getColumnNr()
                    + " of this line. Look for a missing or extra comma or quotation mark, or export it again.");
  }

  private BridgeException unreadable(String cause) {
    return file.unreadable(line(), cause);
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
