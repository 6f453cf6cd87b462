package org.dm1bridge.app.service.convert;

import java.io.IOException;
import java.nio.file.Path;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.spi.Options;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.stereotype.Component;
import org.springframework.web.multipart.MultipartHttpServletRequest;

/**
 * The exports that users have uploaded to projects. Each stays its uploader's, and expires as any
 * upload does.
 */
@Component
public final class ProjectUploads {
  private final TaskStore store;
  private final UploadReceiver uploads;
  private final TaskQueue queue;
  private final ProjectStore projects;

  ProjectUploads(TaskStore store, UploadReceiver uploads, TaskQueue queue, ProjectStore projects) {
    this.store = store;
    this.uploads = uploads;
    this.queue = queue;
    this.projects = projects;
  }

  /** Stores a request's files as a new task, without looking at them. */
  public Task take(Principal user, MultipartHttpServletRequest request, Reading reading)
      throws IOException {
    return uploads.take(user, UploadReceiver.of(request), reading, false);
  }

  /** Stores one file as a new task. */
  public Task take(Principal user, String name, byte[] content) throws IOException {
    var part = new UploadReceiver.Part(name, new ByteArrayResource(content));
    return uploads.take(user, List.of(part), Reading.PLAIN, false);
  }

  /** One of the user's own tasks. */
  public Task get(Principal user, String id) {
    return store.get(user, id);
  }

  /** The task if it is still a plain upload, and else a new upload of the same files. */
  public Task unstarted(Principal user, Task task) throws IOException {
    return task.state() == Task.State.UPLOADED && task.project() == null
        ? task
        : uploads.copy(user, task, null);
  }

  /** Adds a request's files to an upload that has not been started. */
  public Task add(Principal user, Task task, MultipartHttpServletRequest request)
      throws IOException {
    return uploads.extend(user, task, UploadReceiver.of(request));
  }

  /** Sets the date order and the encoding of an upload that has not been started. */
  public Task readAs(Task task, Reading reading) {
    return store.amend(task.readAs(reading));
  }

  /** What an upload holds. A project's study file names the tables that are known. */
  public InputInventory inventory(Task task, Set<String> knownTables) {
    return uploads.inventory(task, knownTables);
  }

  /** Makes an upload a project's export. One that holds no data has served, and is removed. */
  public void assign(Task task, InputInventory inventory, Project project) {
    if (inventory.hasData()) {
      store.amend(exportOf(task, inventory).in(project.id()));
    } else {
      discard(task);
    }
  }

  /** The upload without the files whose place a project's files take. */
  public static Task exportOf(Task task, InputInventory inventory) {
    return task.holding(inventory.kinds())
        .readAs(task.howToRead().without(inventory.descriptions()));
  }

  /** Removes an upload that was never converted. */
  public void discard(Task task) {
    store.remove(task.id());
  }

  /** A user's uploads to a project and their conversions, the newest first. */
  public List<Task> of(Principal user, String projectId) {
    return store.of(user).stream().filter(task -> projectId.equals(task.project())).toList();
  }

  /** A user's newest upload to a project, or null if there is none any more. */
  public @Nullable Task newest(Principal user, String projectId) {
    return of(user, projectId).stream().findFirst().orElse(null);
  }

  /** The folder with an upload's files, of which {@link #options} may leave some out. */
  public Path folder(Task task) {
    return store.uploads(task.id());
  }

  /** The options that read a project's folder and then this export, as its user asked. */
  public Options options(Path projectFolder, Task export) {
    return uploads.withProject(projectFolder, export);
  }

  /**
   * Converts a project's export with the newest version, and remembers the choices for the next.
   *
   * @param form the fields of the page's form
   */
  public Task convert(Principal user, Project project, Task export, Map<String, String[]> form)
      throws IOException {
    TaskOptions choices = TaskOptions.readPage(form);
    Task upload =
        export.state() == Task.State.UPLOADED ? export : uploads.copy(user, export, project.id());
    Task task = queue.start(user, upload.id(), choices, null);
    projects.remember(user, project.id(), choices.fields());
    return task;
  }

  /** Converts a new export with the project's last choices. */
  public Task convertAsBefore(Principal user, Project project, Task export) throws IOException {
    Map<String, String[]> form = new HashMap<>();
    project.lastChoices().forEach((name, value) -> form.put(name, new String[] {value}));
    export.howToRead().fields().forEach((name, value) -> form.put(name, new String[] {value}));
    return convert(user, project, export, form);
  }
}
