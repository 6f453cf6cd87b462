package org.dm1bridge.cdisc.internal.standard;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.core.spi.table.TableRow;

/** The variables that SDTM 2.0 lets a sponsor add to a domain of a human study. */
final class SdtmModel {
  private static final List<TableRow> ROWS = StandardFiles.rows("model.csv");
  private static final String GENERAL = "General Observations";

  /**
   * The model names no codelists; a variable takes the one that SDTMIG gives it in other domains.
   */
  private static final Map<String, String> CODELISTS =
      Map.ofEntries(
          Map.entry("EPOCH", "EPOCH"),
          Map.entry("SREL", "RELSUB"),
          Map.entry("--LAT", "LAT"),
          Map.entry("--LOC", "LOC"),
          Map.entry("--STAT", "ND"),
          Map.entry("--NRIND", "NRIND"),
          Map.entry("--BLFL", "NY"),
          Map.entry("--PRESP", "NY"),
          Map.entry("--OCCUR", "NY"),
          Map.entry("--FAST", "NY"),
          Map.entry("--ORRESU", "UNIT"),
          Map.entry("--STRESU", "UNIT"),
          Map.entry("--METHOD", "METHOD"),
          Map.entry("--ENRTPT", "STENRF"),
          Map.entry("--STRTPT", "STENRF"));

  private SdtmModel() {}

  /** The model's variables for a dataset, in the model's order. */
  static List<Column> variables(String dataset, String observationClass) {
    List<TableRow> rows =
        new ArrayList<>(
            rowsWith("dataset", dataset)
                .filter(row -> row.get("class").equals(observationClass))
                .toList());
    if (rows.isEmpty()) {
      boolean findingsAbout = observationClass.equals("Findings About");
      String baseClass = findingsAbout ? "Findings" : observationClass;
      Predicate<TableRow> identifier = row -> row.get("role").equals("Identifier");
      rowsWith("class", GENERAL).filter(identifier).forEach(rows::add);
      for (TableRow row : rowsWith("class", baseClass).toList()) {
        rows.add(row);
        if (findingsAbout && row.get("name").equals("--TEST")) {
          rowsWith("class", observationClass).forEach(rows::add);
        }
      }
      rowsWith("class", GENERAL).filter(identifier.negate()).forEach(rows::add);
      rows.removeIf(row -> !allows(row.get("only"), dataset, baseClass));
    }
    return rows.stream().map(row -> column(row, dataset)).toList();
  }

  /** APID, RSUBJID, RDEVID and SREL, in this order. */
  static List<Column> associatedPersons() {
    return rowsWith("class", "Associated Persons").map(row -> column(row, "")).toList();
  }

  /**
   * {@code only} lists the permitted domains, or has a minus and the one domain or class barred.
   */
  private static boolean allows(String only, String dataset, String observationClass) {
    if (only.startsWith("-")) {
      return !only.equals("-" + dataset) && !only.equals("-" + observationClass);
    }
    return only.isEmpty() || only.contains(dataset);
  }

  private static Stream<TableRow> rowsWith(String header, String value) {
    return ROWS.stream().filter(row -> row.get(header).equals(value));
  }

  private static Column column(TableRow row, String prefix) {
    String name = row.get("name");
    String format =
        name.endsWith("DTC")
            ? "datetime"
            : List.of("--DUR", "--ELTM", "--EVLINT").contains(name) ? "duration" : "";
    return Sdtmig.column(name.replace("--", prefix), row, CODELISTS.getOrDefault(name, ""), format);
  }
}
