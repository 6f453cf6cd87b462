package org.dm1bridge.app.fieldmap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Maps;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.Output;

/** For generated projects and maps, every value has a fate, and comes back from FHIR. */
class FieldMapPropertiesTest {
  @Property(
      tries = 4,
      seed = "20261224",
      shrinking = ShrinkingMode.OFF,
      edgeCases = EdgeCasesMode.NONE)
  void everyValueHasAFateAndComesBack(@ForAll long seed) throws IOException {
    Path work = Files.createTempDirectory("field-map");
    try {
      Path input = Files.createDirectory(work.resolve("input"));
      int values = new GeneratedProject(seed).write(input);

      Output fhir = Cli.convert(input, "fhir", work.resolve("fhir"));
      JsonNode fates = fhir.report().path("values");
      assertThat(fates.path("read").asInt()).isEqualTo(values);
      assertThat(fates.path("mapped").asInt() + fates.path("kept").asInt()).isEqualTo(values);
      assertThat(fates.path("mapped").asInt()).isGreaterThan(values / 4);

      Output back = Cli.convert(fhir.folder(), "redcap", work.resolve("back"));
      assertThat(
              Maps.difference(
                  ExportCells.of(input.resolve("records.csv")),
                  ExportCells.of(back.folder().resolve("records.csv"))))
          .hasToString("equal");

      // The random values break SDTM's rules, so these runs may end with errors.
      Cli.run("convert", input, "--to", "sdtm", "--format", "csv", "--out", work.resolve("direct"));
      Cli.run(
          "convert",
          fhir.folder(),
          "--to",
          "sdtm",
          "--format",
          "csv",
          "--out",
          work.resolve("by-fhir"));
      Output direct = new Output(work.resolve("direct"));
      assertThat(direct.report().path("values").path("mapped")).isEqualTo(fates.path("mapped"));
      assertThat(datasets(new Output(work.resolve("by-fhir")))).isEqualTo(datasets(direct));
    } finally {
      MoreFiles.deleteRecursively(work, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static Map<String, String> datasets(Output output) {
    return Maps.filterKeys(output.data(), name -> name.endsWith(".csv"));
  }
}
