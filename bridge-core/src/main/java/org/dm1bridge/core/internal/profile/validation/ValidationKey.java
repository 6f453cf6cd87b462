package org.dm1bridge.core.internal.profile.validation;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator.Link;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.jspecify.annotations.Nullable;

/**
 * A resource in JSON, less the values that cannot change the validator's verdict. A registry's
 * thousands of body weights differ only in those, so that one verdict serves for all.
 *
 * <p>A value is left out only if it is plainly well-formed and no rule of R4 or of the shipped
 * profiles looks further at it: a UUID as an id or in a reference, a clinical date or UTC time, a
 * measured number, and the source's row. Of a period's dates, their order is kept.
 */
record ValidationKey(String text, List<Link> links) {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();
  private static final int LONGEST = 4000;
  private static final String UUID = "[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}";
  private static final Pattern ID = Pattern.compile(UUID);
  private static final Pattern REFERENCE = Pattern.compile("([A-Za-z]+/|urn:uuid:)" + UUID);
  private static final Pattern DATE =
      Pattern.compile(
          "(19|20)\\d\\d-(0[1-9]|1[0-2])-\\d\\d(T([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\dZ)?");
  private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,6})(\\.\\d{1,6})?");
  private static final Pattern ROW = Pattern.compile("[\\w/:.-]{1,200}");
  private static final Set<String> DATES =
      Set.of(
          "effectiveDateTime",
          "onsetDateTime",
          "performedDateTime",
          "recordedDate",
          "authored",
          "authoredOn",
          "dateAsserted",
          "dateTime",
          "issued");
  private static final Set<String> MEASURED =
      Set.of("Observation.valueQuantity", "Observation.component.valueQuantity");
  private static final Set<String> TYPES =
      Set.of(
          "Observation",
          "Encounter",
          "Condition",
          "Procedure",
          "Consent",
          "QuestionnaireResponse",
          "MedicationStatement",
          "MedicationRequest");

  /** The key of a resource, or null if it has to be judged on its own. */
  static @Nullable ValidationKey of(String type, byte[] json) {
    if (!TYPES.contains(type) || json.length > LONGEST) {
      return null;
    }
    try {
      JsonNode resource = JSON.readTree(json);
      if (resource.has("contained")) {
        return null;
      }
      StringBuilder text = new StringBuilder(json.length);
      List<Link> links = new ArrayList<>();
      append(resource, type, text, links);
      return new ValidationKey(text.toString(), links);
    } catch (IOException malformed) {
      return null;
    }
  }

  private static void append(JsonNode node, String path, StringBuilder text, List<Link> links) {
    if (node.isArray()) {
      text.append('[');
      node.forEach(item -> append(item, path, text, links));
      text.append(']');
    } else if (node.isObject()) {
      text.append('{');
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        String name = field.getKey();
        JsonNode value = field.getValue();
        if (name.equals("reference") && value.isTextual()) {
          links.add(new Link(path, value.asText()));
        }
        text.append(name.length()).append(':').append(name);
        String kind = value.isValueNode() ? kindOf(name, value, node, path) : null;
        if (kind == null) {
          append(value, value.isValueNode() ? path : path + "." + name, text, links);
        } else {
          text.append('?').append(kind).append(';');
        }
      }
      text.append('}');
    } else {
      String value = node.asText();
      text.append(node.getNodeType()).append(value.length()).append(':').append(value);
    }
  }

  /** All that matters about a value, or null if the value itself may. */
  private static @Nullable String kindOf(String name, JsonNode node, JsonNode parent, String path) {
    String value = node.asText();
    if (node.isNumber()) {
      return name.equals("value") && MEASURED.contains(path) && NUMBER.matcher(value).matches()
          ? "number"
          : null;
    }
    if (name.equals("id")) {
      return path.indexOf('.') < 0 && ID.matcher(value).matches() ? "id" : null;
    }
    if (name.equals("reference")) {
      Matcher reference = REFERENCE.matcher(value);
      return reference.matches() ? reference.group(1) : null;
    }
    if (name.equals("valueString")) {
      boolean isRow = node.isTextual() && RowOrigin.URL.equals(parent.path("url").asText());
      return isRow && ROW.matcher(value).matches() ? "row" : null;
    }
    if (name.equals("start") || name.equals("end")) {
      String start = parent.path("start").asText(value);
      String end = parent.path("end").asText(value);
      boolean inOrder = start.length() == end.length() && start.compareTo(end) <= 0;
      return inOrder && isDate(start) && isDate(end) ? "period" + value.length() : null;
    }
    return DATES.contains(name) && isDate(value) ? "date" + value.length() : null;
  }

  private static boolean isDate(String text) {
    return DATE.matcher(text).matches()
        && YearMonth.of(Integer.parseInt(text, 0, 4, 10), Integer.parseInt(text, 5, 7, 10))
            .isValidDay(Integer.parseInt(text, 8, 10, 10));
  }
}
