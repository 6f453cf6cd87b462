package org.dm1bridge.core.spi.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.VisitSchedule.Entry;
import org.dm1bridge.core.spi.study.VisitSchedule.Window;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
  @TempDir Path temp;

  private Study read(String yaml) throws IOException {
    return StudyFile.read(
        InputFile.of(Files.writeString(temp.resolve("study.yaml"), yaml)),
        file -> file.startsWith(temp));
  }

  @Test
  void valuesStayAsTheyWereTyped() throws IOException {
    Study study =
        read(
            "\uFEFFid: 1e3\r\nsite: 001\r\ncountry: NO\r\ntrialSummary: {SSTDTC: 2024-01-15, FCNTRY: [DEU, NOR]}\r\n");
    assertThat(study)
        .extracting(Study::id, Study::site, Study::country)
        .containsExactly("1e3", "001", "NOR");
    assertThat(study.trialSummary())
        .isEqualTo(Map.of("SSTDTC", List.of("2024-01-15"), "FCNTRY", List.of("DEU", "NOR")));
  }

  @Test
  void theOutputsCopyReadsBackTheSame() throws IOException {
    Study study =
        read(
            "id: X\ntitle: 'Étude: 1'\nsite: '001'\ntimezone: Asia/Tokyo\nreferenceDate: 2024-01-15\nconsent: assumed\nafterWithdrawal: keep-earlier\n"
                + "notIdentifiers: [drug_name]\nmissingDataCodes: ['UNK, Unknown', '-999']\ntrialSummary: {PLANSUB: 010}");
    assertThat(read(StudyFile.forOutput(study))).isEqualTo(study);
  }

  @Test
  void visitsAreAListOrAMappingKeyedByEvent() throws IOException {
    Study listed =
        read(
            """
            visits:
              - screening_arm_1
              - {event: week_0_arm_1, name: Baseline, number: 2.5, day: 1, window: [-3, 7]}
              - extra_arm_1: {unscheduled: true, window: 2}
            timezone: Europe/Berlin
            baselineVisit: Baseline
            assignVisits: by-date
            visitWindow: 1
            qualifiers: clinical
            dictionaries: {MedDRA: 27.0, SNOMED CT: 2024-09-01}
            """);
    assertThat(listed.visits().entries())
        .containsExactly(
            new Entry("screening_arm_1", null, null, false, null, null),
            new Entry(
                "week_0_arm_1", "Baseline", new BigDecimal("2.5"), false, 1, new Window(3, 7)),
            new Entry("extra_arm_1", null, null, true, null, new Window(2, 2)));
    assertThat(listed.clinicalQualifiers()).isTrue();
    assertThat(listed.dictionaryVersion("MEDDRA")).isEqualTo("27.0");
    assertThat(listed.dictionaryVersion("snomed-ct")).isEqualTo("2024-09-01");
    assertThat(read(StudyFile.forOutput(listed))).isEqualTo(listed);
    Study keyed =
        read(
            """
            visits:
              screening_arm_1:
              week_0_arm_1: {name: Baseline, number: 2.5, day: 1, window: [3, 7]}
              extra_arm_1: {unscheduled: yes, window: 2}
            """);
    assertThat(keyed.visits().entries()).isEqualTo(listed.visits().entries());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "timzone: UTC | \"timezone\"",
        "timezone: Europe/Berln | \"Europe/Berlin\"",
        "consent: asumed | \"assumed\"",
        "cohort: {olderthen: 18} | \"olderThan\"",
        "country: GER | ISO 3166",
        "referenceDate: 2023-02-29 | YYYY-MM-DD",
        "terminology: [/etc/hostname] | no file",
        "id: B | twice",
        "visits: [{event: a, numbr: 1}] | \"number\"",
        "visits: [{name: Baseline}] | which event",
        "visits: [a, b, a] | twice",
        "visits: {a: {name: A, number: 1}, b: {name: B, number: 1}} | one name and one number",
        "visits: {a: {day: 0}} | day 1",
        "visitWindow: a week | [-3, 7]",
        "assignVisits: bydate | \"by-date\"",
        "qualifiers: clinicl | \"clinical\"",
        "site: [1, 2] | single value"
      })
  void aMistakeNamesItsLineAndTheWayToMendIt(String line, String hint) {
    assertThatThrownBy(() -> read("id: A\n" + line))
        .isInstanceOf(BridgeException.class)
        .hasMessageContainingAll("study.yaml:2", hint);
  }
}
