package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real files with seeded damage end in a result or a refusal, never in a crash. */
class DamagedFilesTest {
  private static final int TRIES = Integer.getInteger("tries", 15);
  private static final List<String> PIECES =
      List.of(
          "\"",
          ",",
          "\n",
          "|",
          "___",
          "<",
          "/>",
          "{",
          "]",
          "#",
          " ",
          "-",
          "0",
          "99999999999",
          "\u0000",
          "é",
          "_complete",
          "");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "checkbox-odd-codes, data.csv, metadata.json",
    "checkbox-odd-codes, metadata.json, data.csv",
    "classic-dag, dictionary.csv, data.csv",
    "label-export, data-labels.csv, dictionary.csv",
    "comma-decimals, project.xml, dictionary.csv",
    "mixed-repeats, data.csv, metadata.json"
  })
  void endsInAResultOrARefusal(String project, String damaged, String intact) throws IOException {
    Path source = Needs.shared("data/redcap/" + project);
    Random random = new Random(4);
    for (int i = 0; i < TRIES; i++) {
      StringBuilder text = new StringBuilder(Files.readString(source.resolve(damaged)));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            Math.min(text.length(), at + random.nextInt(4)),
            PIECES.get(random.nextInt(PIECES.size())));
      }
      Path file = Files.writeString(folder.resolve(damaged), text);
      try {
        Bridge.convert(
            Conversions.of(
                List.of("fhir", "redcap").get(i % 2),
                folder.resolve("out"),
                file,
                source.resolve(intact)));
      } catch (BridgeException refusal) {
        assertThat(refusal.getMessage()).as("try %d", i).containsAnyOf(damaged, intact);
      }
    }
  }
}
