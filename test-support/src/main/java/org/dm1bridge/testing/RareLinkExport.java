package org.dm1bridge.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The rows of an export of RareLink's forms, to convert as they are or with changes. */
public final class RareLinkExport {
  public static final Set<String> KEYS =
      Set.of("record_id", "redcap_repeat_instrument", "redcap_repeat_instance");
  public static final String CONSENT = "snomedct_309370004";
  public static final String PSEUDONYM = "snomedct_422549004";
  public static final String BIRTH_DATE = "snomedct_184099003";

  public final List<Map<String, String>> rows = new ArrayList<>();

  private RareLinkExport() {}

  /** RareLink's evaluation cohort, which is outside data. */
  public static RareLinkExport cohort() throws IOException {
    RareLinkExport export = new RareLinkExport();
    export.rows.addAll(ExportCells.rows(cohortFile()));
    return export;
  }

  /**
   * The first ten records of the sample registry, without its DM1 forms. Record 7 has withdrawn its
   * consent.
   */
  public static RareLinkExport sample() throws IOException {
    Set<String> dm1Fields =
        ExportCells.rows(Needs.project("samples/registry/dictionary.csv")).stream()
            .filter(field -> field.getOrDefault("Form Name", "").startsWith("dm1_"))
            .map(field -> field.get("Variable / Field Name"))
            .collect(Collectors.toSet());
    RareLinkExport export = new RareLinkExport();
    for (Map<String, String> row :
        ExportCells.rows(Needs.project("samples/registry/records.csv"))) {
      if (Integer.parseInt(row.get("record_id")) <= 10
          && !row.getOrDefault("redcap_repeat_instrument", "").startsWith("dm1_")) {
        row.keySet().removeIf(column -> column.startsWith("dm1_") || dm1Fields.contains(column));
        export.rows.add(row);
      }
    }
    return export;
  }

  public static Path cohortFile() {
    return Needs.shared("data/rarelink/cohort-redcap.json");
  }

  /** The first row of a record that has a value in a column. */
  public Map<String, String> row(String record, String column) {
    return rows.stream()
        .filter(
            row -> record.equals(row.get("record_id")) && !row.getOrDefault(column, "").isEmpty())
        .findFirst()
        .orElseThrow();
  }

  public RareLinkExport set(String record, String column, String value) {
    row(record, column).put(column, value);
    return this;
  }

  /** Saves the rows as a raw CSV export. */
  public Path save(Path folder) throws IOException {
    return save(rows, folder.resolve("export.csv"));
  }

  public static Path save(List<Map<String, String>> rows, Path file) throws IOException {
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
  public static Map<String, String> cells(List<Map<String, String>> rows) {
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

  public static List<String> pseudonyms(Output fhir) {
    return fhir.resources("Patient").stream()
        .map(patient -> patient.at("/identifier/0/value").asText())
        .toList();
  }
}
