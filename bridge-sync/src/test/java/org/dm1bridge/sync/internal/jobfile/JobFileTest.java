package org.dm1bridge.sync.internal.jobfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.core.BridgeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads files only. No address here is ever asked. */
class JobFileTest {
  @TempDir Path folder;

  private JobFile read(String keys) throws IOException {
    return JobFile.read(
        Files.writeString(
            folder.resolve("jobs.yaml"),
            "service: {port: 1}\njobs:\n  - {name: a, to: {folder: out}, " + keys + "}\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      from: {fhir: 'http://fhir.example.org/r4'}                          | plain http
      from: {redcap: 'http://127.0.0.1.example.org/api/', tokenEnv: T}    | plain http
      from: {fhir: 'https://me:hunter2@fhir.example.org'}                 | no user, password or query
      from: {redcap: 'https://redcap.example.org/api/'}                   | needs tokenEnv or tokenFile
      from: {redcap: 'https://redcap.example.org/api/', token: hunter2}   | is not a known key
      from: {fhir: 'https://f.example.org', tokenEnv: hunter2-x}          | not the secret itself
      from: {fhir: 'https://f.example.org', timeout: 30}                  | not a length of time
      from: {fhir: 'https://f.example.org', folder: in}                   | exactly one of
      from: {folder: in}, shedule: x                                      | schedule
      from: {folder: in}, schedule: '0 2 * * *'                           | six fields
      from: {folder: in}, purpose: ehd                                    | ehds
      from: {folder: in}, maxRetract: 0.2                                 | percentage
      from: {folder: in}, report: out/r                                   | names withheld subjects
      from: {folder: .}                                                   | write to what it reads
      """)
  void aMistakeNamesItsLineAndNoSecret(String keys, String message) {
    assertThatThrownBy(() -> read(keys))
        .isInstanceOf(BridgeException.class)
        .hasMessageStartingWith("jobs.yaml:3: ")
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "to: {folder: ./out}",
        "to: {folder: out/b}",
        "to: {folder: b}, report: out/r",
        "to: {folder: b}, report: r"
      })
  void twoJobsShareNoFolder(String keys) {
    assertThatThrownBy(
            () -> read("from: {folder: in}, report: r}\n  - {name: b, from: {folder: in}, " + keys))
        .hasMessageStartingWith("jobs.yaml:4: ")
        .hasMessageContaining("the jobs \"a\" and \"b\"");
  }

  @Test
  void aJobMayAllowPlainHttp() throws IOException {
    JobFile file =
        read("from: {fhir: 'http://fhir.example.org/r4/'}, allowHttp: true, study: s.yaml");
    assertThat(file.jobs().get(0).from().describe()).isEqualTo("FHIR http://fhir.example.org/r4");
    assertThat(file.jobs().get(0).study()).isEqualTo(folder.resolve("s.yaml"));
    assertThat(file.service().get("port").text()).isEqualTo("1");
  }
}
