package org.dm1bridge.app.rarelink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Records made at random from RareLink's own dictionaries, so that fields and choices which the
 * cohort lacks are tried too.
 */
class EveryFieldTest {
  private static final Pattern COMPARISON =
      Pattern.compile("\\[(\\w+)] *(=|!=|<>) *['\"]([^'\"]*)['\"]");
  private static final Set<String> SINGLE =
      Set.of(
          "rarelink_1_formal_criteria",
          "rarelink_2_personal_information",
          "rarelink_7_consent",
          "rarelink_8_disability");
  private static final Set<String> SELECTORS =
      Set.of(
          "disease_coding",
          "genetic_diagnosis_code",
          "variant_expression",
          "procedure",
          "procedure_ontology");
  private static final Map<String, String> TERMS =
      Map.ofEntries(
          Map.entry("HP", "HP:0002553"),
          Map.entry("MONDO", "MONDO:0007843"),
          Map.entry("ORDO", "ORDO:Orphanet_616874"),
          Map.entry("ICD10CM", "Q89.8"),
          Map.entry("OMIM", "147920"),
          Map.entry("SNOMEDCT", "123038009"),
          Map.entry("LOINC", "63364-4"),
          Map.entry("HGNC-NR", "HGNC:7133"),
          Map.entry("NCBITAXON", "178566"),
          Map.entry("ECO", "ECO:0000180"),
          Map.entry("UO", "UO_0000175"),
          Map.entry("NCIT", "Thesaurus:C78800"),
          Map.entry("MAXO", "MAXO:0000001"),
          Map.entry("ICF", "b730"));
  private static final Map<String, String> FIXED =
      Map.of(
          RareLinkExport.CONSENT,
          "hl7fhir_active",
          "snomedct_412726003",
          "35+6",
          "snomedct_64572001_icd11",
          "8C71.0",
          "snomedct_370159000",
          "DEU",
          RareLinkExport.BIRTH_DATE,
          "1980-05-01",
          "loinc_54124_3",
          "1950-02-01");

  private static final String CLINICAL_STATUS = "snomedct_263493007";

  @TempDir Path temp;

  private final Random random = new Random(7);
  private LocalDate day = LocalDate.of(2001, 1, 1);

  @ParameterizedTest
  @ValueSource(strings = {"2.0.5", "2.0.0.dev1"})
  void everyFieldIsMappedReachesSdtmAndComesBack(String version) throws IOException {
    Path dictionary = Needs.shared("data/rarelink/dictionary-" + version + ".csv");
    List<CSVRecord> fields =
        CSVParser.parse(
                Files.readString(dictionary).replace("\uFEFF", ""),
                CSVFormat.RFC4180.builder().setTrailingData(true).get())
            .getRecords()
            .stream()
            .skip(2)
            .filter(field -> !field.get(3).equals("descriptive"))
            .toList();
    List<Map<String, String>> rows =
        IntStream.rangeClosed(1, 40)
            .mapToObj(id -> record(id, fields))
            .flatMap(List::stream)
            .toList();
    assertThat(rows.stream().flatMap(row -> row.keySet().stream()))
        .containsAll(fields.stream().map(field -> field.get(0)).toList());
    Path export = RareLinkExport.save(rows, temp.resolve("export.csv"));

    Output fhir =
        Cli.convert(export, "fhir", temp.resolve("fhir"), "--dictionary", dictionary, "--ledger");
    // R4 forbids a clinical status on a Condition that was entered in error, so that cell alone is
    // kept.
    assertThat(notMapped(fhir))
        .filteredOn(field -> !SELECTORS.contains(field))
        .hasSize(
            (int)
                rows.stream()
                    .filter(
                        row ->
                            "hl7fhir_entered-in-error".equals(row.get("loinc_99498_8"))
                                && row.containsKey(CLINICAL_STATUS))
                    .count())
        .containsOnly(CLINICAL_STATUS);
    assertThat(
            RareLinkExport.cells(
                Cli.convert(
                        fhir.folder(),
                        "redcap",
                        temp.resolve("back"),
                        "--partial-dates",
                        "first-day")
                    .rows("records.csv")))
        .containsExactlyInAnyOrderEntriesOf(RareLinkExport.cells(rows));
    if (version.equals("2.0.5")) {
      assertThat(BaseR4.errors(fhir.folder())).isEmpty();
      assertThat(
              Cli.convert(export, "sdtm", temp.resolve("sdtm"), "--format", "csv").data().keySet())
          .contains("dd.csv", "vs.csv", "pr.csv", "ho.csv", "apmh.csv", "gf.csv");
    }
  }

  private static List<String> notMapped(Output output) {
    return output.rows("report/ledger.csv").stream()
        .filter(row -> !Set.of("mapped", "generalised").contains(row.get("fate")))
        .map(row -> row.get("field"))
        .filter(field -> !field.endsWith("_complete"))
        .toList();
  }

  private List<Map<String, String>> record(int id, List<CSVRecord> fields) {
    Map<String, Map<String, String>> rows = new LinkedHashMap<>();
    for (CSVRecord field : fields) {
      String form = field.get(1);
      String instrument = SINGLE.contains(form) ? "" : form;
      Map<String, String> row = rows.computeIfAbsent(instrument, key -> new LinkedHashMap<>());
      row.put("record_id", Integer.toString(id));
      row.put("redcap_repeat_instrument", instrument);
      row.put("redcap_repeat_instance", instrument.isEmpty() ? "" : "2");
      if (isShown(field.get(11), row) && (field.get(12).equals("y") || random.nextInt(8) > 0)) {
        row.put(field.get(0), value(id, field));
      }
      row.put(form + "_complete", "2");
    }
    return List.copyOf(rows.values());
  }

  /**
   * RareLink's branching is comparisons joined by "and", where an operand may be a bracket of
   * "or"s.
   */
  private static boolean isShown(String logic, Map<String, String> row) {
    return logic.isBlank()
        || Arrays.stream(logic.split(" and ", -1))
            .allMatch(
                part ->
                    COMPARISON
                        .matcher(part)
                        .results()
                        .anyMatch(
                            test ->
                                row.getOrDefault(test.group(1), "").equals(test.group(3))
                                    == test.group(2).equals("=")));
  }

  private String value(int id, CSVRecord field) {
    String choices = field.get(5).strip();
    if (FIXED.containsKey(field.get(0))) {
      return FIXED.get(field.get(0));
    }
    if (choices.startsWith("BIOPORTAL:")) {
      return TERMS.get(choices.substring("BIOPORTAL:".length()));
    }
    if (!choices.isEmpty()) {
      String[] options = choices.split("\\|", -1);
      // The last choice is "other", which opens further fields.
      String option =
          options[random.nextInt(4) == 0 ? options.length - 1 : random.nextInt(options.length)];
      return field.get(0).equals("measurement_category") && id % 4 < 3
          ? List.of("vital-signs", "vital-signs", "procedure").get(id % 4)
          : option.substring(0, option.indexOf(',')).strip();
    }
    day = day.plusDays(1);
    return switch (field.get(7)) {
      case "date_ymd" -> day.toString();
      case "integer" -> Integer.toString(random.nextInt(4) * 20);
      case "number" -> random.nextInt(200) + ".50";
      default -> "T" + id + "é" + field.getRecordNumber();
    };
  }
}
