package org.dm1bridge.sync.internal.state;

import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import org.dm1bridge.sync.internal.jobfile.JobFile;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcUtils;

/** PostgreSQL. A lock is an advisory one, on a connection of its own. */
final class PostgresBackend implements DatabaseBackend {
  private static final int CHECK_SECONDS = 10;

  private final DriverManagerDataSource source;
  private boolean migrated;
  private @Nullable Connection connection;

  PostgresBackend(JobFile.Postgres settings, Map<String, String> environment) {
    Properties properties = new Properties();
    properties.setProperty("tcpKeepAlive", "true");
    properties.setProperty("socketTimeout", "300");
    properties.setProperty("ApplicationName", "dm1-bridge");
    if (settings.user() != null) {
      properties.setProperty("user", settings.user());
    }
    if (settings.password() != null) {
      properties.setProperty("password", settings.password().read(environment));
    }
    source = new DriverManagerDataSource(settings.url(), properties);
  }

  @Override
  public Connection connection() throws SQLException {
    if (connection == null || !connection.isValid(CHECK_SECONDS)) {
      disconnect();
      connection = source.getConnection();
    }
    if (!migrated) {
      migrate(connection);
      migrated = true;
    }
    return connection;
  }

  /** Flyway looks for its table before it locks, so two first starts at once must take turns. */
  private void migrate(Connection own) throws SQLException {
    try (Statement statement = own.createStatement()) {
      long key = keyOf("migrations");
      statement.execute("SELECT pg_advisory_lock(" + key + ")");
      try {
        Migrations.apply(source, "postgresql");
      } finally {
        ask(own, "SELECT pg_advisory_unlock(?)", key);
      }
    }
  }

  private static long keyOf(String name) {
    return Hashing.sha256().hashString("dm1-bridge " + name, StandardCharsets.UTF_8).asLong();
  }

  @Override
  public void disconnect() {
    JdbcUtils.closeConnection(connection);
    connection = null;
  }

  @Override
  public StateDatabase.@Nullable Lock tryLock(String name) throws SQLException {
    Connection own = source.getConnection();
    long key = keyOf(name);
    boolean locked = false;
    try {
      locked = ask(own, "SELECT pg_try_advisory_lock(?)", key);
      return locked ? new Advisory(own, key) : null;
    } finally {
      if (!locked) {
        own.close();
      }
    }
  }

  private static boolean ask(Connection connection, String query, long key) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(query)) {
      statement.setLong(1, key);
      try (ResultSet answer = statement.executeQuery()) {
        return answer.next() && answer.getBoolean(1);
      }
    }
  }

  private record Advisory(Connection own, long key) implements StateDatabase.Lock {
    @Override
    public boolean isHeld() {
      try {
        return own.isValid(CHECK_SECONDS);
      } catch (SQLException e) {
        return false;
      }
    }

    @Override
    public void close() {
      try (own) {
        // The server notices a closed connection only a moment later.
        ask(own, "SELECT pg_advisory_unlock(?)", key);
      } catch (SQLException e) {
        // The lock went with the connection.
      }
    }
  }
}
