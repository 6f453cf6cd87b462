package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnusableFileTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({
    "missing.csv,, no such file",
    "empty.csv, '', empty",
    "letter.txt, Dear colleague, not a kind",
    "cut.json, '[{\"record_id\": \"1\", \"snomedct_422549004\": \"a', cut.json"
  })
  void anUnusableFileIsNamedAndLeavesNoFolder(String name, String content, String cause)
      throws IOException {
    if (content != null) {
      Files.writeString(temp.resolve(name), content);
    }
    Cli run = Cli.run("convert", temp.resolve(name), "--to", "fhir", "--out", temp.resolve("out"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(name, cause).doesNotContain("Exception");
    assertThat(temp.toFile().list()).isSubsetOf(name);
  }
}
