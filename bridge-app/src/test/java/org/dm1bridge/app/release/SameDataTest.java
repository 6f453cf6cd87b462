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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample and RareLink's cohort give the data that release 1.0.0 gave. */
class SameDataTest {
  @TempDir Path inputs;
  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(strings = {"fhir", "sdtm", "redcap"})
  void theSample(String target) throws IOException {
    assertSameData("sample", Release.unpack("sample.zip", inputs), target);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fhir", "sdtm", "redcap"})
  void theRareLinkCohort(String target) throws IOException {
    assertSameData("cohort", Needs.shared("data/rarelink/cohort-redcap.json"), target);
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
    String folder = source + "/" + target + "/";
    Map<String, String> stored = new TreeMap<>();
    for (String line : Files.readAllLines(Release.file("checksums.txt"))) {
      String[] sumAndName = line.split("  ", 2);
      if (sumAndName[1].startsWith(folder)) {
        stored.put(sumAndName[1].substring(folder.length()), sumAndName[0]);
      }
    }
    assertThat(Release.checksums(Cli.convert(input, target, out)))
        .containsExactlyInAnyOrderEntriesOf(stored);
  }
}
