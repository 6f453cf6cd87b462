package org.dm1bridge.app.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The output folders, key file, study file and job file of release 1.0.0 are still of use. */
class StoredFoldersTest {
  @TempDir Path work;

  @BeforeEach
  void unpack() throws IOException {
    Release.unpack("folders.zip", work);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fhir", "redcap", "sdtm", "cdash"})
  void aFolderOfSubjectsConvertsOnwardAsItDid(String target) throws IOException {
    Output onward = convert(stored(target).folder(), "fhir", work.resolve("onward"));
    // A dataset's shape rides in a PlanDefinition, which 1.0.0 did not write.
    List<String> shapes =
        onward.resources("PlanDefinition").stream()
            .filter(plan -> plan.at("/extension/0/valueString").asText().startsWith("define/"))
            .map(plan -> "PlanDefinition/" + plan.path("id").asText())
            .toList();
    assertThat(ids(onward))
        .filteredOn(id -> !shapes.contains(id))
        .containsExactlyElementsOf(
            Files.readAllLines(work.resolve("onward-ids/" + target + ".txt")));
    assertThat(pseudonyms(onward)).containsExactlyInAnyOrder("DM1-00001", "DM1-00002");
  }

  @ParameterizedTest
  @CsvSource({"usdm, udp", "udp, usdm"})
  void aProtocolsFolderConvertsOnward(String from, String to) {
    Output onward = convert(stored(from).folder(), to, work.resolve("onward"));
    assertThat(onward.data().keySet()).isEqualTo(stored(to).data().keySet());
    assertThat(String.join("", onward.data().values()))
        .contains("One cohort is followed under usual care");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fhir", "redcap", "usdm", "udp"})
  void aFolderIsWrittenAgainWithTheSameData(String target) {
    Output folder = stored(target);
    Map<String, String> before = Release.checksums(folder);
    Path input =
        List.of("usdm", "udp").contains(target)
            ? Release.file("input/protocol/protocol.json")
            : work.resolve("sample");
    assertThat(Release.checksums(convert(input, target, folder.folder())))
        .containsExactlyInAnyOrderEntriesOf(before);
  }

  @ParameterizedTest
  @CsvSource({"sdtm, folder", "cdash, cdash"})
  void aPackageIsWrittenAgainWithOnlyItsCorrections(String target, String result)
      throws IOException {
    Output folder = stored(target);
    Corrections.Stored before = new Corrections.Stored(result, folder);
    before.assertSameAs(convert(work.resolve("sample"), target, folder.folder()));
  }

  @Test
  void aPackageIsReadWhole() throws IOException {
    Output hub = convert(stored("sdtm").folder(), "fhir", work.resolve("hub"));
    Corrections.assertColumns(
        "read-back",
        new DatasetCells(stored("sdtm")).columns(),
        new DatasetCells(convert(hub.folder(), "sdtm", work.resolve("back"))).columns());
  }

  @Test
  void aFhirFolderGivesTheCorrectedDatasets() throws IOException {
    Corrections.assertColumns(
        "folder",
        new DatasetCells(stored("sdtm")).columns(),
        new DatasetCells(convert(stored("fhir").folder(), "sdtm", work.resolve("on"))).columns());
  }

  @Test
  void theManifestTellsWhichFilesToReplace() {
    Path folder = stored("sdtm").folder();
    assertThat(folder.resolve("dm.xpt")).exists();
    assertThat(convert(work.resolve("sample"), "fhir", folder).data())
        .isEqualTo(stored("fhir").data());
  }

  @Test
  void theKeyFileGivesTheSamePseudonymsAndIds() {
    Output again = new Output(work.resolve("again"));
    run(
        "convert",
        Release.file("input/fhir"),
        "--to",
        "fhir",
        "--out",
        again.folder(),
        "--mappings",
        Release.file("mappings"));
    assertThat(pseudonyms(again)).isEqualTo(pseudonyms(stored("hashed")));
    assertThat(pseudonyms(again)).singleElement().asString().matches("[0-9A-F]{20}");
    assertThat(ids(again)).containsAll(ids(stored("hashed"), "Patient", "Condition"));
  }

  @Test
  void theJobWritesItsSnapshotAgain() throws IOException {
    FileUtils.copyDirectory(Release.file("mappings").toFile(), work.resolve("mappings").toFile());
    Files.copy(Release.file("study.yaml"), work.resolve("study.yaml"));
    Path jobs = Files.copy(Release.file("jobs.yaml"), work.resolve("jobs.yaml"));
    Output snapshot = new Output(work.resolve("snapshot"));
    Corrections.Stored before = new Corrections.Stored("snapshot", snapshot);
    Files.delete(snapshot.folder().resolve("dm.csv"));

    assertThat(run("sync", "--config", jobs).out()).contains("2 read, 2 delivered");
    before.assertSameAs(snapshot);
  }

  private Output stored(String name) {
    return new Output(work.resolve("output").resolve(name));
  }

  private Output convert(Path input, String target, Path out) {
    run("convert", input, "--to", target, "--out", out);
    return new Output(out);
  }

  /** Runs with the stored key file. */
  private Cli run(Object... arguments) {
    Cli run =
        Cli.runWith(
            Map.of("BRIDGE_PSEUDONYM_KEY", "", "BRIDGE_HOME", work.resolve("home").toString()),
            arguments);
    assertThat(run.status()).as(run.toString()).isZero();
    return run;
  }

  private static List<String> ids(Output fhir) {
    return ids(
        fhir,
        fhir.data().keySet().stream()
            .filter(name -> name.endsWith(".ndjson"))
            .map(name -> name.replace(".ndjson", ""))
            .toArray(String[]::new));
  }

  private static List<String> ids(Output fhir, String... types) {
    return List.of(types).stream()
        .flatMap(type -> fhir.resources(type).stream().map(r -> type + "/" + r.path("id").asText()))
        .sorted()
        .toList();
  }

  private static List<String> pseudonyms(Output fhir) {
    return fhir.resources("Patient").stream()
        .map(patient -> patient.at("/identifier/0/value").asText())
        .toList();
  }
}
