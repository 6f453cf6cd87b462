package org.dm1bridge.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.model.RunOptions;
import org.dm1bridge.testing.FhirTestServer;
import org.dm1bridge.testing.Needs;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags, output and exit statuses of {@code bridge sync} and {@code bridge audit}. */
class SyncCommandTest {
  private static final String HBA1C = ",4548-4,,,5.3,";

  @TempDir Path folder;
  private Map<String, String> environment;
  private Path records;
  private Path config;

  @BeforeEach
  void copySample() throws IOException {
    environment = Map.of("BRIDGE_HOME", folder.resolve("home").toString());
    records = Files.createDirectory(folder.resolve("in")).resolve("records.csv");
    Files.copy(
        Needs.project("samples/registry/dictionary.csv"), folder.resolve("in/dictionary.csv"));
    Files.copy(Needs.project("samples/registry/study.yaml"), folder.resolve("in/study.yaml"));
    keepRecords("1", "2", "3");
    configure("{folder: out}");
  }

  private void keepRecords(String... ids) throws IOException {
    List<String> lines = Files.readAllLines(Needs.project("samples/registry/records.csv"));
    Files.write(
        records,
        Stream.concat(
                Stream.of(lines.get(0)),
                lines.stream().filter(line -> List.of(ids).contains(line.split(",", 2)[0])))
            .toList());
  }

  private void changeHba1c(String value) throws IOException {
    assertThat(records).content().contains(HBA1C);
    Files.writeString(
        records, Files.readString(records).replaceFirst(HBA1C, ",4548-4,,," + value + ","));
  }

  private void configure(String target) throws IOException {
    config =
        Files.writeString(
            folder.resolve("jobs.yaml"),
            "jobs:\n  - {name: copy, from: {folder: in}, to: " + target + "}\n");
  }

  private Cli cli(Object... arguments) {
    return Cli.runWith(
        environment, Stream.concat(Stream.of(arguments), Stream.of("--config", config)).toArray());
  }

  private String succeed(Object... arguments) {
    Cli run = cli(arguments);
    assertThat(run.status()).as(run.toString()).isZero();
    return run.out();
  }

  @Test
  void aDryRunListsTheChangesAndWritesNothing() {
    assertThat(succeed("sync", "--dry-run")).contains("3 delivered", "create DM1-00001 snapshot");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void anSdtmSnapshotEqualsAConversion() throws IOException {
    configure("{folder: out, as: sdtm, format: csv}");
    assertThat(succeed("sync")).contains("3 read, 3 delivered, 0 withheld");

    Cli.convert(folder.resolve("in"), "sdtm", folder.resolve("fresh"), "--format", "csv");
    assertThat(folder.resolve("out/lb.csv"))
        .hasSameTextualContentAs(folder.resolve("fresh/lb.csv"));
    assertThat(succeed("sync")).contains("0 written");
  }

  @Test
  void aRetractionAndAMoveWaitForTheirFlags() throws IOException {
    succeed("sync");
    keepRecords("1");
    Cli stopped = cli("sync");
    assertThat(stopped.status()).isEqualTo(2);
    assertThat(stopped.err())
        .contains("would retract 2 of 3 subjects", "Code: confirmation-needed");
    assertThat(succeed("sync", "copy", "--confirm")).contains("2 retracted");

    configure("{folder: elsewhere}");
    assertThat(cli("sync").err()).contains("--moved", "Code: job-moved");
    succeed("sync", "copy", "--moved");
    assertThat(folder.resolve("elsewhere/Patient.ndjson")).isNotEmptyFile();
  }

  @Test
  void aJobPrintsValuesOnlyOnRequest() throws IOException {
    changeHba1c("Zebra");
    assertThat(cli("sync", "--dry-run").out())
        .contains("DM1-00001 ncit_c25712")
        .doesNotContain("Zebra");
    Cli run = cli("sync");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out() + run.err()).contains("DM1-00001 ncit_c25712").doesNotContain("Zebra");
    assertThat(cli("sync", "--verbose").out()).contains("Zebra");
  }

  @Test
  void aConflictIsListedUntilASideIsChosen() throws Exception {
    try (FhirTestServer fhir = FhirTestServer.start(40)) {
      configure("{fhir: '" + fhir.url() + "'}");
      keepRecords("1");
      succeed("sync");
      Observation edited =
          fhir.all(Observation.class).stream()
              .filter(
                  one ->
                      one.getCode().hasCoding("http://loinc.org", "4548-4")
                          && one.getValueQuantity().getValue().toString().equals("5.3"))
              .findFirst()
              .orElseThrow();
      edited.getValueQuantity().setValue(7);
      fhir.put(edited);
      assertThat(succeed("sync")).contains("0 written");
      changeHba1c("6.1");

      Cli conflict = cli("sync");
      assertThat(conflict.status()).isEqualTo(1);
      assertThat(conflict.out()).contains("conflict DM1-00001 Observation/");
      assertThat(cli("sync", "--resolve", "source", "--subject", "DM1-00002").status())
          .isEqualTo(1);
      assertThat(succeed("sync", "--resolve", "target", "--subject", "DM1-00001"))
          .contains("0 written");
      edited.getValueQuantity().setValue(8);
      fhir.put(edited);
      assertThat(succeed("sync", "--full", "--resolve", "source")).contains("1 written");
    }
  }

  @Test
  void aRunningJobIsNotStartedAgain() {
    List<Cli> second = new ArrayList<>();
    try (Sync sync = Sync.open(config, environment)) {
      sync.run(
          sync.job("copy"),
          RunOptions.by("tester"),
          (step, done, total) -> {
            second.add(cli("sync"));
            throw new BridgeException("Stopped.");
          });
    }
    assertThat(second)
        .singleElement()
        .extracting(Cli::status, cli -> cli.err().lines().toList())
        .containsExactly(2, List.of("The job copy is already running.", "Code: job-running"));
  }

  @Test
  void theAuditCommandExportsTheTrailAndShowsAnAlteration() throws Exception {
    assertThat(succeed("audit")).contains("is empty");
    succeed("sync", "--dry-run");
    String intact = succeed("audit").strip();
    assertThat(intact).contains("intact: 2 entries");
    succeed(
        "audit",
        "--out",
        folder.resolve("events"),
        "--expect",
        intact.substring(intact.length() - 64));
    assertThat(Files.readAllLines(folder.resolve("events/AuditEvent.ndjson"))).hasSize(2);
    assertThat(cli("audit", "--expect", "abc").err()).contains("64 hexadecimal digits");
    assertThat(cli("audit", "--expect", "a".repeat(64)).out()).contains("cut short");

    try (Connection state =
            DriverManager.getConnection(
                "jdbc:h2:file:" + folder.resolve("home/state/bridge") + ";IFEXISTS=TRUE",
                "sa",
                "");
        Statement sql = state.createStatement()) {
      sql.execute(
          "DROP TRIGGER audit_append_only; UPDATE audit_entry SET user_name = 'x' WHERE seq = 2");
    }
    Cli altered = cli("audit");
    assertThat(altered.status()).isEqualTo(1);
    assertThat(altered.out()).contains("NOT intact. Entry 2 has been altered");
  }
}
