package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.model.AuditEntry;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.JobBusyException;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.Test;

/** What state and audit promise, in either database. */
abstract class StateContract extends SyncFixture {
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

  private AuditTrail reopen() throws IOException {
    configure();
    return sync.audit();
  }

  /** The trail as AuditEvents. */
  String events() throws IOException {
    StringWriter events = new StringWriter();
    sync.audit().export(events);
    return events.toString();
  }

  @Test
  void stateOutlivesTheProcessAndHoldsNoValueOrSecret() throws Exception {
    one.small("1", "2").metadata.get(0).put("identifier", "y");
    one.rows.put(
        new FakeProject.Row("mrn-secret", "", "", 0),
        one.rows.remove(new FakeProject.Row("2", "", "", 0)));
    one.set("mrn-secret", COUNTRY, "ZWE");
    one.delete("2");
    one.set(lab("1", 1), VALUE, "123.456");
    configure(job("up", "ONE", "FHIR"), job("down", "FHIR", "ONE"));
    run("up");
    Observation edited = measurement("DM1-00001", 1);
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
    assertThat(events()).contains("deliver up DM1-00001", "tester");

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
        .contains("DM1-00001")
        .doesNotContain(
            one.token(), "mrn-secret", "123.456", "234.567", "654.321", "ZWE", "1999-05", "4548-4");
  }

  @Test
  void aJobNeverRunsTwiceAtOnce() throws IOException {
    one.small("1");
    configure(job("up", "ONE", "FHIR"));

    JobResult first =
        sync.run(
            sync.job("up"),
            RunOptions.by("tester"),
            (step, done, total) -> {
              try (Sync second = Sync.open(config(), environment)) {
                assertThatThrownBy(
                        () -> second.run(second.job("up"), RunOptions.by("other"), (s, d, t) -> {}))
                    .isInstanceOf(JobBusyException.class)
                    .hasMessage("The job up is already running.");
              }
              assertThat(sync.history(sync.job("up"), 5))
                  .singleElement()
                  .extracting(JobRun::outcome)
                  .isEqualTo(JobRun.Outcome.RUNNING);
              throw new BridgeException("Stopped.");
            });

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
    assertThat(sync.audit().verify())
        .isEqualTo(new AuditTrail.Verification(true, 20, last.get(0).hash(), ""));
    assertThat(sync.audit().contains(last.get(0).hash())).isTrue();
    assertThat(events().lines()).hasSize(20);
    assertThatThrownBy(() -> execute("UPDATE audit_entry SET user_name = 'x'"))
        .hasMessageContaining("append-only");
    assertThatThrownBy(() -> execute("DELETE FROM audit_entry"))
        .hasMessageContaining("append-only");

    execute(dropTrigger(), "DELETE FROM audit_entry WHERE seq = 20");
    assertThat(reopen().verify().problem()).contains("Entry 20 has been removed");
    execute("UPDATE audit_head SET seq = 19, hash = '" + last.get(1).hash() + "'");
    assertThat(reopen().verify().intact()).isTrue();
    assertThat(sync.audit().contains(last.get(0).hash())).isFalse();
    execute("UPDATE audit_entry SET user_name = 'x' WHERE seq = 7");
    assertThat(reopen().verify())
        .extracting(AuditTrail.Verification::intact, AuditTrail.Verification::problem)
        .containsExactly(false, "Entry 7 has been altered.");
  }

  @Test
  void aLaterReleasesDatabaseIsRefused() throws Exception {
    configure();
    sync.audit().verify();
    execute(
        "INSERT INTO \"bridge_schema_history\" VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 1, 'sa', CURRENT_TIMESTAMP, 1, TRUE)");
    assertThatThrownBy(() -> reopen().verify()).hasMessageContaining("later release");
  }
}
