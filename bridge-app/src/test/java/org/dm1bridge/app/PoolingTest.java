package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The resources of a large subject share their equal elements. With BRIDGE_CHECK_POOLING those of
 * every subject do, and a change to a shared element stops the run. The output must be the same.
 */
class PoolingTest {
  private static final Path PROJECT = Needs.project("bridge-app").getParent();

  @TempDir Path temp;

  /** The input of each conversion case, in whichever module it lies. */
  static List<Path> caseInputs() throws IOException {
    List<Path> inputs = new ArrayList<>();
    try (Stream<Path> modules = Files.list(PROJECT)) {
      for (Path cases :
          modules
              .map(module -> module.resolve("src/test/cases"))
              .filter(Files::isDirectory)
              .toList()) {
        try (Stream<Path> files = Files.walk(cases)) {
          files
              .filter(file -> file.endsWith("input"))
              .map(PROJECT::relativize)
              .forEach(inputs::add);
        }
      }
    }
    return inputs.stream().sorted().toList();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("caseInputs")
  void aCaseGivesTheSame(Path input) {
    assertPoolingChangesNothing(PROJECT.resolve(input), "fhir");
    // A package takes several times as long, and its writer is the same for every case.
    if (input.toString().hashCode() % 4 == 0) {
      assertPoolingChangesNothing(PROJECT.resolve(input), "sdtm");
    }
  }

  @ParameterizedTest
  @CsvSource({"redcap", "fhir", "sdtm"})
  void theSampleGivesTheSameOnEachRoute(String from) {
    Path sample = Needs.project("samples/registry");
    Path input =
        from.equals("redcap") ? sample : Cli.convert(sample, from, temp.resolve("in")).folder();

    for (String target : List.of("fhir", "redcap", "sdtm", "cdash")) {
      assertThat(assertPoolingChangesNothing(input, target).data()).isNotEmpty();
    }
  }

  @Test
  void anIdentifierIsWithheldFromEachResourceThatSharesIt() throws IOException {
    StringBuilder lines =
        new StringBuilder(
            "{\"resourceType\":\"Patient\",\"id\":\"p\",\"name\":[{\"family\":\"Quimby\"}],\"birthDate\":\"1980-03-04\"}\n");
    for (int i = 0; i < 6; i++) {
      lines.append(
          LargeInputTest.observation(
              "p",
              i,
              i % 2 == 0 ? "1980-03-04" : "2020-01-01",
              i < 3 ? "Seen with Mrs Quimby" : "Seen alone"));
    }

    Output out =
        assertPoolingChangesNothing(Files.writeString(temp.resolve("in.ndjson"), lines), "fhir");

    assertThat(out.text("Observation.ndjson"))
        .contains("Seen alone")
        .doesNotContain("Quimby", "1980-03-04");
    assertThat(out.findings("identifier-in-text"))
        .singleElement()
        .satisfies(group -> assertThat(group.path("count").asInt()).isEqualTo(3));
  }

  private Output assertPoolingChangesNothing(Path input, String target) {
    Output usual = new Output(temp.resolve("usual-" + target));
    Output pooled = new Output(temp.resolve("pooled-" + target));
    Cli expected = convert(Map.of(), input, target, usual);

    Cli run = convert(Map.of("BRIDGE_CHECK_POOLING", "1"), input, target, pooled);

    assertThat(run.status()).as(run.err()).isEqualTo(expected.status());
    if (run.status() == 2) {
      assertThat(run.err()).isEqualTo(expected.err());
    } else {
      assertThat(pooled.data()).isEqualTo(usual.data());
      for (String file : List.of("ledger.csv", "findings.csv", "report.json")) {
        assertThat(pooled.text("report/" + file)).isEqualTo(usual.text("report/" + file));
      }
    }
    return pooled;
  }

  private static Cli convert(Map<String, String> variables, Path input, String target, Output out) {
    return Cli.runWith(
        variables, "convert", input, "--to", target, "--out", out.folder(), "--ledger");
  }
}
