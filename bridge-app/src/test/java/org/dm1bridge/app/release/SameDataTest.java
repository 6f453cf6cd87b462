package org.dm1bridge.app.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The sample and RareLink's cohort give the data that release 1.0.0 gave, but for its corrections.
 */
class SameDataTest {
  @TempDir Path inputs;
  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(strings = {"fhir", "redcap"})
  void theSample(String target) throws IOException {
    assertSameData("sample", Release.unpack("sample.zip", inputs), target);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fhir", "redcap"})
  void theRareLinkCohort(String target) throws IOException {
    assertSameData("cohort", Needs.shared("data/rarelink/cohort-redcap.json"), target);
  }

  @Test
  void theSampleAsSdtmCellByCell(@TempDir Path stored) throws IOException {
    Output again = Cli.convert(Release.unpack("sample.zip", inputs), "sdtm", out);
    DatasetCells before = new DatasetCells(new Output(Release.unpack("sample-sdtm.zip", stored)));
    Corrections.assertColumns("sample", before.columns(), new DatasetCells(again).columns());
    Corrections.assertFiles("sample", checksums("checksums.txt", "sample/sdtm/"), again);
  }

  @Test
  void theRareLinkCohortAsSdtmColumnByColumn() throws IOException {
    Output again = Cli.convert(Needs.shared("data/rarelink/cohort-redcap.json"), "sdtm", out);
    Corrections.assertColumns(
        "cohort", checksums("cohort-columns.txt", ""), new DatasetCells(again).checksums());
    Corrections.assertFiles("cohort", checksums("checksums.txt", "cohort/sdtm/"), again);
  }

  @Test
  void eachCorrectionIsDocumented() throws IOException {
    assertThat(Files.readString(Needs.project("docs/compatibility.md")))
        .contains(Corrections.rows().stream().map(row -> row.get("documented")).toList());
  }

  @Test
  void xmlIsComparedByItsContentAndNotItsLayout() {
    assertThat(canonical("<a x='1' y='2'>\n <b>t</b>\n <c>\n </c>\n</a>"))
        .isEqualTo(canonical("<a y=\"2\" x=\"1\"><b>&#116;</b><c/></a>"))
        .isNotEqualTo(canonical("<a x='1' y='2'><b>t </b><c/></a>"))
        .isNotEqualTo(canonical("<a x='1' y='2'><b>t</b><c> </c></a>"))
        .isNotEqualTo(canonical("<a x='1' y='3'><b>t</b><c/></a>"));
  }

  private static String canonical(String xml) {
    return Release.canonical(xml.getBytes(UTF_8));
  }

  private void assertSameData(String source, Path input, String target) throws IOException {
    assertThat(Release.checksums(Cli.convert(input, target, out)))
        .containsExactlyInAnyOrderEntriesOf(
            checksums("checksums.txt", source + "/" + target + "/"));
  }

  /** The checksums in a stored list whose names have this prefix, by the rest of the name. */
  private static Map<String, String> checksums(String list, String prefix) throws IOException {
    Map<String, String> stored = new TreeMap<>();
    for (String line : Files.readAllLines(Release.file(list))) {
      String[] sumAndName = line.split("  ", 2);
      if (sumAndName[1].startsWith(prefix)) {
        stored.put(sumAndName[1].substring(prefix.length()), sumAndName[0]);
      }
    }
    return stored;
  }
}
