package org.dm1bridge.app.rarelink;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;

/** RareLink's evaluation cohort, to convert as it is or with changes. */
final class Cohort {
  static final Set<String> KEYS =
      Set.of("record_id", "redcap_repeat_instrument", "redcap_repeat_instance");
  static final String CONSENT = "snomedct_309370004";
  static final String PSEUDONYM = "snomedct_422549004";
  static final String BIRTH_DATE = "snomedct_184099003";

  private static final ObjectMapper JSON = new ObjectMapper();

  final List<Map<String, String>> rows = new ArrayList<>();

  Cohort() throws IOException {
    for (JsonNode row : JSON.readTree(file().toFile())) {
      Map<String, String> cells = new LinkedHashMap<>();
      row.properties().forEach(cell -> cells.put(cell.getKey(), cell.getValue().asText()));
      rows.add(cells);
    }
  }

  static Path file() {
    return Needs.shared("data/rarelink/cohort-redcap.json");
  }

  /** The first row of a record that has a value in a column. */
  Map<String, String> row(String record, String column) {
    return rows.stream()
        .filter(row -> row.get("record_id").equals(record) && !row.get(column).isEmpty())
        .findFirst()
        .orElseThrow();
  }

  Cohort set(String record, String column, String value) {
    row(record, column).put(column, value);
    return this;
  }

  /** Saves the rows as a raw CSV export. */
  Path save(Path folder) throws IOException {
    return save(rows, folder.resolve("export.csv"));
  }

  static Path save(List<Map<String, String>> rows, Path file) throws IOException {
    List<String> header = rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    try (CSVPrinter csv = new CSVPrinter(Files.newBufferedWriter(file), CSVFormat.RFC4180)) {
      csv.printRecord(header);
      for (Map<String, String> row : rows) {
        csv.printRecord(header.stream().map(column -> row.getOrDefault(column, "")));
      }
    }
    return file;
  }

  /** Every value of some rows, by record, form, instance and column. */
  static Map<String, String> cells(List<Map<String, String>> rows) {
    Map<String, String> cells = new TreeMap<>();
    for (Map<String, String> row : rows) {
      String key =
          row.get("record_id")
              + "/"
              + row.get("redcap_repeat_instrument")
              + "/"
              + row.get("redcap_repeat_instance")
              + "/";
      row.forEach(
          (column, value) -> {
            if (!value.isEmpty() && !KEYS.contains(column)) {
              cells.put(key + column, value);
            }
          });
    }
    return cells;
  }

  static List<String> pseudonyms(Output fhir) {
    return fhir.resources("Patient").stream()
        .map(patient -> patient.at("/identifier/0/value").asText())
        .toList();
  }
}
