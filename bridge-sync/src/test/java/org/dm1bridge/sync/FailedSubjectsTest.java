package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.hl7.fhir.r4.model.Patient;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A subject on whom the product fails is never taken for one who has gone. */
class FailedSubjectsTest extends SyncFixture {
  private static final String FROM = "{folder: in}";

  @BeforeEach
  void twoSubjects() throws IOException {
    FailingFormat.FAILS_ON.set("");
    list("A", "B");
  }

  private void list(String... names) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("in")).resolve(FailingFormat.FILE),
        String.join("\n", names));
  }

  @Test
  void aServerKeepsThemAndTheyAreTriedAgain() throws IOException {
    configure(job("up", FROM, "FHIR", "study: study.yaml", "maxRetract: 100%"));
    run("up");

    list("A", "B", "C");
    FailingFormat.FAILS_ON.set("B");
    JobResult result = attempt("up");
    assertThat(subjectsWith("subject-failed", result)).containsExactly("B");
    assertThat(result.run().counts().failed()).isEqualTo(1);
    assertThat(result.run().counts().retracted()).isZero();
    assertThat(fhir.all(Patient.class)).hasSize(3);

    list("A", "B", "C", "D");
    FailingFormat.FAILS_ON.set("D");
    assertThat(attempt("up").run().counts().failed()).isEqualTo(1);
    FailingFormat.FAILS_ON.set("");
    assertThat(run("up").delivered()).isEqualTo(1);
    assertThat(fhir.all(Patient.class)).hasSize(4);
  }

  @Test
  void aSnapshotStaysAsItIsUnlessTheirLossIsConfirmed() throws IOException {
    configure(job("copy", FROM, "{folder: out}", "study: study.yaml", "maxRetract: 100%"));
    run("copy");
    Path patients = folder.resolve("out/Patient.ndjson");

    list("A", "B", "C");
    FailingFormat.FAILS_ON.set("B");
    JobRun stopped = attempt("copy").run();
    assertThat(stopped.outcome()).isEqualTo(JobRun.Outcome.STOPPED);
    assertThat(stopped.message()).contains("1 subject could not be converted");
    assertThat(patients).content().contains("\"B\"");

    FailingFormat.FAILS_ON.set("");
    assertThat(run("copy").retracted()).isZero();
    assertThat(Files.readAllLines(patients)).hasSize(3);

    FailingFormat.FAILS_ON.set("B");
    attempt("copy", Flag.CONFIRM);
    assertThat(patients).content().doesNotContain("\"B\"");
  }

  /** A server lists its subjects, so that one who is not delivered has to be remembered. */
  @Test
  void aServersSubjectWhoIsRejectedStaysAndIsReadAgainUnchanged() throws IOException {
    one.small("1", "2");
    two.small();
    configure(
        job("up", "ONE", "FHIR", "study: study.yaml"),
        job("down", "FHIR", "TWO", "study: study.yaml", "maxRetract: 100%"));
    run("up");
    run("down");
    String before = two.export(Map.of()).body();

    fhir.put(patient("DM1-00002").setImplicitRules("http://example.org/rules"));
    for (int i = 0; i < 2; i++) {
      JobRun.Counts counts = attempt("down").run().counts();
      assertThat(counts.failed()).isEqualTo(1);
      assertThat(counts.retracted()).isZero();
    }
    assertThat(two.export(Map.of()).body()).isEqualTo(before);
  }
}
