package org.dm1bridge.app.fieldmap;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Projects that are converted with the draft as it is. */
class DraftedConversionsTest {
  @TempDir Path work;

  @Test
  void cdashNamesReachTheirDomainsByBothRoutesAndComeBack() throws IOException {
    Path input = Needs.project("bridge-app/src/test/cases/mapping/cdash-names/input");
    Output sdtm =
        Cli.convert(input, "sdtm", work.resolve("sdtm"), "--fields", "auto", "--format", "csv");
    Output fhir = Cli.convert(input, "fhir", work.resolve("fhir"), "--fields", "auto");

    assertThat(datasets(sdtm))
        .containsOnlyKeys("dm.csv", "vs.csv", "lb.csv", "ae.csv", "cm.csv", "mh.csv", "ts.csv");
    assertThat(Cli.run("validate", input, "--fields", "auto").status()).isZero();
    assertThat(
            datasets(
                Cli.convert(fhir.folder(), "sdtm", work.resolve("by-fhir"), "--format", "csv")))
        .isEqualTo(datasets(sdtm));
    Output back =
        Cli.convert(fhir.folder(), "redcap", work.resolve("back"), "--partial-dates", "first-day");
    Map<ExportCells.Place, String> expected = ExportCells.of(input.resolve("records.csv"));
    expected.replaceAll(
        (place, text) -> place.column().equals("brthdat") ? text.substring(0, 8) + "01" : text);
    assertThat(ExportCells.of(back.folder().resolve("records.csv"))).isEqualTo(expected);
  }

  /** SDTM requires a site, a country and a coded adverse event, which no field gives. */
  @Test
  void thePackageValidatesOnceTheStudyGivesWhatTheExportLacks() throws IOException {
    Files.writeString(work.resolve("meddra.csv"), "term,decod\nHeadache,Headache\n");
    Path study =
        Files.writeString(
            work.resolve("study.yaml"), "id: S\nsite: '1'\ncountry: DEU\nmeddra: [meddra.csv]\n");
    Path input = Needs.project("bridge-app/src/test/cases/mapping/cdash-names/input");

    Output sdtm =
        Cli.convert(input, "sdtm", work.resolve("sdtm"), "--fields", "auto", "--study", study);

    assertThat(Cli.run("validate", sdtm.folder()).status()).isZero();
  }

