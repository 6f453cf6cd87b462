package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.dm1bridge.sync.model.JobRun;
import org.junit.jupiter.api.Test;

class FolderJobsTest extends SyncFixture {
  @Test
  void aSnapshotIsWrittenOnlyWhenSomethingChangedAndWithoutTheReport() throws IOException {
    one.small("1", "2", "7");
    configure(job("copy", "ONE", "{folder: out}", "study: study.yaml", "report: private"));
    Path patients = folder.resolve("out/Patient.ndjson");

    run("copy");
    assertThat(folder.resolve("out/Observation.ndjson"))
        .hasSameTextualContentAs(convert(one, "fhir", "ndjson").resolve("Observation.ndjson"));
    assertThat(folder.resolve("out/report").toFile().list()).containsExactly("manifest.txt");
    assertThat(folder.resolve("private/report/index.html")).content().contains("DM1-00007");
    assertThat(run("copy").written()).isZero();

    one.set("2", CONSENT, "hl7fhir_inactive");
    assertThat(run("copy").retracted()).isEqualTo(1);
    assertThat(Files.readAllLines(patients)).singleElement().asString().contains("DM1-00001");

    Files.delete(patients);
    run("copy");
    assertThat(Files.readAllLines(patients)).hasSize(1);

    one.hidden.add(VALUE);
    assertThat(attempt("copy").run().outcome()).isEqualTo(JobRun.Outcome.STOPPED);
  }

  private void snapshot() throws IOException {
    one.small("1", "2", "7");
    configure(
        job(
            "copy",
            "ONE",
            "{folder: out}",
            "study: study.yaml",
            "report: private",
            "maxRetract: 0%"));
    run("copy");
  }

  /** No withdrawal would reach the old folder. */
  @Test
  void aSnapshotMovesOnlyWhenToldTo() throws IOException {
    snapshot();
    configure(job("copy", "ONE", "{folder: elsewhere}", "study: study.yaml"));
    assertThat(attempt("copy").run().message())
        .contains("folder " + folder.resolve("out"), "--moved");
    assertThat(folder.resolve("elsewhere")).doesNotExist();
    run("copy", Flag.MOVED);
    assertThat(folder.resolve("elsewhere/Patient.ndjson")).isNotEmptyFile();
  }

  @Test
  void aStoppedSnapshotNamesTheWithdrawalThatWaits() throws IOException {
    snapshot();
    one.set("2", CONSENT, "hl7fhir_inactive");
    String waiting = "has not reached the target, for DM1-00002.";
    assertThat(attempt("copy").run().message()).contains("Withdrawals among them: 1.", waiting);
    one.hidden.add(VALUE);
    assertThat(attempt("copy").run().message()).contains("exports 1 column that", waiting);
    one.hidden.clear();
    run("copy", Flag.CONFIRM);
  }

  @Test
  void aRecordThatIsNotExportedIsNamedWithTheWithdrawalThatItHoldsUp() throws IOException {
    snapshot();
    one.set("2", CONSENT, "hl7fhir_inactive");
    FakeProject without = new FakeProject(1).small("2", "7");
    without.set("2", CONSENT, "hl7fhir_inactive");
    network.handler =
        call ->
            FakeProject.list(call.form(), "records").isEmpty()
                ? call.answer()
                : FakeNetwork.reply(without.answer(call.form()));
    assertThat(attempt("copy").run().message())
        .contains("1 subject could not", "not-exported (DM1-00001)", "the target, for DM1-00002.");
  }

  @Test
  void aStoppedServerJobNamesTheWithdrawalThatWaits() throws IOException {
    one.small("1", "2");
    configure(
        job("up", "ONE", "FHIR", "study: study.yaml", "onWithdrawal: delete", "maxRetract: 0%"));
    run("up");
    one.set("2", CONSENT, "hl7fhir_inactive");
    assertThat(attempt("up").run().message())
        .contains("Withdrawals among them: 1.", "the target, for DM1-00002.");
  }

  @Test
  void aBlankConsentLeavesASnapshotWithAWord() throws IOException {
    snapshot();
    one.set("2", CONSENT, "");
    assertThat(attempt("copy", Flag.CONFIRM).run().message()).contains("left-snapshot (DM1-00002)");
    assertThat(folder.resolve("out/Patient.ndjson")).content().doesNotContain("DM1-00002");
  }

  @Test
  void aDamagedSnapshotIsNoticed() throws IOException {
    snapshot();
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(folder.resolve("private/report"))))
        .isEqualTo("rwx------");
    Path file = folder.resolve("out/Patient.ndjson");
    Files.writeString(file, Files.readString(file).replace("DM1-00001", "DM1-00007"));
    assertThat(attempt("copy").run().message()).contains("Patient.ndjson was changed or damaged");
    Files.delete(file);
    run("copy");
    assertThat(file).content().contains("DM1-00001");
  }

  @Test
  void aFolderFeedsAServer() throws IOException {
    one.small("1", "2");
    Path records = Files.createDirectory(folder.resolve("in")).resolve("records.json");
    Files.writeString(records, one.export(Map.of()).body());
    configure(
        job(
            "up",
            "{folder: in, dictionary: '" + dictionaryOf(one, folder) + "'}",
            "FHIR",
            "study: study.yaml"));
    run("up");
    assertSettled("up");
    one.delete("2");
    Files.writeString(records, one.export(Map.of()).body());
    run("up");
    assertServerEquals(one);
  }
}
