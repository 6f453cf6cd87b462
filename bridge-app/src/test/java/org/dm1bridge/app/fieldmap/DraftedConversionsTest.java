package org.dm1bridge.app.fieldmap;

import java.nio.file.Files;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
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
    Output sdtm = Cli.convert(input, "sdtm", work.resolve("sdtm"), "--fields", "auto", "--format", "csv");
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
    Path study = Files.writeString(work.resolve("study.yaml"), "id: S\nsite: '1'\ncountry: DEU\nmeddra: [meddra.csv]\n");
    Path input = Needs.project("bridge-app/src/test/cases/mapping/cdash-names/input");

    Output sdtm = Cli.convert(input, "sdtm", work.resolve("sdtm"), "--fields", "auto", "--study", study);

    assertThat(Cli.run("validate", sdtm.folder()).status()).isZero();
  }

  private static Map<String, String> datasets(Output output) {
    return Maps.filterKeys(
        output.data(), name -> name.endsWith(".csv") && !name.equals("fields.csv"));
  }
}
