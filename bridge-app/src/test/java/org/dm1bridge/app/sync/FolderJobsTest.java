package org.dm1bridge.app.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.dm1bridge.app.Cli;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;

class FolderJobsTest extends Rig {
  @Test
  void aSnapshotIsWrittenOnlyWhenSomethingChangedAndWithoutTheReport() throws IOException {
    one.rareLink(few("1", "2", "3"));
    configure(
        job(
            "sdtm",
            "ONE",
            "{folder: out, as: sdtm, format: csv}",
            "study: study.yaml",
            "report: private"));
    Output out = new Output(folder.resolve("out"));
    run("sdtm");
    assertThat(out.text("lb.csv"))
        .isEqualTo(convert(one, "sdtm", "--format", "csv").text("lb.csv"));
    assertThat(out.folder().resolve("report").toFile().list()).containsExactly("manifest.txt");
    assertThat(folder.resolve("private/report/index.html")).content().contains("EvCo3");
    assertThat(run("sdtm").written()).isZero();

    one.set("2", CONSENT, "hl7fhir_inactive");
    assertThat(run("sdtm").retracted()).isEqualTo(1);
    assertThat(out.rows("dm.csv")).extracting(row -> row.get("SUBJID")).containsExactly("EvCo1");

    Files.delete(out.folder().resolve("dm.csv"));
    run("sdtm");
    assertThat(out.rows("dm.csv")).hasSize(1);

    one.hidden.add(VALUE);
    assertThat(attempt("sdtm").run().outcome()).isEqualTo(JobRun.Outcome.STOPPED);
  }

  private void snapshot() throws IOException {
    one.rareLink(few("1", "2", "3"));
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
    assertThat(cli("sync").err()).contains("folder " + folder.resolve("out"), "--moved");
    assertThat(folder.resolve("elsewhere")).doesNotExist();
    assertThat(cli("sync", "copy", "--moved").status()).isZero();
    assertThat(folder.resolve("elsewhere/Patient.ndjson")).isNotEmptyFile();
  }

  @Test
  void aJobPrintsValuesOnlyOnRequest() throws IOException {
    one.rareLink(few("1", "2"));
    one.set("1", VALUE, "Zebra");
    configure(job("copy", "ONE", "{folder: out}", "study: study.yaml"));
    assertThat(cli("sync", "--dry-run").out()).contains("EvCo1 " + VALUE).doesNotContain("Zebra");
    Cli run = cli("sync");
    assertThat(run.out() + run.err()).contains("EvCo1 " + VALUE).doesNotContain("Zebra");
    assertThat(cli("sync", "--verbose").out()).contains("Zebra");
  }

  @Test
  void aStoppedSnapshotNamesTheWithdrawalThatWaits() throws IOException {
    snapshot();
    one.set("2", CONSENT, "hl7fhir_inactive");
    String waiting = "has not reached the target, for EvCo2.";
    assertThat(attempt("copy").run().message()).contains("Withdrawals among them: 1.", waiting);
    one.hidden.add(VALUE);
    assertThat(attempt("copy").run().message()).contains("exports 1 column that", waiting);
    one.hidden.clear();
    assertThat(cli("sync", "copy", "--confirm").status()).isZero();
  }

  @Test
  void aRecordThatIsNotExportedIsNamedWithTheWithdrawalThatItHoldsUp() throws IOException {
    snapshot();
    one.set("2", CONSENT, "hl7fhir_inactive");
    FakeProject without = new FakeProject(1).rareLink(few("2", "3"));
    without.set("2", CONSENT, "hl7fhir_inactive");
    wire.network =
        call ->
            FakeProject.list(call.form(), "records").isEmpty()
                ? call.answer()
                : Wire.reply(without.answer(call.form()));
    assertThat(attempt("copy").run().message())
        .contains("1 subject could not", "not-exported (EvCo1)", "the target, for EvCo2.");
  }

  @Test
  void aStoppedServerJobNamesTheWithdrawalThatWaits() throws IOException {
    one.rareLink(few("1", "2"));
    configure(
        job("up", "ONE", "FHIR", "study: study.yaml", "onWithdrawal: delete", "maxRetract: 0%"));
    run("up");
    one.set("2", CONSENT, "hl7fhir_inactive");
    assertThat(attempt("up").run().message())
        .contains("Withdrawals among them: 1.", "the target, for EvCo2.");
  }

  @Test
  void aBlankConsentLeavesASnapshotWithAWord() throws IOException {
    snapshot();
    one.set("2", CONSENT, "");
    assertThat(cli("sync", "copy", "--confirm").err()).contains("left-snapshot (EvCo2)");
    assertThat(folder.resolve("out/Patient.ndjson")).content().doesNotContain("EvCo2");
  }

  @Test
  void aDamagedSnapshotIsNoticed() throws IOException {
    snapshot();
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(folder.resolve("private/report"))))
        .isEqualTo("rwx------");
    Path file = folder.resolve("out/Patient.ndjson");
    Files.writeString(file, Files.readString(file).replace("EvCo1", "EvCo7"));
    assertThat(attempt("copy").run().message()).contains("Patient.ndjson was changed or damaged");
    Files.delete(file);
    run("copy");
    assertThat(file).content().contains("EvCo1");
    assertThat(cli("audit", "--expect", "abc").err()).contains("64 hexadecimal digits");
  }

  @Test
  void aFolderFeedsAServer() throws IOException {
    one.rareLink(few("1", "2"));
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