  @Test
  void theRecordsOfAnOutsideCohortReachTheirDomainsAsTheyAre() throws IOException {
    Path folder = Needs.shared("data/dictionaries/ibd-3tr");
    Output sdtm =
        Cli.convert(
            folder.resolve("records.csv"),
            "sdtm",
            work.resolve("sdtm"),
            "--dictionary",
            folder.resolve("dictionary.csv"),
            "--fields",
            "auto",
            "--format",
            "csv");
    List<CSVRecord> export;
    CSVFormat format = CSVFormat.RFC4180.builder().setDelimiter(';').setHeader().get();
    try (CSVParser parser =
        CSVParser.parse(
            Files.readString(folder.resolve("records.csv")).replace("\uFEFF", ""), format)) {
      export = parser.getRecords();
    }

    assertThat(results(sdtm, "dm.csv", row -> true, "SEX"))
        .hasSize(8)
        .containsExactlyInAnyOrderElementsOf(
            cells(export, "sex", code -> code.equals("1") ? "F" : "M"));
    Map<String, String> tests =
        Map.of(
            "current_weight",
            "VS WEIGHT",
            "hemoglobin",
            "LB HGB",
            "crp",
            "LB CRP",
            "creatinine",
            "LB CREAT",
            "calprotectin",
            "LB CALPRO");
    tests.forEach(
        (field, test) -> {
          String domain = test.substring(0, 2);
          assertThat(
                  results(
                      sdtm,
                      domain.toLowerCase(Locale.ROOT) + ".csv",
                      row -> row.get(domain + "TESTCD").equals(test.substring(3)),
                      domain + "ORRES"))
              .isNotEmpty()
              .containsExactlyInAnyOrderElementsOf(
                  cells(export, field, number -> number.replace(',', '.')));
        });
    assertThat(results(sdtm, "mh.csv", row -> row.get("MHTERM").equals("Asthma"), "MHOCCUR"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            cells(export, "comorb_asthma", code -> code.equals("1") ? "Y" : "N"));
    assertThat(sdtm.rows("vs.csv"))
        .filteredOn(row -> row.get("VSBLFL").equals("Y"))
        .isNotEmpty()
        .allMatch(row -> row.get("VISITNUM").equals("1"));
    assertThat(sdtm.rows("ho.csv")).isNotEmpty().noneMatch(row -> row.get("VISITNUM").isEmpty());
    assertThat(sdtm.rows("cm.csv")).extracting(row -> row.get("CMDUR")).contains("P4W");
  }

  /** Each as the subject and the value. */
  private static List<String> results(
      Output sdtm, String file, Predicate<Map<String, String>> wanted, String variable) {
    return sdtm.rows(file).stream()
        .filter(wanted)
        .map(row -> row.get("USUBJID") + " " + row.get(variable))
        .toList();
  }

  private static List<String> cells(
      List<CSVRecord> export, String field, UnaryOperator<String> meaning) {
    return export.stream()
        .filter(row -> !row.get(field).isEmpty())
        .map(row -> "STUDY-" + row.get(0) + " " + meaning.apply(row.get(field)))
        .toList();
  }

  @Test
  void aFlaggedFieldKeepsItsTargetAndIsWithheldUntilItIsCleared() throws IOException {
    Path input =
        project(
            "sex,f,,radio,Sex,\"1, Female | 2, Male\",,,,,y,,,,,,,\nremark,f,,text,Remark,,,,,,y,,,,,,,\n",
            "id,sex,remark\n1,1,Quaxel\n");
    Path study = Files.writeString(work.resolve("study.yaml"), "id: S\nnotIdentifiers: [sex]\n");

    Output withheld =
        Cli.convert(input, "sdtm", work.resolve("a"), "--fields", "auto", "--format", "csv");
    Output cleared =
        Cli.convert(
            input,
            "sdtm",
            work.resolve("b"),
            "--fields",
            "auto",
            "--format",
            "csv",
            "--study",
            study);

    assertThat(Files.readString(withheld.folder().resolve("fields.csv")))
        .contains("sex,DM.SEX", "notIdentifiers", "remark,identifier");
    assertThat(datasets(withheld).toString())
        .doesNotContain("Quaxel", "Female")
        .doesNotContainPattern("\\bF\\b");
    assertThat(datasets(cleared).get("dm.csv")).containsPattern("\\bF\\b");
  }

  @Test
  void aSecondRunAddsFixedValuesWhichReachTheirRows() throws IOException {
    Path map =
        Files.writeString(
            work.resolve("map.csv"), "field,target,unit,choices,basis,note\nid,,,,,\n");
    Path input =
        project(
            Stream.of(
                    "a,f,,text,Urine sodium",
                    "b,f,,text,Sodium",
                    "c,f,,yesno,Ever had asthma",
                    "d,f,,text,CD4 count",
                    "e,f,,text,Rheumatoid factor",
                    "g,f,,text,Pack years",
                    "h,f,,text,Aspirin duration")
                .map(row -> row + ",".repeat(13) + "\n")
                .collect(Collectors.joining()),
            "id,a,b,c,d,e,g,h\n1,61,140,1,500,12,20,77\n");

    assertThat(Cli.run("map", input, "--out", map).status()).isZero();
    Map<String, String> sdtm =
        datasets(Cli.convert(input, "sdtm", work.resolve("a"), "--fields", map, "--format", "csv"));

    assertThat(sdtm.get("lb.csv").lines().filter(row -> row.contains("URINE")))
        .singleElement()
        .asString()
        .contains(",61,");
    assertThat(sdtm.get("mh.csv")).contains("MHEVINTX", "LIFETIME");
    assertThat(sdtm.get("cp.csv")).contains(",TLYH,");
    assertThat(sdtm.get("is.csv")).contains(",RFATAB,");
    assertThat(sdtm.get("su.csv")).contains("Pack Year");
    assertThat(sdtm.toString()).as("a duration without a unit").doesNotContain("PT77S");
    assertThat(sdtm.get("qs.csv")).contains(",77,");
  }

  private Path project(String fields, String records) throws IOException {
    Path input = Files.createDirectory(work.resolve("input"));
    String header =
        Files.readAllLines(
                Needs.project("bridge-app/src/test/cases/mapping/cdash-names/input/dictionary.csv"))
            .get(0);
    Files.writeString(
        input.resolve("dictionary.csv"), header + "\nid,f,,text,Record ID,,,,,,,,,,,,,\n" + fields);
    Files.writeString(input.resolve("records.csv"), records);
    return input;
  }

  private static Map<String, String> datasets(Output output) {
    return Maps.filterKeys(
        output.data(), name -> name.endsWith(".csv") && !name.equals("fields.csv"));
  }
}
