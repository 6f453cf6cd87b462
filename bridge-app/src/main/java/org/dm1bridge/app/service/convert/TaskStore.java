package org.dm1bridge.app.service.convert;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.text.Plural;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * The tasks and their files, which outlast a restart. Only its owner can find a task. Thread-safe.
 */
@Component
final class TaskStore {
  private static final String FILE = "task.json";

  private final Path root;
  private final FileRemover remover;
  private final Duration keep;
  private final Map<String, Task> tasks = new HashMap<>();

  TaskStore(ServiceFolder folder, FileRemover remover, ServiceSettings settings)
      throws IOException {
    this.remover = remover;
    root = folder.tasks();
    keep = settings.capacity().keep();
    try (Stream<Path> folders = Files.list(root)) {
      for (Path saved : folders.toList()) {
        if (remover.isUndeleted(saved)) {
          continue;
        }
        try {
          Task task = JsonMapper.shared().readValue(saved.resolve(FILE), Task.class);
          tasks.put(task.id(), task);
          discardSpills(task.id());
        } catch (JacksonException neverFinishedArriving) {
          remover.delete(saved);
        }
      }
    }
  }

  /** Makes the folder of a new task, and returns its id. */
  String reserve() throws IOException {
    String id = UUID.randomUUID().toString();
    Files.createDirectories(uploads(id));
    return id;
  }

  Path uploads(String id) {
    return root.resolve(id).resolve("upload");
  }

  /** The folder for the files of the project's version that a task runs on. */
  Path projectFiles(String id) {
    return root.resolve(id).resolve("project");
  }

  Path output(String id) {
    return root.resolve(id).resolve("output");
  }

  Path report(String id) {
    return output(id).resolve(OutputFolder.REPORT);
  }

  synchronized void add(Task task) {
    Path file = root.resolve(task.id()).resolve(FILE);
    try {
      Path draft = file.resolveSibling(FILE + ".new");
      Files.write(draft, JsonMapper.shared().writeValueAsBytes(task));
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // A full disk must not leave a task showing as under way.
      tasks.computeIfPresent(
          task.id(), (id, before) -> task.failed("The service could not write to its disk."));
      throw new UncheckedIOException(e);
    }
    tasks.put(task.id(), task);
  }

  /** Saves a task's new state, unless it has been deleted meanwhile. */
  synchronized void update(Task task) {
    if (has(task.id())) {
      add(task);
    }
  }

  /** Saves a change to an upload, unless it has been started or deleted meanwhile. */
  synchronized Task amend(Task upload) {
    Task stored = tasks.get(upload.id());
    if (stored == null || stored.state() != Task.State.UPLOADED) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "bad-request",
          "This upload has been converted or deleted meanwhile. Drop its files again.");
    }
    add(upload);
    return upload;
  }

  synchronized boolean has(String id) {
    return tasks.containsKey(id);
  }

  synchronized List<Task> all() {
    return List.copyOf(tasks.values());
  }

  /** A user's tasks, the newest first. */
  List<Task> of(Principal user) {
    return all().stream()
        .filter(task -> isFor(user, task))
        .sorted(Comparator.comparing(Task::changed).reversed())
        .toList();
  }

  /** Someone else's task is refused just as one that does not exist. */
  synchronized Task get(Principal user, String id) {
    Task task = tasks.get(id);
    if (task == null || !isFor(user, task)) {
      throw Refusal.notFound(
          "You have no such conversion. Each is deleted after "
              + Plural.counted(keep.toHours(), "hour")
              + ".");
    }
    return task;
  }

  /** A user's task that has its report. */
  Task finished(Principal user, String id) {
    Task task = get(user, id);
    if (task.state() != Task.State.DONE) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "not-ready",
          task.state() == Task.State.FAILED
              ? "It failed, so there is no result. " + task.message()
              : "It has not finished yet.");
    }
    return task;
  }

  private boolean isFor(Principal user, Task task) {
    return task.owner().equals(user.getName()) && !hasExpired(task, Instant.now());
  }

  private boolean hasExpired(Task task, Instant now) {
    return !task.underWay() && expiry(task).isBefore(now);
  }

  Instant expiry(Task task) {
    return task.changed().plus(keep);
  }

  /** Removes the tasks that have expired, and tries again what could not be deleted before. */
  void removeExpired(Instant now) {
    remover.retry();
    all().stream().filter(task -> hasExpired(task, now)).forEach(task -> remove(task.id()));
  }

  void remove(String id) {
    synchronized (this) {
      tasks.remove(id);
      // This goes first, so that a task which a crash leaves half deleted does not come back.
      remover.delete(root.resolve(id).resolve(FILE));
    }
    remover.delete(root.resolve(id));
  }

  /** Removes all that a run wrote. */
  void discardOutput(String id) {
    remover.delete(output(id));
    discardSpills(id);
  }

  /** Removes what is left of the hidden folders in which a run staged and spilled. */
  void discardSpills(String id) {
    for (Path folder : List.of(root.resolve(id), uploads(id))) {
      remover.deleteIn(folder, name -> name.startsWith("."));
    }
  }

  /** A message without the server's paths. */
  String withoutPaths(String id, String message) {
    return message
        .replace(projectFiles(id) + ", ", "")
        .replace(projectFiles(id) + File.separator, "")
        .replace(uploads(id) + File.separator, "")
        .replace(uploads(id).toString(), "The upload")
        .replace(root.resolve(id) + File.separator, "");
  }
}
