package org.dm1bridge.app.profiles;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.testing.Output;

class RoundTripTest {
  @Property(tries = 4, seed = "20240115", shrinking = ShrinkingMode.OFF)
  void sampleToFhirToRedcapToFhirGivesTheSameBytes(@ForAll long seed) throws IOException {
    try (ScratchFolder work = ScratchFolder.create()) {
      Path sample = work.newPath("sample");
      assertThat(Cli.run("sample", "--subjects", 20, "--seed", seed, "--out", sample).status())
          .isZero();
      Output fhir = Cli.convert(sample, "fhir", work.newPath("fhir"));
      Output redcap =
          Cli.convert(
              fhir.folder(), "redcap", work.newPath("redcap"), "--partial-dates", "first-day");
      Map<String, String> again =
          Cli.convert(redcap.folder(), "fhir", work.newPath("again")).data();

      assertThat(again.keySet()).isEqualTo(fhir.data().keySet());
      fhir.data()
          .forEach(
              (name, text) ->
                  assertThat(again.get(name).lines().toList())
                      .as(name)
                      .containsExactlyElementsOf(text.lines().toList()));
    }
  }
}
