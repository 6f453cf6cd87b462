package org.dm1bridge.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.text.StringEscapeUtils;

/** The cells of a REDCap export, read without the product's own readers. */
public final class ExportCells {
  private static final List<String> KEYS =
      List.of("redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance");
  private static final Pattern XML_VALUE =
      Pattern.compile(
          "<SubjectData SubjectKey=\"([^\"]*)\"|<ItemData ItemOID=\"([^\"]*)\" Value=\"([^\"]*)\"");

  /** Where a cell is: its record, the rest of its row's key, and its column. */
  public record Place(String record, String row, String column) {}

  private ExportCells() {}

  /** The cells that are not blank, of a CSV, a flat JSON, or the XML of a classic project. */
  public static Map<Place, String> of(Path file) throws IOException {
    Map<Place, String> cells = new LinkedHashMap<>();
    for (Map<String, String> row : rows(file)) {
      String id = row.keySet().iterator().next();
      String key =
          KEYS.stream().map(name -> row.getOrDefault(name, "")).collect(Collectors.joining("/"));
      row.forEach(
          (column, text) -> {
            if (!column.equals(id) && !KEYS.contains(column) && !text.isBlank()) {
              cells.put(new Place(row.getOrDefault(id, ""), key, column), text.strip());
            }
          });
    }
    return cells;
  }

  public static List<Map<String, String>> rows(Path file) throws IOException {
    String text = Files.readString(file).replace("\ufeff", "");
    List<Map<String, String>> rows = new ArrayList<>();
    if (file.toString().endsWith(".json")) {
      for (JsonNode object : new ObjectMapper().readTree(text)) {
        Map<String, String> row = new LinkedHashMap<>();
        object.forEachEntry((name, value) -> row.put(name, value.asText()));
        rows.add(row);
      }
    } else if (file.toString().endsWith(".xml")) {
      for (Matcher found = XML_VALUE.matcher(text); found.find(); ) {
        if (found.group(1) != null) {
          rows.add(new LinkedHashMap<>(Map.of("record_id", found.group(1))));
        } else {
          rows.get(rows.size() - 1)
              .put(found.group(2), StringEscapeUtils.unescapeXml(found.group(3)));
        }
      }
    } else if (!text.isBlank()) {
      try (CSVParser parser =
          CSVParser.parse(
              text, CSVFormat.RFC4180.builder().setHeader().setTrailingData(true).get())) {
        parser.stream().map(CSVRecord::toMap).forEach(rows::add);
      }
    }
    return rows;
  }
}
