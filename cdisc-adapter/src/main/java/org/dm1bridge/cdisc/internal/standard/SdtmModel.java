package org.dm1bridge.cdisc.internal.standard;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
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
    List<TableRow> rows = new ArrayList<>(where(row -> row.get("dataset").equals(dataset)));
    if (rows.isEmpty()) {
      boolean about = observationClass.equals("Findings About");
      String general = about ? "Findings" : observationClass;
      rows.addAll(
          where(row -> row.get("class").equals(GENERAL) && row.get("role").equals("Identifier")));
      for (TableRow row : where(row -> row.get("class").equals(general))) {
        rows.add(row);
        if (about && row.get("name").equals("--TEST")) {
          rows.addAll(where(other -> other.get("class").equals(observationClass)));
        }
      }
      rows.addAll(
          where(row -> row.get("class").equals(GENERAL) && !row.get("role").equals("Identifier")));
      rows.removeIf(row -> !allows(row.get("only"), dataset, general));
    }
    return rows.stream().map(row -> column(row, dataset)).toList();
  }

  /** APID, and the variables that tie an associated person to a subject or device. */
  static List<Column> associatedPersons() {
    return where(row -> row.get("class").equals("Associated Persons")).stream()
        .map(row -> column(row, ""))
        .toList();
  }

  /**
   * A restriction lists the domains that may have a variable, or after a minus the one that may
   * not.
   */
  private static boolean allows(String only, String dataset, String observationClass) {
    if (only.startsWith("-")) {
      return !only.equals("-" + dataset) && !only.equals("-" + observationClass);
    }
    return only.isEmpty() || only.contains(dataset);
  }

  private static List<TableRow> where(Predicate<TableRow> test) {
    return ROWS.stream().filter(test).toList();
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
