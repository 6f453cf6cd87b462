package org.dm1bridge.app.service.convert;

import java.io.IOException;
import java.security.Principal;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.settings.Capacity;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.text.Plural;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Runs tasks a few at a time, audits each, and removes those that have expired. */
@Component
public final class TaskQueue implements AutoCloseable {
  private static final String STOPPED =
      "The service was stopped before this finished. Convert the files again.";
  private static final int STOP_SECONDS = 20;

  /** What a running task is doing. The total is 0 while it is unknown. */
  public record Step(String step, long done, long total) {}

  private final TaskStore store;
  private final UploadReceiver uploads;
  private final ProjectStore projects;
  private final AuditLog audit;
  private final OperatorLog log;
  private final ThreadPoolExecutor workers;
  private final ScheduledExecutorService sweeper = Executors.newSingleThreadScheduledExecutor();
  private final Map<String, Step> steps = new ConcurrentHashMap<>();

  TaskQueue(
      TaskStore store,
      UploadReceiver uploads,
      ProjectStore projects,
      AuditLog audit,
      OperatorLog log,
      ServiceSettings settings) {
    this.store = store;
    this.uploads = uploads;
    this.projects = projects;
    this.audit = audit;
    this.log = log;
    Capacity capacity = settings.capacity();
    BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>(capacity.queue());
    workers =
        new ThreadPoolExecutor(
            capacity.workers(), capacity.workers(), 0, TimeUnit.SECONDS, waiting);
    store.all().stream().filter(Task::underWay).forEach(task -> fail(task, STOPPED));
    var unused = sweeper.scheduleWithFixedDelay(this::sweep, 0, 1, TimeUnit.MINUTES);
  }

  /** A failure that got out of here would end all later sweeps. */
  private void sweep() {
    try {
      store.removeExpired(Instant.now());
    } catch (RuntimeException e) {
      log.note("Expired conversions could not be removed. " + log.explain(e));
    }
  }

  public boolean isFull() {
    return workers.getQueue().remainingCapacity() == 0;
  }

  /**
   * Queues an upload that has not been started yet. A project's export gets a copy of the project's
   * files, so that no later change reaches it.
   *
   * @param version the version of its project, or null for the newest
   */
  synchronized Task start(Principal user, String id, TaskOptions choices, @Nullable Integer version)
      throws IOException {
    Task uploaded = store.get(user, id);
    if (uploaded.state() != Task.State.UPLOADED) {
      return uploaded;
    }
    if (isFull() || workers.isShutdown()) {
      throw Refusal.busy();
    }
    Integer used = null;
    if (uploaded.project() != null) {
      if (choices.namesFieldMap()) {
        throw ownFieldMap();
      }
      Project project = projects.get(user, uploaded.project());
      used = version == null ? project.current().number() : version;
      projects.files(project, used).writeTo(store.projectFiles(id));
    }
    Task task = uploaded.queued(choices, used);
    store.update(task);
    workers.execute(() -> run(task));
    return task;
  }

  static BridgeException ownFieldMap() {
    return new BridgeException(
        "bad-request", "A project has its own field map, so leave the field \"fields\" out.");
  }

  @Nullable Step step(Task task) {
    return steps.get(task.id());
  }

  /** Deletes a task with its files. One that is running stops at its next subject. */
  void delete(Task task) {
    audit.done(task.owner(), "delete", "conversion " + task.id(), null, "");
    store.remove(task.id());
  }

  private void run(Task task) {
    String id = task.id();
    try {
      stopIfCancelled(id);
      store.update(task.running());
      Options conversion = Objects.requireNonNull(task.choices()).applyTo(uploads.conversion(task));
      conversion
          .out(store.output(id))
          .progress(
              (step, done, total) -> {
                stopIfCancelled(id);
                steps.put(id, new Step(step, done, total));
              });
      Totals report =
          task.target() == null ? Pipeline.validate(conversion) : Pipeline.convert(conversion);
      store.discardSpills(id);
      // Audited first: a result that the trail does not know is never served.
      audit.done(
          task.owner(),
          action(task),
          "conversion " + id,
          task.purpose(),
          summary(task, report) + versionOf(task));
      store.update(task.done(report));
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      fail(
          task,
          workers.isShutdown()
              ? STOPPED
              : store.has(id) ? store.withoutPaths(id, log.explain(e)) : "It was deleted.");
    } finally {
      steps.remove(id);
      if (!store.has(id)) {
        store.remove(id);
      }
    }
  }

  private void stopIfCancelled(String id) {
    if (workers.isShutdown() || !store.has(id)) {
      throw new BridgeException("service-stopped", STOPPED);
    }
  }

  private void fail(Task task, String why) {
    store.discardOutput(task.id());
    store.update(task.failed(why));
    // The reason may quote the upload, and the trail is kept for ever.
    String detail = why.equals(STOPPED) ? "the service was stopped" : "nothing was written";
    audit.failed(
        task.owner(),
        action(task),
        "conversion " + task.id(),
        task.purpose(),
        detail + versionOf(task));
  }

  private static String versionOf(Task task) {
    return task.project() == null
        ? ""
        : ", with version " + task.version() + " of project " + task.project();
  }

  private static String action(Task task) {
    return task.target() == null ? "validate" : "convert";
  }

  private static String summary(Task task, Totals report) {
    return (task.target() == null
            ? ""
            : "to " + task.target() + ", " + report.subjects().written() + " of ")
        + Plural.counted(report.subjects().read(), "subject")
        + ", "
        + Plural.counted(report.count(Severity.ERROR), "error");
  }

  @Override
  public void close() {
    sweeper.shutdownNow();
    synchronized (this) {
      workers.shutdown();
    }
    awaitEnd(workers);
  }

  /** Gives workers that have been told to stop the time to do so. */
  public static void awaitEnd(ExecutorService workers) {
    try {
      var unused = workers.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
