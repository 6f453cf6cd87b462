package org.dm1bridge.app.service.storage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import org.springframework.stereotype.Component;

/**
 * The service's part of BRIDGE_HOME, which only its account can read. One service uses it at a
 * time.
 */
@Component
public final class ServiceFolder implements Closeable {
  /** The folder for what a request needs only while it lasts. */
  public static final String INCOMING = "incoming";

  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel lock;

  public ServiceFolder(ServiceSettings settings) {
    root = settings.folder();
    try {
      for (Path folder : List.of(Objects.requireNonNull(root.getParent()), root)) {
        createPrivately(folder);
      }
      // Closing a second channel would release this process's lock, so none is ever opened.
      if (!HELD.add(root)) {
        throw alreadyInUse();
      }
      lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        close();
        throw alreadyInUse();
      }
      Files.createDirectories(incoming());
    } catch (IOException e) {
      throw Pipeline.failure(e);
    }
  }

  private static void createPrivately(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      }
    }
  }

  private BridgeException alreadyInUse() {
    return new BridgeException(
        "service-running",
        "Another service is already running on "
            + root.getParent()
            + ". Stop it, or set BRIDGE_HOME to another folder.");
  }

  Path root() {
    return root;
  }

  public Path incoming() {
    return root.resolve(INCOMING);
  }

  /** The folder that holds a folder for each upload. */
  public Path tasks() throws IOException {
    return Files.createDirectories(root.resolve("conversions"));
  }

  /** The folder that holds a folder for each project. */
  public Path projects() throws IOException {
    return Files.createDirectories(root.resolve("projects"));
  }

  /** The folder in which a project's pages try its settings out. */
  public Path work() throws IOException {
    return Files.createDirectories(root.resolve("work"));
  }

  @Override
  public void close() throws IOException {
    lock.close();
    HELD.remove(root);
  }
}
