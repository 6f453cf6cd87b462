package org.dm1bridge.app.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each table of a {@code --mappings} folder that was written for release 1.0.0 is obeyed. */
class StoredMappingsTest {
  private static final Map<String, String> WRITTEN = new HashMap<>();
  @TempDir static Path work;

  static List<Map<String, String>> effects() {
    return new Output(Release.file("")).rows("effects.csv");
  }

  @ParameterizedTest
  @MethodSource("effects")
  void aRowHasItsEffect(Map<String, String> effect) {
    boolean there = effect.get("there").equals("yes");
    assertThat(written(effect, true).contains(effect.get("text")))
        .as("with the tables: %s", effect)
        .isEqualTo(there);
    assertThat(written(effect, false).contains(effect.get("text")))
        .as("without the tables: %s", effect)
        .isEqualTo(!there);
  }

  @Test
  void aRowsExceptionStillLetsAFieldThrough() {
    assertThat(written(Map.of("input", "redcap", "to", "fhir"), true)).contains("roomy");
  }

  @Test
  void everyTableHasAnEffectToShow() throws IOException {
    Path mappings = Release.file("mappings");
    try (Stream<Path> files = Files.walk(mappings)) {
      assertThat(effects().stream().map(effect -> mappings.resolve(effect.get("table"))))
          .containsAll(files.filter(Files::isRegularFile).toList());
    }
  }

  private static String written(Map<String, String> effect, boolean withTables) {
    String to = effect.get("to");
    return WRITTEN.computeIfAbsent(
        effect.get("input") + "-" + to + "-" + withTables,
        name -> run(effect.get("input"), to, withTables, work.resolve(name)));
  }

  /** The data and the findings of a run, as one text. */
  private static String run(String input, String to, boolean withTables, Path out) {
    boolean validate = to.equals("validate");
    List<Object> arguments =
        new ArrayList<>(validate ? List.of("validate") : List.of("convert", "--to", to));
    arguments.addAll(List.of(Release.file("input/" + input), "--out", out));
    if (to.equals("sdtm")) {
      arguments.addAll(List.of("--format", "csv"));
    }
    if (withTables) {
      arguments.addAll(List.of("--mappings", Release.file("mappings")));
    }
    Cli run = Cli.run(arguments.toArray());
    assertThat(run.status()).as(run.toString()).isLessThan(2);
    Output output = new Output(out);
    return String.join("\n", output.data().values()) + output.text("report/findings.csv");
  }
}
