package org.dm1bridge.app.service.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.app.service.log.OperatorLog;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/**
 * Deletes the service's files. What cannot be deleted is logged, remembered across restarts, tried
 * again, and shown in the service's health until it is gone. Thread-safe.
 *
 * <p>The paths that it is given are logged, so they must be ones that the service has named.
 */
@Component("deletions")
public final class FileRemover implements HealthIndicator {
  private final Path root;
  private final Path incoming;
  private final Path list;
  private final OperatorLog log;
  private final Set<Path> undeleted = new ConcurrentSkipListSet<>();
  private int arriving;

  public FileRemover(ServiceFolder folder, OperatorLog log) throws IOException {
    this.log = log;
    root = folder.root().toAbsolutePath().normalize();
    incoming = folder.incoming();
    list = root.resolve("undeleted.txt");
    if (Files.exists(list)) {
      Files.readAllLines(list).stream()
          .map(line -> root.resolve(line).normalize())
          .filter(path -> path.startsWith(root) && path.getNameCount() > root.getNameCount() + 1)
          .forEach(undeleted::add);
    }
    retry();
  }

  /** Deletes a file, or a folder with all that is in it. */
  public void delete(Path target) {
    Path path = target.toAbsolutePath().normalize();
    IOException failure = deleteTree(path);
    if (failure != null) {
      noteFailure(path, failure);
    } else if (undeleted.remove(path)) {
      log.note("Deleted " + root.relativize(path) + " on a further try.");
      save();
    }
  }

  /** Deletes those entries of a folder whose names pass a test. */
  public void deleteIn(Path folder, Predicate<String> name) {
    entries(folder, name).forEach(this::delete);
  }

  /** Whether this was to be deleted, and is still there. */
  public boolean isUndeleted(Path path) {
    return undeleted.contains(path.toAbsolutePath().normalize());
  }

  /** Tries again what has failed, and removes what the web server has left of ended requests. */
  public void retry() {
    List.copyOf(undeleted).forEach(this::delete);
    leftByRequests().stream().filter(path -> !isUndeleted(path)).forEach(this::delete);
  }

  /** Keeps the files of requests safe until {@link #uploadEnded}. */
  public synchronized void uploadBegan() {
    arriving++;
  }

  /** Ends what {@link #uploadBegan} began. */
  public synchronized void uploadEnded() {
    arriving--;
  }

  /** The web server deletes these itself, and does not tell when it cannot. */
  private synchronized List<Path> leftByRequests() {
    return arriving > 0 ? List.of() : entries(incoming, name -> true);
  }

  private List<Path> entries(Path folder, Predicate<String> name) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(entry -> name.test(String.valueOf(entry.getFileName()))).toList();
    } catch (NoSuchFileException alreadyGone) {
      return List.of();
    } catch (IOException | UncheckedIOException e) {
      log.note("Could not look for files to delete in " + folder + ": " + reason(e) + ".");
      return List.of();
    }
  }

  /** Deletes all that it can without following links, and returns the first failure. */
  private static @Nullable IOException deleteTree(Path path) {
    IOException first = null;
    try {
      if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        List<Path> children;
        try (Stream<Path> entries = Files.list(path)) {
          children = entries.toList();
        }
        for (Path child : children) {
          IOException failure = deleteTree(child);
          first = first == null ? failure : first;
        }
      }
      Files.deleteIfExists(path);
      return null;
    } catch (NoSuchFileException alreadyGone) {
      return null;
    } catch (IOException e) {
      return first == null ? e : first;
    } catch (UncheckedIOException e) {
      return e.getCause();
    }
  }

  private void noteFailure(Path path, IOException failure) {
    if (undeleted.add(path)) {
      save();
    }
    log.note(
        "Could not delete "
            + root.relativize(path)
            + " in the service's folder: "
            + reason(failure)
            + ". It may hold patient data, and is tried again every minute.");
  }

  /** An exception's message is left out, since it may name an uploaded file. */
  private static String reason(Exception failure) {
    return failure instanceof FileSystemException known && known.getReason() != null
        ? known.getReason()
        : failure.getClass().getSimpleName();
  }

  private synchronized void save() {
    try {
      if (undeleted.isEmpty()) {
        Files.deleteIfExists(list);
      } else {
        Path draft = Files.write(root.resolve("undeleted.txt.new"), names());
        Files.move(draft, list, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      log.note("Could not save the list of files that are still to be deleted: " + reason(e) + ".");
    }
  }

  private List<String> names() {
    return undeleted.stream().map(path -> root.relativize(path).toString()).toList();
  }

  @Override
  public Health health() {
    List<String> names = names();
    return Health.status(names.isEmpty() ? "UP" : "DEGRADED")
        .withDetail("undeleted", names)
        .build();
  }
}
