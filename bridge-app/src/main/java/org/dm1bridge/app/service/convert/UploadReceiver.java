package org.dm1bridge.app.service.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.Principal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.PackedSample;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.engine.RecognisedInputs;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.InputStreamSource;
import org.springframework.stereotype.Component;
import org.springframework.web.multipart.MultipartHttpServletRequest;

/** Stores uploaded files, under names that cannot lead out of their task's folder. */
@Component
final class UploadReceiver {
  private static final List<String> PARTS = List.of("file", "dictionary", "study", "fields");
  private static final Pattern FOLDERS = Pattern.compile("(?s).*[/\\\\]");
  private static final Pattern UNSAFE = Pattern.compile("^[.~\\s]|[\\p{Cntrl}:*?\"<>|]");
  private static final int LONGEST_NAME = 200;

  /** An uploaded file that is not stored yet. */
  record Part(String name, InputStreamSource content) {}

  private final Path work;
  private final TaskStore store;
  private final ServiceSettings settings;

  UploadReceiver(TaskStore store, ServiceFolder folder, ServiceSettings settings)
      throws IOException {
    work = folder.work();
    this.store = store;
    this.settings = settings;
  }

  static List<Part> of(MultipartHttpServletRequest request) {
    List<Part> parts = new ArrayList<>();
    for (var field : request.getMultiFileMap().entrySet()) {
      Names.choose("field for a file", field.getKey(), PARTS, name -> name);
      for (var file : field.getValue()) {
        String name = Objects.toString(file.getOriginalFilename(), "");
        if (!file.isEmpty() || !name.isEmpty()) {
          parts.add(new Part(name, file));
        }
      }
    }
    return parts;
  }

  static List<Part> sample() throws IOException {
    return PackedSample.files().entrySet().stream()
        .map(file -> new Part(file.getKey(), file.getValue()))
        .toList();
  }

  /** The files of an earlier task, to convert them again. */
  private List<Part> of(Task task) throws IOException {
    try (Stream<Path> files = Files.list(store.uploads(task.id()))) {
      return files
          .filter(Files::isRegularFile)
          .sorted()
          .map(file -> new Part(String.valueOf(file.getFileName()), new FileSystemResource(file)))
          .toList();
    }
  }

  /** A new upload of a task's files, for the task's project or with null for none. */
  Task copy(Principal owner, Task task, @Nullable String project) throws IOException {
    Reading reading = task.howToRead();
    return project == null
        ? take(owner, of(task), reading.without(Set.of()), true)
        : store.amend(take(owner, of(task), reading, false).holding(task.files()).in(project));
  }

  /**
   * A new upload of a task's files and some more, which replace those of their names. It takes the
   * place of a task that was not started.
   */
  Task extend(Principal owner, Task task, List<Part> more) throws IOException {
    List<Part> parts = new ArrayList<>(of(task));
    parts.removeIf(part -> more.stream().anyMatch(added -> safe(added.name()).equals(part.name())));
    parts.addAll(more);
    Task extended = take(owner, parts, task.howToRead().without(Set.of()), true);
    if (task.state() == Task.State.UPLOADED) {
      store.remove(task.id());
    }
    return extended;
  }

  /**
   * Stores the files as a new task.
   *
   * @param recognise whether to find each file's kind now, and refuse the upload if one has none
   */
  Task take(Principal owner, List<Part> parts, Reading reading, boolean recognise)
      throws IOException {
    if (parts.isEmpty()) {
      throw new BridgeException(
          "bad-request", "No file was sent. Send each as a part named \"file\".");
    }
    String id = store.reserve();
    try {
      Map<String, String> files = new LinkedHashMap<>();
      for (Part part : parts) {
        files.put(save(part, store.uploads(id)), "");
      }
      Task unseen = Task.uploaded(id, owner.getName(), files, reading);
      Task task = recognise ? unseen.holding(kinds(unseen)) : unseen;
      store.add(task);
      return task;
    } catch (BridgeException e) {
      throw new BridgeException(
          e.code(), store.withoutPaths(id, String.valueOf(e.getMessage())), e);
    } finally {
      if (!store.has(id)) {
        store.remove(id);
      }
    }
  }

