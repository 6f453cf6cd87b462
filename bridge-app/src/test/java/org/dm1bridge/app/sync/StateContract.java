package org.dm1bridge.app.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.model.AuditEntry;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.Test;

/** What state and audit promise, in either database. */
abstract class StateContract extends Rig {
  /** A connection past the product, which is closed. */
  abstract Connection intrude() throws SQLException;

  abstract String dropTrigger();

  private void execute(String... statements) throws SQLException {
    sync.close();
    try (Connection connection = intrude();
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  @Test
  void stateOutlivesTheProcessAndHoldsNoValueOrSecret() throws Exception {
    one.rareLink(few("1", "2")).metadata.get(0).put("identifier", "y");
    one.rows.put(
        new FakeProject.Row("mrn-secret", "", "", 0),
        one.rows.remove(new FakeProject.Row("2", "", "", 0)));
    one.set("mrn-secret", COUNTRY, "ZWE");
    one.delete("2");
    one.set(lab("1", 1), VALUE, "123.456");
    configure(job("up", "ONE", "FHIR"), job("down", "FHIR", "ONE"));
    run("up");
    Observation edited = measurement("EvCo1", 1);
    edited.getValueQuantity().setValue(new BigDecimal("654.321"));
    fhir.put(edited);
    one.set(lab("1", 1), VALUE, "234.567");
    attempt("up");
    Instant since = sync.conflicts(sync.job("up")).get(0).since();

    configure(job("up", "ONE", "FHIR"), job("down", "FHIR", "ONE"));
    assertThat(attempt("up").run().counts().written()).isZero();
    assertThat(attempt("down").run().counts().written()).isZero();
    assertThat(sync.conflicts(sync.job("up")))
        .singleElement()
        .extracting(Conflict::since)
        .isEqualTo(since);
    assertThat(sync.history(sync.job("up"), 9))
        .extracting(JobRun::outcome)
        .containsExactly(JobRun.Outcome.ATTENTION, JobRun.Outcome.ATTENTION, JobRun.Outcome.DONE);
    StringWriter events = new StringWriter();
    sync.audit().export(events);
    assertThat(events.toString()).contains("deliver up EvCo1", "tester");

    sync.close();
    StringBuilder stored = new StringBuilder();
    try (Connection connection = intrude();
        Statement statement = connection.createStatement()) {
      for (String table :
          List.of("sync_job", "sync_subject", "sync_conflict", "sync_run", "audit_entry")) {
        try (ResultSet rows = statement.executeQuery("SELECT * FROM " + table)) {
          while (rows.next()) {
            for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
              stored.append(rows.getString(i)).append('\n');
            }
          }
        }
      }
    }
    assertThat(stored)
        .contains("EvCo1")
        .doesNotContain(
            one.token(),
            "mrn-secret",
            "123.456",
            "234.567",
            "654.321",
            "ZWE",
            "2015-01",
            "LP14672");
  }

  @Test
  void aJobNeverRunsTwiceAtOnce() throws IOException {
    one.rareLink(few("1"));
    configure(job("up", "ONE", "FHIR"));
    List<Cli> second = new ArrayList<>();
    JobResult first =
        sync.run(
            sync.job("up"),
            RunOptions.by("tester"),
            (step, done, total) -> {
              second.add(cli("sync"));
              assertThat(sync.history(sync.job("up"), 5))
                  .singleElement()
                  .extracting(JobRun::outcome)
                  .isEqualTo(JobRun.Outcome.RUNNING);
              throw new BridgeException("Stopped.");
            });
    assertThat(second)
        .singleElement()
        .extracting(Cli::status, cli -> cli.err().strip())
        .containsExactly(2, "The job up is already running.");
    assertThat(first.run().message()).isEqualTo("Stopped.");
    assertThat(run("up").delivered()).isEqualTo(1);
  }

  @Test
  void severalMayBeTheFirstToOpenTheDatabase() throws Exception {
    configure();
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      Callable<List<AuditEntry>> open =
          () -> {
            try (Sync other = Sync.open(config(), environment)) {
              return other.audit().newest(Long.MAX_VALUE, 1);
            }
          };
      for (Future<List<AuditEntry>> trail : threads.invokeAll(Collections.nCopies(6, open))) {
        assertThat(trail.get()).isEmpty();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void theTrailIsAppendOnlyAndShowsEveryAlteration() throws Exception {
    configure();
    try (Sync other = Sync.open(config(), environment)) {
      Stream.of(sync, other, sync, other)
          .parallel()
          .forEach(
              writer -> {
                for (int i = 0; i < 5; i++) {
                  writer
                      .audit()
                      .append(
                          "o'user",
                          "convert",
                          "x\0\uD800 \uD83D\uDE00",
                          "",
                          AuditEntry.SUCCESS,
                          "");
                }
              });
    }
    List<AuditEntry> last = sync.audit().newest(Long.MAX_VALUE, 2);
    Cli intact = cli("audit", "--out", folder.resolve("events"), "--expect", last.get(0).hash());
    assertThat(intact.out()).contains("intact: 20 entries");
    assertThat(Files.readAllLines(folder.resolve("events/AuditEvent.ndjson"))).hasSize(20);
    assertThatThrownBy(() -> execute("UPDATE audit_entry SET user_name = 'x'"))
        .hasMessageContaining("append-only");
    assertThatThrownBy(() -> execute("DELETE FROM audit_entry"))
        .hasMessageContaining("append-only");

    execute(dropTrigger(), "DELETE FROM audit_entry WHERE seq = 20");
    assertThat(cli("audit").out()).contains("Entry 20 has been removed");
    execute("UPDATE audit_head SET seq = 19, hash = '" + last.get(1).hash() + "'");
    assertThat(cli("audit", "--expect", last.get(0).hash()).out()).contains("cut short");
    execute("UPDATE audit_entry SET user_name = 'x' WHERE seq = 7");
    Cli altered = cli("audit");
    assertThat(altered.status()).isEqualTo(1);
    assertThat(altered.out()).contains("Entry 7 has been altered");
  }

  @Test
  void aLaterReleasesDatabaseIsRefused() throws Exception {
    configure();
    sync.audit().verify();
    execute(
        "INSERT INTO \"bridge_schema_history\" VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 1, 'sa', CURRENT_TIMESTAMP, 1, TRUE)");
    assertThat(cli("audit").err()).contains("later release");
  }
}
