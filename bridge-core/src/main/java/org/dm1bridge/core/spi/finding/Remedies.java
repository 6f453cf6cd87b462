package org.dm1bridge.core.spi.finding;

import static com.google.common.base.Strings.nullToEmpty;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dm1bridge.core.Severity;

/**
 * The table remedies.csv, which stands beside the catalogue of findings. A finding takes the first
 * row of its code that fits it, else the first that fits among those of the code {@code CORE-*},
 * which serve the SDTM checks.
 */
public final class Remedies {
  /**
   * A row of the table.
   *
   * @param fields those that it is for, where -- stands for any prefix; none for all
   * @param says words that the message must have
   */
  private record Row(List<String> fields, String says, Remedy remedy) {
    boolean fits(String field, String message) {
      boolean named = fields.isEmpty();
      for (int i = 0; !named && i < fields.size(); i++) {
        String name = fields.get(i);
        named =
            name.startsWith("--")
                ? field.length() == name.length()
                    && field.regionMatches(2, name, 2, name.length() - 2)
                : field.equals(name);
      }
      return named
          && (message.contains(says)
              || (!remedy.wording().isEmpty() && message.equals(remedy.wording())));
    }
  }

  private static final String SDTM_RULE = "CORE-";
  private static final Map<String, List<Row>> ROWS = load();

  private Remedies() {}

  public static Remedy of(Finding finding) {
    Remedy own = first(finding.code(), finding);
    return own.equals(Remedy.AT_SOURCE) && finding.code().startsWith(SDTM_RULE)
        ? first(SDTM_RULE + "*", finding)
        : own;
  }

  private static Remedy first(String code, Finding finding) {
    for (Row row : ROWS.getOrDefault(code, List.of())) {
      if (row.fits(nullToEmpty(finding.field()), finding.message())) {
        return row.remedy();
      }
    }
    return Remedy.AT_SOURCE;
  }

  /**
   * A finding about data from forms, as it is told to someone who did not ask for FHIR.
   *
   * @param converting whether there is a target, which then has no need of what only FHIR wants
   */
  public static Finding withoutFhir(Finding finding, Remedy remedy, boolean converting) {
    boolean lesser =
        converting && remedy.scope() == Remedy.Scope.FHIR && finding.severity() == Severity.WARNING;
    return remedy.wording().isEmpty()
        ? finding
        : finding.saying(lesser ? Severity.INFO : finding.severity(), remedy.wording());
  }

  /** What the catalogue says that a code means, or "" for a code that it does not list. */
  public static String meaningOf(String code) {
    return Catalogue.MEANINGS.getOrDefault(code, "");
  }

  private static final class Catalogue {
    static final Map<String, String> MEANINGS = new HashMap<>();

    static {
      read("findings.csv").forEach(row -> MEANINGS.put(row.get("code"), row.get("meaning")));
    }
  }

  private static Map<String, List<Row>> load() {
    Map<String, List<Row>> rows = new HashMap<>();
    for (CSVRecord row : read("remedies.csv")) {
      String page = row.get("page").toUpperCase(Locale.ROOT);
      Remedy remedy =
          new Remedy(
              page.equals("SOURCE") || page.equals("FILE") ? null : RemedyPage.valueOf(page),
              row.get("anchor"),
              row.get("setting"),
              row.get("heading"),
              row.get("wording"),
              row.get("scope").isEmpty()
                  ? Remedy.Scope.FIELD
                  : Remedy.Scope.valueOf(row.get("scope").toUpperCase(Locale.ROOT)));
      List<String> fields =
          row.get("fields").isEmpty() ? List.of() : List.of(row.get("fields").split(" ", -1));
      rows.computeIfAbsent(row.get("code"), code -> new ArrayList<>())
          .add(new Row(fields, row.get("says"), remedy));
    }
    return rows;
  }

  private static List<CSVRecord> read(String name) {
    try (CSVParser rows =
        CSVParser.parse(
            Objects.requireNonNull(Remedies.class.getResource("/org/dm1bridge/core/" + name)),
            UTF_8,
            CSVFormat.DEFAULT.builder().setHeader().get())) {
      return rows.getRecords();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