  /** The name under which the part {@code fields} is stored, or null if the request has none. */
  static @Nullable String fieldMapOf(MultipartHttpServletRequest request) {
    List<String> names =
        request.getMultiFileMap().entrySet().stream()
            .filter(part -> part.getKey().strip().equalsIgnoreCase("fields"))
            .flatMap(part -> part.getValue().stream())
            .map(file -> Objects.toString(file.getOriginalFilename(), ""))
            .filter(name -> !name.isEmpty())
            .toList();
    if (names.size() > 1) {
      throw new BridgeException("bad-request", "The field \"fields\" is given twice.");
    }
    return names.isEmpty() ? null : safe(names.get(0));
  }

  /** A hidden name would be passed over in silence, so it loses its first character too. */
  private static String safe(String name) {
    return UNSAFE.matcher(FOLDERS.matcher(name).replaceFirst("")).replaceAll("_");
  }

  private static String save(Part part, Path folder) throws IOException {
    String name = safe(part.name());
    if (name.isEmpty() || name.getBytes(UTF_8).length > LONGEST_NAME) {
      throw new BridgeException(
          "bad-request", "Each file needs a name, of at most " + LONGEST_NAME + " characters.");
    }
    try (InputStream content = part.content().getInputStream()) {
      Files.copy(content, resolve(folder, name));
    } catch (FileAlreadyExistsException e) {
      throw new BridgeException(
          "bad-request",
          "Two files are named " + name + ". Rename one, or zip them in their folders.",
          e);
    }
    return name;
  }

  static Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException asciiOnlyLocale) {
      return folder.resolve(name.replaceAll("[^ -~]", "_"));
    }
  }

  private Map<String, String> kinds(Task task) throws IOException {
    try (Run run = new Run(conversion(task))) {
      Map<String, String> kinds = new LinkedHashMap<>();
      new RecognisedInputs(run)
          .files()
          .forEach(file -> kinds.put(store.withoutPaths(task.id(), file.name()), file.kind()));
      return kinds;
    } catch (BridgeException refusal) {
      // The next page can still add a dictionary, or leave out settings that have mistakes.
      InputInventory inventory = inventory(task, Set.of());
      boolean mendable =
          inventory.kinds().containsValue(InputInventory.UNKNOWN)
              ? inventory.redcap().needsDictionary()
              : !inventory.settings().isEmpty();
      if (!mendable) {
        throw refusal;
      }
      return inventory.kinds();
    } finally {
      store.discardSpills(task.id());
    }
  }

  /** What a task's files hold, those that it leaves out too. */
  InputInventory inventory(Task task, Set<String> knownTables) {
    try {
      return InputInventory.of(
          alone(task).spillIn(work), knownTables, ProjectFiles.MOST_CHARACTERS);
    } catch (BridgeException e) {
      throw new BridgeException(
          e.code(), store.withoutPaths(task.id(), String.valueOf(e.getMessage())), e);
    }
  }

  /** A conversion of a task's files and its copy of its project's, which can read nothing else. */
  Options conversion(Task task) {
    Path folder = store.uploads(task.id());
    return task.project() == null
        ? alone(task).leaveOut(folder, task.howToRead().leftOut())
        : withProject(store.projectFiles(task.id()), task).spillIn(folder);
  }

  private Options alone(Task task) {
    Path folder = store.uploads(task.id());
    return reading(Options.of(folder).confinedTo(folder), task);
  }

  /** Reads a project's files, and then those of an export that they do not replace. */
  Options withProject(Path projectFolder, Task export) {
    Path folder = store.uploads(export.id());
    return reading(Options.of(projectFolder, folder), export)
        .confinedTo(projectFolder)
        .leaveOut(folder, export.howToRead().leftOut());
  }

  private Options reading(Options options, Task task) {
    return options
        .dateOrder(task.howToRead().dateOrder())
        .encoding(task.howToRead().encoding())
        .mappings(settings.mappings())
        .environment(settings.environment());
  }
}
