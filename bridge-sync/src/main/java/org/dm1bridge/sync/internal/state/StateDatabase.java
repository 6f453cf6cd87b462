package org.dm1bridge.sync.internal.state;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.PseudonymKey;
import org.dm1bridge.sync.internal.jobfile.JobFile;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * The state database. Thread-safe: transactions run one after another on a thread of its own, which
 * no caller's interrupt can reach. It is opened on first use.
 */
public final class StateDatabase implements AutoCloseable {
  private static final long IDLE_MILLIS = 200;

  /** A lock across processes. */
  public interface Lock extends AutoCloseable {
    /** False once it is lost, as when the database server restarts. */
    default boolean isHeld() {
      return true;
    }

    @Override
    void close();
  }

  private final DatabaseBackend backend;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("bridge-state").setDaemon(true).build());
  private final Future<?> idleTask;

  /** The database that the settings name, or else the embedded one under BRIDGE_HOME. */
  public StateDatabase(JobFile.@Nullable Postgres settings, Map<String, String> environment) {
    try {
      backend =
          settings == null
              ? new H2Backend(PseudonymKey.home(environment))
              : new PostgresBackend(settings, environment);
    } catch (IOException e) {
      throw new BridgeException(
          "file-system",
          "State cannot be kept in "
              + PseudonymKey.home(environment)
              + ". Set BRIDGE_HOME to a folder that you may write to.",
          e);
    }
    idleTask =
        thread.scheduleWithFixedDelay(
            this::onIdle, IDLE_MILLIS, IDLE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Does work in one transaction, and returns its result. */
  public <T> T query(Function<JdbcTemplate, T> work) {
    return onThread(
        () -> {
          try {
            Connection connection = backend.connection();
            connection.setAutoCommit(false);
            T result =
                work.apply(new JdbcTemplate(new SingleConnectionDataSource(connection, true)));
            connection.commit();
            return result;
          } catch (SQLException | IOException | RuntimeException e) {
            // Closing rolls back, and the next transaction starts afresh.
            backend.disconnect();
            throw e;
          } finally {
            onIdle();
          }
        });
  }

  /** Runs one query, and maps each of its rows. */
  <T> List<T> select(String query, RowMapper<T> row, Object... values) {
    return query(sql -> sql.query(query, row, values));
  }

  /** Does work in one transaction. */
  public void update(Consumer<JdbcTemplate> work) {
    query(
        sql -> {
          work.accept(sql);
          return true;
        });
  }

  private <T> T onThread(Callable<T> work) {
    try {
      return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(thread.submit(work)));
    } catch (RejectedExecutionException e) {
      throw new BridgeException("state-unavailable", "The state database has been closed.", e);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (!(cause instanceof DataAccessException)) {
        Throwables.throwIfUnchecked(cause);
      }
      throw failure(cause);
    }
  }

  private void onIdle() {
    try {
      backend.onIdle();
    } catch (SQLException | IOException e) {
      // The next transaction meets the same fault, and reports it.
    }
  }

  /** Takes the lock of this name, or gives null if any thread or process holds it. */
  public @Nullable Lock tryLock(String name) {
    try {
      return backend.tryLock(name);
    } catch (SQLException | IOException e) {
      throw failure(e);
    }
  }

  static BridgeException failure(Throwable e) {
    String reason = String.valueOf(Throwables.getRootCause(e).getMessage());
    return new BridgeException(
        "state-unavailable",
        "The state database cannot be used: " + reason.lines().findFirst().orElse(""),
        e);
  }

  @Override
  public synchronized void close() {
    if (idleTask.cancel(false)) {
      try {
        onThread(
            () -> {
              backend.disconnect();
              return true;
            });
      } finally {
        thread.shutdown();
      }
    }
  }
}
