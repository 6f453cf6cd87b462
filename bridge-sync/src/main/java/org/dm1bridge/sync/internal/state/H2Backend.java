package org.dm1bridge.sync.internal.state;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.BridgeException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * H2 in a file. Only one process can have it open, and its server mode would listen on a port. So
 * processes take turns: one that wants it holds the "waiting" lock, and the owner lets go between
 * two transactions.
 */
final class H2Backend implements DatabaseBackend {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration POLL = Duration.ofMillis(20);

  /** Closing any channel to a file drops the process's lock on it, so a held one is not opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private boolean migrated;
  private @Nullable Connection connection;
  private StateDatabase.@Nullable Lock turn;

  H2Backend(Path home) throws IOException {
    folder = folderIn(home);
  }

  /** The real path of the state's folder, which is made private to its owner. */
  private static Path folderIn(Path home) throws IOException {
    Path folder = Files.createDirectories(home).resolve("state");
    if (folder.toAbsolutePath().toString().contains(";")) {
      throw new BridgeException("invalid-setting", "BRIDGE_HOME must not hold a semicolon.");
    }
    return (folder.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? Files.createDirectories(
                folder,
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
            : Files.createDirectories(folder))
        .toRealPath();
  }

  @Override
  public Connection connection() throws SQLException, IOException {
    if (connection == null) {
      StateDatabase.Lock waiting = await("database-waiting");
      try (waiting) {
        turn = await("database");
      }
      // Without WRITE_DELAY=0, a killed process would lose its last commits.
      DriverManagerDataSource source =
          new DriverManagerDataSource(
              "jdbc:h2:file:"
                  + folder.resolve("bridge")
                  + ";WRITE_DELAY=0;TRACE_LEVEL_FILE=0;DB_CLOSE_ON_EXIT=FALSE;MAX_COMPACT_TIME=100",
              "sa",
              "");
      connection = source.getConnection();
      if (!migrated) {
        Migrations.apply(source, "h2");
        migrated = true;
      }
    }
    return connection;
  }

  private StateDatabase.Lock await(String name) throws IOException {
    for (long tries = PATIENCE.dividedBy(POLL); tries > 0; tries--) {
      StateDatabase.Lock lock = tryLock(name);
      if (lock != null) {
        return lock;
      }
      Uninterruptibles.sleepUninterruptibly(POLL);
    }
    throw new BridgeException(
        "state-unavailable",
        "Another process does not let go of the state database in " + folder + ".");
  }

  @Override
  public void onIdle() throws SQLException, IOException {
    if (connection != null) {
      try (StateDatabase.Lock nobodyWaits = tryLock("database-waiting")) {
        if (nobodyWaits == null) {
          disconnect();
        }
      }
    }
  }

  @Override
  public void disconnect() throws SQLException {
    StateDatabase.Lock held = turn;
    Connection open = connection;
    turn = null;
    connection = null;
    try (held) {
      if (open != null) {
        open.close();
      }
    }
  }

  @Override
  public StateDatabase.@Nullable Lock tryLock(String name) throws IOException {
    Path file = folder.resolve(name + ".lock");
    if (!HELD.add(file)) {
      return null;
    }
    // Unlike a FileChannel of its own, this is not closed by an interrupt.
    RandomAccessFile open = null;
    boolean locked = false;
    try {
      RandomAccessFile opened = new RandomAccessFile(file.toFile(), "rw");
      open = opened;
      locked = opened.getChannel().tryLock() != null;
      return locked ? () -> release(opened, file) : null;
    } finally {
      if (!locked) {
        release(open, file);
      }
    }
  }

  private static void release(@Nullable RandomAccessFile open, Path file) {
    IOUtils.closeQuietly(open);
    HELD.remove(file);
  }
}
