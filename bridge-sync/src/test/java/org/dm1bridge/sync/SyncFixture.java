package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.core.Report;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.redcap.ProjectWriter;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.dm1bridge.testing.FhirTestServer;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Two REDCap projects, an empty FHIR server, and a job file between them. */
abstract class SyncFixture {
  static final String LAB = "rarelink_6_3_measurements";
  static final String VALUE = "ncit_c25712";
  static final String UNIT = "ncit_c92571";
  static final String DAY = "ncit_c82577";
  static final String SEX = "snomedct_281053000";
  static final String BIRTH = "snomedct_184099003";
  static final String COUNTRY = "snomedct_370159000";
  static final String PSEUDONYM = "snomedct_422549004";
  static final String CONSENT = "snomedct_309370004";

  /** What a run can be asked for, as the command line's flags ask for it. */
  enum Flag {
    DRY_RUN,
    FULL,
    CONFIRM,
    MOVED,
    SOURCE_WINS
  }

  final FakeNetwork network = FakeNetwork.INSTANCE;
  final FhirTestServer fhir = FakeNetwork.FHIR;
  final FakeProject one = new FakeProject(1);
  final FakeProject two = new FakeProject(2);
  final Map<String, String> environment = new HashMap<>();
  @TempDir Path folder;
  Sync sync;

  @BeforeEach
  void connect() throws IOException {
    network.reset();
    network.projects.addAll(List.of(one, two));
    environment.putAll(
        Map.of(
            "BRIDGE_HOME",
            folder.resolve("home").toString(),
            "BRIDGE_PSEUDONYM_KEY",
            "a key for tests",
            "ONE",
            one.token(),
            "TWO",
            two.token()));
    Files.writeString(folder.resolve("study.yaml"), "id: REG\n");
  }

  @AfterEach
  void disconnect() {
    if (sync != null) {
      sync.close();
    }
  }

  static FakeProject.Row lab(String record, int instance) {
    return new FakeProject.Row(record, "", LAB, instance);
  }

  /** A job as YAML. An end is ONE, TWO or FHIR with further keys after a comma, or a mapping. */
  String job(String name, String from, String to, String... keys) {
    return "  - name: "
        + name
        + "\n    from: "
        + end(from)
        + "\n    to: "
        + end(to)
        + "\n"
        + Stream.of(keys).map(key -> "    " + key + "\n").collect(Collectors.joining());
  }

  private String end(String text) {
    String kind = text.split(",", 2)[0];
    return text.startsWith("{")
        ? text
        : (kind.equals("FHIR")
                ? "{fhir: '" + network.url("/fhir") + "'"
                : "{redcap: '"
                    + network.url("/api/")
                    + "', requestsPerMinute: 999999, tokenEnv: "
                    + kind)
            + ", backOff: 1ms"
            + text.substring(kind.length())
            + "}";
  }

  /** Further top-level keys of the job file. */
  String database() {
    return "";
  }

  Path config() {
    return folder.resolve("jobs.yaml");
  }

  void configure(String... jobs) throws IOException {
    disconnect();
    sync =
        Sync.open(
            Files.writeString(config(), database() + "jobs:\n" + String.join("", jobs)),
            environment);
  }

  JobResult attempt(String job, Flag... flags) {
    return attempt(sync.job(job), flags);
  }

  JobResult attempt(Job job, Flag... flags) {
    List<Flag> given = List.of(flags);
    RunOptions options =
        new RunOptions(
            "tester",
            given.contains(Flag.DRY_RUN),
            given.contains(Flag.FULL),
            given.contains(Flag.CONFIRM),
            given.contains(Flag.MOVED),
            given.contains(Flag.SOURCE_WINS) ? RunOptions.Side.SOURCE : null,
            null);
    return sync.run(job, options, (step, done, total) -> {});
  }

  /** The subjects of a run's findings with this code. */
  static List<String> subjectsWith(String code, JobResult result) {
    return result.report().findings().stream()
        .flatMap(group -> group.places().stream())
        .filter(finding -> finding.code().equals(code))
        .map(Finding::subject)
        .toList();
  }

  /** Runs a job, and insists that all went well. */
  JobRun.Counts run(String job, Flag... flags) {
    JobResult result = attempt(job, flags);
    if (result.failure() != null) {
      throw new AssertionError(result.run().message(), result.failure());
    }
    assertThat(result.run().outcome())
        .as(
            () ->
                result.run()
                    + " "
                    + result.changes()
                    + " "
                    + result.report().findings().stream().map(Totals.Group::first).toList())
        .isEqualTo(JobRun.Outcome.DONE);
    return result.run().counts();
  }

