package org.dm1bridge.app.service.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.springframework.stereotype.Component;

/**
 * The projects, which only their owners and members can find. Every change is audited. Thread-safe.
 */
@Component
public final class ProjectStore {
  private final Path root;
  private final AuditLog audit;
  private final Map<String, Project> projects = new ConcurrentHashMap<>();

  /** A change to a project's files. */
  public interface Edit {
    /**
     * Makes the change in the newest files. It must not overwrite what somebody else has changed
     * since the version that its user saw, but throw.
     */
    ProjectFiles applyTo(ProjectFiles newest) throws IOException;
  }

  ProjectStore(ServiceFolder folder, AuditLog audit) throws IOException {
    this.audit = audit;
    root = folder.projects();
    try (Stream<Path> folders = Files.list(root)) {
      folders
          .map(ProjectFolder::new)
          .filter(ProjectFolder::exists)
          .map(ProjectFolder::read)
          .forEach(project -> projects.put(project.id(), project));
    }
  }

  public Project create(Principal owner, String name, ProjectFiles files) throws IOException {
    String id = UUID.randomUUID().toString();
    ProjectVersion first =
        new ProjectVersion(
            1, owner.getName(), Instant.now(), "Made the project", folder(id).store(files));
    return save(new Project(id, name, owner.getName(), List.of(), first));
  }

  /** A user's own and shared projects, the last changed first. */
  public List<Project> of(Principal user) {
    return projects.values().stream()
        .filter(project -> project.isOpenTo(user))
        .sorted(Comparator.comparing((Project project) -> project.current().at()).reversed())
        .toList();
  }

  /** Someone else's project is refused just as one that does not exist. */
  public Project get(Principal user, String id) {
    Project project = projects.get(id);
    if (project == null || !project.isOpenTo(user)) {
      throw Refusal.notFound("You have no such project.");
    }
    return project;
  }

  public ProjectFiles files(Project project) throws IOException {
    return folder(project.id()).files(project.current());
  }

  /** The files of an earlier version, such as the one that a form was filled in from. */
  public ProjectFiles files(Project project, int version) throws IOException {
    if (version < 1 || version > project.current().number()) {
      throw Refusal.notFound("The project has no such version.");
    }
    ProjectFolder folder = folder(project.id());
    return folder.files(folder.version(version));
  }

  /**
   * Saves a new version, unless the edit changes nothing. Edits run one at a time, so keep them
   * short.
   *
   * @param change what it does, for the history and the audit trail. It quotes no patient's data.
   */
  public synchronized Project change(Principal user, String id, String change, Edit edit)
      throws IOException {
    Project project = get(user, id);
    ProjectFiles before = files(project);
    ProjectFiles after = edit.applyTo(before);
    if (after.equals(before)) {
      return project;
    }
    ProjectVersion next =
        new ProjectVersion(
            project.current().number() + 1,
            user.getName(),
            Instant.now(),
            change,
            folder(id).store(after));
    return save(new Project(id, project.name(), project.owner(), project.members(), next));
  }

  private Project save(Project project) throws IOException {
    ProjectVersion version = project.current();
    // Audited first: there is no version that the trail does not know.
    audit.done(
        version.by(),
        "change",
        "project " + project.id(),
        null,
        "version " + version.number() + ": " + version.change());
    folder(project.id()).write(project);
    projects.put(project.id(), project);
    return project;
  }

  private ProjectFolder folder(String id) {
    return new ProjectFolder(root.resolve(id));
  }
}
