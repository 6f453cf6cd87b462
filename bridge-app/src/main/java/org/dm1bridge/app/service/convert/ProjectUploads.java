package org.dm1bridge.app.service.convert;

import java.io.IOException;
import java.nio.file.Path;
import java.security.Principal;
import org.jspecify.annotations.Nullable;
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

  ProjectUploads(TaskStore store, UploadReceiver uploads) {
    this.store = store;
    this.uploads = uploads;
  }

  /** Stores a request's files as a new task. */
  public Task take(Principal user, MultipartHttpServletRequest request) throws IOException {
    return uploads.take(user, UploadReceiver.of(request), true);
  }

  /** Makes an upload a project's. */
  public void assign(Task task, String projectId) {
    store.update(task.in(projectId));
  }

  /** A user's newest upload to a project, or null if there is none any more. */
  public @Nullable Task newest(Principal user, String projectId) {
    return store.of(user).stream()
        .filter(task -> projectId.equals(task.project()))
        .findFirst()
        .orElse(null);
  }

  /** The folder with an upload's files. */
  public Path folder(Task task) {
    return store.uploads(task.id());
  }
}
