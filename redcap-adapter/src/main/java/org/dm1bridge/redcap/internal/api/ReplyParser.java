package org.dm1bridge.redcap.internal.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.redcap.internal.api.RedcapException.Remedy;
import org.jspecify.annotations.Nullable;

/**
 * Tells REDCap's errors from its answers, whatever the status and the format, and reads the
 * answers.
 */
final class ReplyParser {
  static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private static final Pattern XML_ERROR =
      Pattern.compile("<error>\\s*(?:<!\\[CDATA\\[)?(.*?)(?:]]>)?\\s*</error>", Pattern.DOTALL);
  private static final String[] ENTITIES = {"&quot;", "&lt;", "&gt;", "&amp;"};
  private static final String[] CHARACTERS = {"\"", "<", ">", "&"};
  private static final Pattern CSV_HEADER = Pattern.compile("\"?[a-z]\\w*\"?([,;\t|^\r\n]|$)");
  private static final Set<Integer> TRANSIENT = Set.of(408, 429, 500, 502, 503, 504);
  private static final int LONGEST_MESSAGE = 300;

  private ReplyParser() {}

  /** Returns if the reply is no error. Its body has no white space around it. */
  static void check(int status, String body) {
    String error = errorIn(body);
    boolean isData =
        error == null
            && status == 200
            && (body.startsWith("[")
                || body.startsWith("{")
                || CSV_HEADER.matcher(body).lookingAt());
    if (isData) {
      return;
    }
    if (body.contains("ran out of server memory") || status == 413) {
      throw new RedcapException(
          Remedy.SPLIT,
          "REDCap ran out of memory, or found the request too large. Lower batchSize.");
    }
    if (body.contains("combination could not connect")) {
      // The text names the database's host and user.
      throw new RedcapException(Remedy.RETRY, "REDCap cannot reach its own database.");
    }
    List<CellError> cells = error == null ? List.of() : cellsIn(error);
    if (!cells.isEmpty()) {
      List<String> fields = cells.stream().map(CellError::field).distinct().limit(10).toList();
      throw new RedcapException(
          Remedy.SPLIT, "REDCap refused values of " + String.join(", ", fields) + ".", cells);
    }
    if (status == 200 && error == null) {
      if (body.startsWith("<")) {
        throw new RedcapException(
            Remedy.RETRY,
            "REDCap answered with a web page. The site may be down, or the URL may not be its API's, which ends in /api/.");
      }
      return;
    }
    boolean aboutRecords = status == 400 && !body.contains("project no longer exists");
    String said =
        error == null
            ? "."
            : ": " + StringUtils.left(error, LONGEST_MESSAGE).replaceAll("\\p{Cntrl}", " ");
    throw new RedcapException(
        TRANSIENT.contains(status) ? Remedy.RETRY : aboutRecords ? Remedy.SPLIT : Remedy.NONE,
        "REDCap answered " + status + said + advice(status));
  }

  private static String advice(int status) {
    return status == 401 || status == 403
        ? " (Check the token and its user's rights.)"
        : status == 404 || status / 100 == 3
            ? " (Check the URL, which ends in /api/. Redirects are not followed.)"
            : "";
  }

  private static @Nullable String errorIn(String body) {
    if (body.startsWith("ERROR:")) {
      return body.substring("ERROR:".length()).strip();
    }
    if (body.startsWith("<")) {
      Matcher error = XML_ERROR.matcher(body);
      return error.find() ? StringUtils.replaceEach(error.group(1), ENTITIES, CHARACTERS) : null;
    }
    JsonNode error = body.startsWith("{") ? json(body).path("error") : null;
    return error == null || error.isMissingNode()
        ? null
        : error.isValueNode() ? error.asText() : error.toString();
  }

  private static List<CellError> cellsIn(String error) {
    try (CSVParser lines = CSVParser.parse(error, CSVFormat.DEFAULT)) {
      return lines.stream()
          .filter(line -> error.startsWith("\"") && line.size() == 4)
          .map(line -> new CellError(line.get(0), line.get(1), line.get(2), line.get(3)))
          .toList();
    } catch (IOException | UncheckedIOException notCsv) {
      return List.of();
    }
  }

  /** The JSON, or a missing node if it is cut off or none. */
  static JsonNode json(String body) {
    try {
      return JSON.readTree(body);
    } catch (JsonProcessingException e) {
      // The parser's message would quote the data.
      return JSON.missingNode();
    }
  }

  /**
   * The rows of a JSON array or of CSV with any of REDCap's delimiters. A bare line break has none.
   */
  static List<Map<String, String>> rows(String body) {
    List<Map<String, String>> rows = new ArrayList<>();
    Matcher header = CSV_HEADER.matcher(body);
    if (header.lookingAt()) {
      String delimiter =
          header.group(1).isBlank() && !header.group(1).equals("\t") ? "," : header.group(1);
      try (CSVParser table =
          CSVParser.parse(
              body, CSVFormat.DEFAULT.builder().setDelimiter(delimiter).setHeader().get())) {
        for (CSVRecord row : table) {
          if (!row.isConsistent()) {
            throw garbled();
          }
          rows.add(row.toMap());
        }
      } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
        throw garbled();
      }
    } else if (!body.isEmpty()) {
      JsonNode array = json(body);
      if (!array.isArray()) {
        throw garbled();
      }
      array.forEach(row -> rows.add(texts(row)));
    }
    return rows;
  }

  static Map<String, String> texts(JsonNode object) {
    if (!object.isObject()) {
      throw garbled();
    }
    Map<String, String> texts = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> cell : object.properties()) {
      texts.put(cell.getKey(), cell.getValue().isNull() ? "" : cell.getValue().asText());
    }
    return texts;
  }

  static RedcapException garbled() {
    return new RedcapException(
        Remedy.RETRY, "REDCap's answer is cut off, or is not what was asked for.");
  }
}
