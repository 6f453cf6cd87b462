package org.dm1bridge.app.service.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputLimits;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/**
 * The projects, which only their owners and members can find. Every change is audited. Thread-safe.
 */
@Component
public final class ProjectStore {
  private static final int LONGEST_NAME = 100;
  private static final int MOST_DECIDED_FILES = 200;

  private final Path root;
  private final FileRemover remover;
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

  ProjectStore(ServiceFolder folder, AuditLog audit, FileRemover remover, OperatorLog log)
      throws IOException {
    this.audit = audit;
    this.remover = remover;
    root = folder.projects();
    try (Stream<Path> folders = Files.list(root)) {
      for (ProjectFolder saved :
          folders.map(ProjectFolder::new).filter(ProjectFolder::exists).toList()) {
        try {
          Project project = saved.read();
          projects.put(project.id(), project);
        } catch (Refusal unreadable) {
          log.note(unreadable.getMessage() + " It is not shown, and is left as it is.");
        }
      }
    }
  }

  public Project create(Principal owner, String name, ProjectFiles files) throws IOException {
    String id = UUID.randomUUID().toString();
    String checked = checkName(name);
    ProjectVersion first =
        new ProjectVersion(1, owner.getName(), Instant.now(), "Made the project", store(id, files));
    return saveVersion(
        new Project(id, checked, owner.getName(), List.of(), first, 0, Map.of(), List.of()));
  }

  /** The name on one line, or a refusal. */
  public static String checkName(String name) {
    String plain = StringUtils.normalizeSpace(name);
    if (plain.isEmpty() || plain.length() > LONGEST_NAME) {
      throw new BridgeException(
          "bad-request", "Give the project a name of up to " + LONGEST_NAME + " characters.");
    }
    return plain;
  }

  /** A user's own and shared projects, the last changed first. */
  public List<Project> of(Principal user) {
    return projects.values().stream()
        .filter(project -> project.isOpenTo(user))
        .sorted(Comparator.comparing((Project project) -> project.current().at()).reversed())
        .toList();
  }

  /** The project, or null if there is none of this id that the user may see. */
  public @Nullable Project find(Principal user, @Nullable String id) {
    Project project = id == null ? null : projects.get(id);
    return project != null && project.isOpenTo(user) ? project : null;
  }

  /** Someone else's project is refused just as one that does not exist. */
  public Project get(Principal user, String id) {
    Project project = find(user, id);
    if (project == null) {
      throw Refusal.notFound("You have no such project.");
    }
    return project;
  }

