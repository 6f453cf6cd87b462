package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** Runs on a private cluster of Debian's PostgreSQL, on loopback. */
class PostgresStateTest extends StateContract {
  private static final String PASSWORD = UUID.randomUUID().toString();
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
  private static Path programs;
  private static Path cluster;
  private static String url;

  @BeforeAll
  static void start() throws Exception {
    File[] versions =
        new File("/usr/lib/postgresql")
            .listFiles(version -> new File(version, "bin/initdb").exists());
    Needs.present(versions != null && versions.length > 0, "PostgreSQL");
    programs = versions[0].toPath().resolve("bin");
    cluster = Files.createTempDirectory("bridge-postgres");
    Files.writeString(cluster.resolve("password"), PASSWORD);
    if (ROOT) {
      for (Path path : List.of(cluster.resolve("password"), cluster)) {
        Files.setOwner(
            path,
            cluster
                .getFileSystem()
                .getUserPrincipalLookupService()
                .lookupPrincipalByName("postgres"));
      }
    }
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    url = "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    execute(
        "initdb",
        "-D",
        "data",
        "-U",
        "bridge",
        "--pwfile",
        "password",
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    execute(
        "pg_ctl",
        "-D",
        "data",
        "-l",
        "server.log",
        "-w",
        "-o",
        "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off",
        "start");
  }

  @AfterAll
  static void stop() throws Exception {
    if (cluster != null) {
      try {
        execute("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
      } finally {
        FileUtils.deleteQuietly(cluster.toFile());
      }
    }
  }

  private static void execute(String program, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            ROOT
                ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
                : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Path log = cluster.resolve(program + ".out");
    int status =
        new ProcessBuilder(command)
            .directory(cluster.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    assertThat(status).as(Files.readString(log)).isZero();
  }

  @BeforeEach
  void empty() throws SQLException {
    environment.put("DATABASE_PASSWORD", PASSWORD);
    try (Connection connection = intrude();
        Statement statement = connection.createStatement()) {
      statement.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public");
    }
  }

  @Override
  String database() {
    return "database: {url: '" + url + "', user: bridge, passwordEnv: DATABASE_PASSWORD}\n";
  }

  @Override
  Connection intrude() throws SQLException {
    return DriverManager.getConnection(url, "bridge", PASSWORD);
  }

  @Override
  String dropTrigger() {
    return "DROP TRIGGER audit_append_only ON audit_entry";
  }
}
