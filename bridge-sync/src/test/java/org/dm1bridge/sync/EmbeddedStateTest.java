package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.zip.GZIPInputStream;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.sync.model.AuditEntry;
import org.dm1bridge.testing.BaseR4;
import org.junit.jupiter.api.Test;

class EmbeddedStateTest extends StateContract {
  @Override
  Connection intrude() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:h2:file:" + folder.resolve("home/state/bridge") + ";IFEXISTS=TRUE", "sa", "");
  }

  /** The file was written by the first release, and must never be replaced. */
  @Test
  void theFirstReleasesDatabaseOpensAndGivesValidAuditEvents() throws IOException {
    try (InputStream stored =
        new GZIPInputStream(getClass().getResourceAsStream("first-release.mv.db.gz"))) {
      Files.copy(
          stored, Files.createDirectories(folder.resolve("home/state")).resolve("bridge.mv.db"));
    }
    configure();
    sync.audit().append("", "login", "", "", AuditEntry.FAILURE, "");
    assertThat(sync.audit().verify())
        .extracting(AuditTrail.Verification::intact, AuditTrail.Verification::entries)
        .containsExactly(true, 2L);
    Path events = Files.writeString(folder.resolve("AuditEvent.ndjson"), events());
    assertThat(Bridge.validate(Conversion.of(events).environment(environment)).hasErrors())
        .isFalse();
    assertThat(BaseR4.errorsInJson(Files.readAllLines(events))).isEmpty();
  }

  @Override
  String dropTrigger() {
    return "DROP TRIGGER audit_append_only";
  }
}