  /** A project that the user owns. A member is refused. */
  public Project owned(Principal user, String id) {
    Project project = get(user, id);
    if (!project.isOwnedBy(user)) {
      audit.refused(user.getName(), "change", "project " + id, null, "only its owner may");
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "forbidden",
          "Only the project's owner, " + project.owner() + ", can share, rename or delete it.");
    }
    return project;
  }

  public ProjectVersion version(Project project, int number) {
    if (number < 1 || number > project.current().number()) {
      throw Refusal.notFound("The project has no such version.");
    }
    return number == project.current().number()
        ? project.current()
        : folder(project.id()).version(number);
  }

  /** Up to so many versions, from this one back. */
  public List<ProjectVersion> history(Project project, int from, int most) {
    return IntStream.iterate(
            Math.min(from, project.current().number()), number -> number > 0, number -> number - 1)
        .limit(most)
        .mapToObj(number -> version(project, number))
        .toList();
  }

  public ProjectFiles files(Project project) throws IOException {
    return folder(project.id()).files(project.current());
  }

  /** The files of an earlier version, such as the one that a form was filled in from. */
  public ProjectFiles files(Project project, int version) throws IOException {
    return folder(project.id()).files(version(project, version));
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
    return after.equals(before) ? project : addVersion(user, project, change, after);
  }

  /** Saves these files as a new version, provided that the project is still as the user saw it. */
  public synchronized Project replace(
      Principal user, Project seen, String change, ProjectFiles files) throws IOException {
    Project project = get(user, seen.id());
    requireVersion(project, seen.current().number(), HttpStatus.CONFLICT);
    return store(project.id(), files).equals(project.current().files())
        ? project
        : addVersion(user, project, change, files);
  }

  /** Refuses a change that starts from another version than the newest, and says who made that. */
  public static void requireVersion(Project project, int seen, HttpStatus refusal) {
    ProjectVersion newest = project.current();
    if (seen != newest.number()) {
      throw new Refusal(
          refusal,
          "project-changed",
          "Nothing was saved, since the project has changed. Version %d is by %s: %s. Look at it, and try again."
              .formatted(newest.number(), newest.by(), newest.change()));
    }
  }

  public synchronized Project rename(Principal user, String id, String name) throws IOException {
    Project renamed = owned(user, id).named(checkName(name));
    audit.done(user.getName(), "change", "project " + id, null, "renamed");
    return save(renamed);
  }

  /** Adds a member, or takes one off. What a member has converted stays theirs. */
  public synchronized Project share(Principal user, String id, String member, boolean admitted)
      throws IOException {
    Project project = owned(user, id);
    Set<String> members = new TreeSet<>(project.members());
    if (member.equals(project.owner())
        || !(admitted ? members.add(member) : members.remove(member))) {
      return project;
    }
    audit.done(
        user.getName(), admitted ? "share" : "unshare", "project " + id, null, "with " + member);
    return save(project.sharedWith(List.copyOf(members)));
  }

  /**
   * Deletes a project with its history. Its conversions stay their uploaders' until they expire.
   */
  public synchronized void delete(Principal user, String id) throws IOException {
    Project project = owned(user, id);
    audit.done(user.getName(), "delete", "project " + project.id(), null, "");
    folder(id).delete(remover);
    projects.remove(id);
  }

  /** Records that the user has been shown the Privacy page of this state of the project. */
  public synchronized void markPrivacySeen(Principal user, Project shown) throws IOException {
    Project project = get(user, shown.id());
    int version = shown.current().number();
    if (version > project.privacyVersion()) {
      audit.done(
          user.getName(), "view", "project " + project.id(), null, "privacy of version " + version);
      save(project.withPrivacySeenAt(version));
    }
  }

  /** Keeps the choices of a conversion for the next one. They are no part of a version. */
  public synchronized void remember(Principal user, String id, Map<String, String> choices)
      throws IOException {
    save(get(user, id).remembering(choices));
  }

  /**
   * Notes uploaded settings that somebody has decided on, so that they are not asked about again.
   */
  public synchronized void rememberDecided(Principal user, String id, List<String> sums)
      throws IOException {
    Project project = get(user, id);
    if (!project.decidedFiles().containsAll(sums)) {
      save(
          project.withDecidedFiles(
              Stream.concat(sums.stream(), project.decidedFiles().stream())
                  .distinct()
                  .limit(MOST_DECIDED_FILES)
                  .toList()));
    }
  }

  private Project addVersion(Principal user, Project project, String change, ProjectFiles files)
      throws IOException {
    int number = project.current().number() + 1;
    Map<String, String> sums = store(project.id(), files);
    return saveVersion(
        project.at(new ProjectVersion(number, user.getName(), Instant.now(), change, sums)));
  }

  private Map<String, String> store(String id, ProjectFiles files) throws IOException {
    if (files.texts().values().stream().mapToLong(String::length).sum()
        > ProjectFiles.MOST_CHARACTERS) {
      throw tooLarge();
    }
    return folder(id).store(files);
  }

  public static Refusal tooLarge() {
    return new Refusal(
        HttpStatus.CONTENT_TOO_LARGE,
        "input-too-large",
        "A project's files can hold %s characters in all. Keep only those rows of its tables that the study needs."
            .formatted(InputLimits.spelt(ProjectFiles.MOST_CHARACTERS)));
  }

  private Project saveVersion(Project project) throws IOException {
    ProjectVersion version = project.current();
    // Audited first: there is no version that the trail does not know.
    audit.done(
        version.by(),
        "change",
        "project " + project.id(),
        null,
        "version " + version.number() + ": " + version.change());
    folder(project.id()).write(version);
    return save(project);
  }

  private Project save(Project project) throws IOException {
    folder(project.id()).write(project);
    projects.put(project.id(), project);
    return project;
  }

  private ProjectFolder folder(String id) {
    return new ProjectFolder(root.resolve(id));
  }
}
