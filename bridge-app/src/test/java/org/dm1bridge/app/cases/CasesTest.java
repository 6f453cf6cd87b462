package org.dm1bridge.app.cases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/**
 * Runs each folder under src/test/cases. {@code -Dcases=TEXT} picks those whose path holds TEXT.
 */
class CasesTest {
  static final Path CASES = Needs.project("bridge-app/src/test/cases");
  private static final String EXPECTED = "expected.yaml";

  /** The content of an expected.yaml. An unknown key fails the case. */
  record Case(String title, List<ExpectedRun> runs) {}

  static List<String> cases() throws IOException {
    try (Stream<Path> files = Files.walk(CASES)) {
      return files
          .filter(file -> file.endsWith(EXPECTED))
          .map(file -> CASES.relativize(file.getParent()).toString())
          .filter(name -> name.contains(System.getProperty("cases", "")))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void givesTheRightResult(String name, @TempDir Path scratch) throws IOException {
    Path folder = CASES.resolve(name);
    Object yaml = new Yaml().load(Files.readString(folder.resolve(EXPECTED)));
    Case expected = new ObjectMapper().convertValue(yaml, Case.class);
    assertThat(expected.runs()).as(expected.title()).isNotEmpty();
    for (ExpectedRun run : expected.runs()) {
      run.check(folder, scratch);
    }
  }
}
