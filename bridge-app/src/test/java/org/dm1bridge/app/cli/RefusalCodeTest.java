package org.dm1bridge.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every exit with status 2 ends with the refusal's code. */
class RefusalCodeTest {
  private static final String SAMPLE = Needs.project("samples/registry").toString();

  @TempDir Path folder;

  @ParameterizedTest(name = "bridge {0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                          | usage            | Usage: bridge
          --verbose                                   | usage            | subcommand
          konvert                                     | usage            | konvert
          convert SAMPLE --to sdtm                    | usage            | --out
          convert SAMPLE --to stdm --out OUT          | usage            | Did you mean "sdtm"?
          convert SAMPLE --to stdm --out OUT --verbose | usage           | BridgeException
          convert OUT/none.csv --to sdtm --out OUT    | unreadable-input | no such file
          audit --expect 12                           | usage            | 64 hexadecimal digits
          sync --config OUT/none.yaml --subject A     | usage            | --resolve
          serve --port 70000                          | usage            | The port must be
          """)
  void aRefusalEndsWithItsCode(String command, String code, String message) {
    String[] arguments = StringUtils.split(command);
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = arguments[i].replace("OUT", folder + "/out").replace("SAMPLE", SAMPLE);
    }
    assertThat(refusal(Map.of("BRIDGE_HOME", folder.toString()), code, arguments))
        .contains(message);
  }

  @Test
  void anUnforeseenFailureHasACodeAndHidesItsMessage() {
    assertThat(failingWith(new IllegalStateException("Hilde"), "internal-fault"))
        .contains("IllegalStateException")
        .doesNotContain("Hilde");
    assertThat(failingWith(new StackOverflowError(), "internal-fault")).contains("its own");
  }

  @Test
  void aLackOfMemoryOrOfDiskHasItsOwnCode() {
    assertThat(failingWith(new OutOfMemoryError(), "out-of-memory")).contains("JAVA_OPTS");
    IOException full = new IOException("No space left on device");
    assertThat(failingWith(new UncheckedIOException(full), "file-system")).contains("disk is full");
  }

  /** Validates the sample with an environment that throws as soon as it is read. */
  private static String failingWith(Throwable failure, String code) {
    Map<String, String> environment =
        new AbstractMap<>() {
          @Override
          public Set<Map.Entry<String, String>> entrySet() {
            throw ExceptionUtils.asRuntimeException(failure);
          }
        };
    return refusal(environment, code, "validate", SAMPLE);
  }

  /** Insists on status 2 and on this one code as the last line, and returns standard error. */
  private static String refusal(Map<String, String> environment, String code, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        BridgeCommand.run(environment, new PrintWriter(out), new PrintWriter(err), arguments);
    List<String> lines = err.toString().lines().toList();
    assertThat(status).as(err.toString()).isEqualTo(2);
    assertThat(lines).endsWith("Code: " + code);
    assertThat(lines).filteredOn(line -> line.startsWith("Code: ")).hasSize(1);
    assertThat(out.toString()).isEmpty();
    return err.toString();
  }
}
