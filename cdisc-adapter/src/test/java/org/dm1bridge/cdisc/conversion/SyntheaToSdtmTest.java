package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Synthea's patients as SDTM: the PhUSE paper's Tables 2 and 3. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SyntheaToSdtmTest {
  private Datasets sdtm;

  @BeforeAll
  void convert(@TempDir Path temp) {
    sdtm =
        Conversions.sdtm(
            Needs.shared("data/synthea/patients"),
            temp.resolve("out"),
            options -> options.ledger(true));
  }

  @Test
  void noCellHoldsAnInternalCode() {
    assertThat(sdtm.internalCodes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "LB,2339-0|GLUC|Glucose,15",
    "LB,4548-4|HBA1CHGB|Hemoglobin A1C/Hemoglobin,18",
    "LB,14959-1|ALBCREAT|Albumin/Creatinine,13",
    "LB,33914-3|GFRBSCRT|GFR from Creatinine Adjusted for BSA,16",
    "VS,8302-2|HEIGHT|Height,49",
    "VS,29463-7|WEIGHT|Weight,49",
    "VS,39156-5|BMI|Body Mass Index,45",
    "VS,8480-6|SYSBP|Systolic Blood Pressure,49",
    "VS,8462-4|DIABP|Diastolic Blood Pressure,49"
  })
  void eachLoincCodeHasItsTest(String domain, String test, int rows) {
    assertThat(
            sdtm.view(
                domain.toLowerCase(Locale.ROOT), "--LOINC --TESTCD --TEST".replace("--", domain)))
        .filteredOn(test::equals)
        .hasSize(rows);
  }

  @ParameterizedTest
  @CsvSource({
    "Observation,789",
    "Condition,71",
    "MedicationRequest,30",
    "Encounter,112",
    "Procedure,43"
  })
  void everyResourceHasAHome(String type, int count) {
    List<Map<String, String>> lines =
        sdtm.output().rows("report/ledger.csv").stream()
            .filter(line -> type.equals(line.get("field")))
            .toList();
    assertThat(lines).extracting(line -> line.get("fate")).isSubsetOf("mapped", "generalised");
    assertThat(lines.stream().map(line -> line.get("resource")).distinct()).hasSize(count);
  }

  @Test
  void demographicsHaveRaceAndEthnicity() {
    assertThat(sdtm.view("dm", "SEX AGE AGEU BRTHDTC RACE ETHNIC"))
        .hasSize(12)
        .allMatch(
            row ->
                row.matches(
                    "[MF]\\|\\d+\\|YEARS\\|\\d{4}-\\d\\d\\|[A-Z ]+\\|(NOT )?HISPANIC OR LATINO"));
  }

  @Test
  void sourceCodesAreQualifiersAndNeverDictionaryTerms() {
    assertThat(Stream.of("suppmh", "suppce").flatMap(name -> sdtm.view(name, "QVAL").stream()))
        .filteredOn("44054006"::equals)
        .hasSize(5);
    assertThat(sdtm.view("suppcm", "QNAM QVAL"))
        .filteredOn("CMSRCSYS|http://www.nlm.nih.gov/research/umls/rxnorm"::equals)
        .hasSize(30);
    assertThat(sdtm.view("mh", "MHDECOD")).containsOnly("");
    assertThat(sdtm.view("cm", "CMDOSFRQ")).contains("Q6H", "PRN");
    assertThat(sdtm.view("ho", "HOCAT HODECOD"))
        .contains("Emergency|EMERGENCY ROOM VISIT", "Ambulatory|OUTPATIENT CLINIC VISIT");
  }
}