  /** Runs the jobs, and insists that they send no write at all. */
  void assertSettled(String... jobs) {
    network.calls.clear();
    Stream.of(jobs).forEach(this::run);
    assertThat(network.calls).noneMatch(FakeNetwork.Call::writes);
  }

  Patient patient(String pseudonym) {
    return fhir.all(Patient.class).stream()
        .filter(patient -> pseudonym.equals(patient.getIdentifierFirstRep().getValue()))
        .findFirst()
        .orElseThrow();
  }

  <T extends Resource> List<T> of(String pseudonym, Class<T> type) {
    String reference = "Patient/" + patient(pseudonym).getIdPart();
    return fhir.all(type).stream()
        .filter(
            resource ->
                Fhir.context().newJsonParser().encodeResourceToString(resource).contains(reference))
        .toList();
  }

  Observation measurement(String pseudonym, int instance) {
    return of(pseudonym, Observation.class).stream()
        .filter(observation -> ProjectWriter.itemOf(observation).equals(LAB + "//" + instance))
        .findFirst()
        .orElseThrow();
  }

  static Path dictionaryOf(FakeProject project, Path work) throws IOException {
    return Files.writeString(
        work.resolve("metadata.json"), project.answer(Map.of("content", "metadata")).body());
  }

  /** Converts a project's export afresh, as {@code bridge convert} does. */
  Path convert(FakeProject project, String target, String format) throws IOException {
    Path work = Files.createTempDirectory(folder, "fresh");
    Path records = Files.writeString(work.resolve("records.json"), project.export(Map.of()).body());
    Report report =
        Bridge.convert(
            Conversion.of(records)
                .dictionary(dictionaryOf(project, work))
                .study(folder.resolve("study.yaml"))
                .to(target)
                .format(format)
                .environment(environment)
                .out(work.resolve("out")));
    assertThat(report.hasErrors()).isFalse();
    return work.resolve("out");
  }

  /**
   * Insists that the server holds the subjects of a fresh conversion, and nothing else about any.
   */
  void assertServerEquals(FakeProject project) throws IOException {
    Path fresh = convert(project, "fhir", "ndjson");
    for (String type :
        List.of(
            "Patient",
            "Consent",
            "Condition",
            "Observation",
            "Encounter",
            "Procedure",
            "FamilyMemberHistory",
            "QuestionnaireResponse")) {
      List<String> held = new ArrayList<>();
      for (Resource resource : fhir.all(type)) {
        resource.setId(resource.getIdPart()).getMeta().setVersionId(null).setLastUpdated(null);
        held.add(Fhir.context().newJsonParser().encodeResourceToString(resource));
      }
      Path file = fresh.resolve(type + ".ndjson");
      assertSame(held, Files.exists(file) ? Files.readAllLines(file) : List.of());
    }
  }

  /** Shows only what differs, since the lists are long. */
  private static void assertSame(List<String> held, List<String> fresh) {
    assertThat(held.stream().filter(text -> !fresh.contains(text)).sorted().limit(1))
        .containsExactlyElementsOf(
            fresh.stream().filter(text -> !held.contains(text)).sorted().limit(1).toList());
    assertThat(held).hasSameSizeAs(fresh);
  }

  /** Insists that a project holds the cells of another's fresh conversion, and no others. */
  void assertProjectEquals(FakeProject copy, FakeProject original) throws IOException {
    assertSame(
        cells(copy.export(Map.of()).body()),
        cells(Files.readString(convert(original, "redcap", "json").resolve("records.json"))));
  }

  private static List<String> cells(String json) {
    return FakeProject.parse(json).stream()
        .flatMap(
            row ->
                row.entrySet().stream()
                    .filter(
                        cell ->
                            !cell.getValue().isEmpty()
                                && !cell.getKey().startsWith("redcap_")
                                && !cell.getKey().equals(FakeProject.ID)
                                && !(cell.getKey().endsWith("_complete")
                                    && cell.getValue().equals("0")))
                    .map(
                        cell ->
                            row.get(FakeProject.ID)
                                + " "
                                + row.get(FakeProject.INSTANCE)
                                + " "
                                + cell))
        .toList();
  }
}
