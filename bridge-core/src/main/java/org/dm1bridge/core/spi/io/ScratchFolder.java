package org.dm1bridge.core.spi.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IORunnable;
import org.dm1bridge.core.BridgeException;

/** A private folder that is removed when it is closed, or when the process is interrupted. */
public final class ScratchFolder implements AutoCloseable {
  private static final int DELETE_ATTEMPTS = 20;

  private final Path folder;
  private final Thread hook = new Thread(this::remove, "remove-scratch");
  private final AtomicInteger files = new AtomicInteger();
  private boolean removed;

  private ScratchFolder(Path folder) {
    this.folder = folder;
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      remove();
      throw new BridgeException("interrupted", "The run was interrupted.", shuttingDown);
    }
  }

  /** Spill space in the system's temporary folder. */
  public static ScratchFolder create() throws IOException {
    return new ScratchFolder(Files.createTempDirectory("dm1-bridge-"));
  }

  /** A hidden folder inside another, so that its files can be renamed into place. */
  public static ScratchFolder inside(Path parent) throws IOException {
    return new ScratchFolder(Files.createTempDirectory(parent, ".dm1-bridge-"));
  }

  public Path folder() {
    return folder;
  }

  /** A name for a new file or folder in here. Nothing is created. */
  public Path newPath(String hint) {
    return folder.resolve(files.incrementAndGet() + "-" + hint);
  }

  /** Does work that an interrupt must not cut in half: the clean-up waits for it. */
  synchronized void uninterrupted(IORunnable work) throws IOException {
    if (removed) {
      throw new BridgeException("interrupted", "The run was interrupted.");
    }
    work.run();
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook finds nothing left to do.
    }
  }

  private synchronized void remove() {
    removed = true;
    // On Ctrl-C other threads may still be adding files, so one pass is not always enough.
    for (int i = 0; i < DELETE_ATTEMPTS && Files.exists(folder); i++) {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }
}
