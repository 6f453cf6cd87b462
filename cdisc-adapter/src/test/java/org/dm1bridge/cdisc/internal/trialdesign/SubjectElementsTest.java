package org.dm1bridge.cdisc.internal.trialdesign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.protocol.ProtocolInput;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A subject's way through CDISC's pilot protocol. */
class SubjectElementsTest {
  private static final LocalDate DAY_1 = LocalDate.of(2024, 3, 1);
  private static final String PILOT = "data/protocol/usdm/CDISC_Pilot_Study.json";
  private static TrialDesign design;

  @BeforeAll
  static void read() throws IOException {
    design = designOf(Needs.shared(PILOT));
  }

  private static TrialDesign designOf(Path file) throws IOException {
    try (Run run = new Run(Options.of(file))) {
      HubRecord study = new HubRecord();
      ProtocolInput format = new ProtocolInput();
      format.open(format.claim(List.of(InputFile.of(file)), run), run).addStudyData(study);
      return TrialDesign.of(study, run);
    }
  }

  private static List<String> elements(String arm, Map<Integer, LocalDate> visits) {
    return design
        .elements(design.armCode(arm), DAY_1.minusDays(20), DAY_1, DAY_1.plusDays(60), visits)
        .stream()
        .map(one -> one.code() + " " + one.epoch() + " " + one.start() + " " + one.end())
        .toList();
  }

  @Test
  void anEpochStartsAtAVisitThatTookPlace() {
    assertThat(elements("xanomeline high dose", Map.of(5, DAY_1.plusDays(30))))
        .containsExactly(
            "SCREENIN SCREENING 2024-02-10 2024-03-01",
            "HIGHSTAR TREATMENT ONE 2024-03-01 2024-03-31",
            "HIGHMIDD TREATMENT TWO 2024-03-31 2024-04-30");
    assertThat(elements("Placebo", Map.of()))
        .containsExactly(
            "SCREENIN SCREENING 2024-02-10 2024-03-01",
            "Placebo TREATMENT ONE 2024-03-01 2024-04-30");
  }

  @Test
  void withoutAnArmOnlyTheCommonElementsAreKnown() {
    assertThat(elements("", Map.of())).containsExactly("SCREENIN SCREENING 2024-02-10 2024-03-01");
  }

  @Test
  void withoutAnAnchorTheReferenceDateEndsNoElement(@TempDir Path temp) throws IOException {
    // The timing type "fixed reference" becomes "after".
    String text = Files.readString(Needs.shared(PILOT)).replace("C201358", "C201356");
    TrialDesign unanchored = designOf(Files.writeString(temp.resolve("protocol.json"), text));
    LocalDate week2 = DAY_1.plusDays(14);
    assertThat(
            unanchored.elements(
                "", DAY_1.minusDays(20), DAY_1.minusDays(20), DAY_1.plusDays(60), Map.of(4, week2)))
        .map(one -> one.code() + " " + one.start() + " " + one.end())
        .containsExactly("SCREENIN 2024-02-10 2024-03-15");
  }

  @Test
  void findsVisitsByNumberAndName() {
    PlannedVisit week2 = new PlannedVisit(4, "Week 2", 15, 12, 18, "TREATMENT ONE");
    assertThat(
            Arrays.asList(
                design.visitNumbered(new BigDecimal("4.0")), design.visitNamed("week_2_arm_1")))
        .containsOnly(week2);

    assertThat(design.visitNumbered(new BigDecimal("4.1"))).isNull();
  }
}
