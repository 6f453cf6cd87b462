package org.dm1bridge.app.service.preview;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;

/** An NDJSON file, with a column for each top-level element. */
final class FhirSheet implements Sheet {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);
  private static final Set<String> LEFT_OUT = Set.of("resourceType", "meta", "system", "url");
  private static final Pattern FIRST_STEP = Pattern.compile("(\\w+)(?:\\.ofType\\((\\w+)\\))?");

  private final InputFile file;

  FhirSheet(InputFile file) {
    this.file = file;
  }

  @Override
  public Map<String, String> labels() {
    return Map.of();
  }

  @Override
  public String subjectColumn() throws IOException {
    Map<String, String> row = first(any -> true);
    return Stream.of("subject", "patient", "id")
        .filter(name -> row != null && row.containsKey(name))
        .findFirst()
        .orElse("");
  }

  @Override
  public void read(Visitor visitor) throws IOException {
    try (MappingIterator<JsonNode> resources =
        JSON.readerFor(JsonNode.class).readValues(file.open())) {
      boolean more = true;
      while (more && resources.hasNextValue()) {
        Map<String, String> row = new LinkedHashMap<>();
        shown(resources.nextValue())
            .forEach(element -> row.put(element.getKey(), text(element.getValue())));
        more = visitor.visit(row);
      }
    }
  }

  private static Stream<Map.Entry<String, JsonNode>> shown(JsonNode node) {
    return node.propertyStream().filter(element -> !LEFT_OUT.contains(element.getKey()));
  }

  private static String text(JsonNode node) {
    return node.isArray()
        ? node.valueStream().map(FhirSheet::text).collect(Collectors.joining("; "))
        : node.isObject()
            ? shown(node)
                .map(element -> text(element.getValue()))
                .distinct()
                .collect(Collectors.joining(" "))
            : node.asText();
  }

  @Override
  public Predicate<TableRow> origin(Map<String, String> row, long number, String column) {
    String resource = FilenameUtils.getBaseName(file.name()) + "/" + row.get("id");
    return line ->
        line.get("resource").equals(resource) && leadsTo(line.get("path"), column.replace("_", ""));
  }

  /** Whether a path starts at this JSON element. One that is the whole resource holds them all. */
  private static boolean leadsTo(String path, String element) {
    Matcher step = FIRST_STEP.matcher(path);
    return !step.lookingAt()
        || element.equalsIgnoreCase(step.group(1) + Objects.toString(step.group(2), ""));
  }
}
