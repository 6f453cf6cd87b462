package org.dm1bridge.app.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.zip.GZIPInputStream;
import org.dm1bridge.app.Cli;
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
    assertThat(cli("audit", "--out", folder.resolve("events")).out()).contains("intact: 2 entries");
    Cli valid = Cli.run("validate", folder.resolve("events/AuditEvent.ndjson"));
    assertThat(valid.status()).as(valid.toString()).isZero();
    assertThat(BaseR4.errorsInJson(Files.readAllLines(folder.resolve("events/AuditEvent.ndjson"))))
        .isEmpty();
  }

  @Override
  String dropTrigger() {
    return "DROP TRIGGER audit_append_only";
  }
}
