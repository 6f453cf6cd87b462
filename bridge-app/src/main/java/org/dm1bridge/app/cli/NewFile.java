package org.dm1bridge.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import org.dm1bridge.core.spi.io.ScratchFolder;

/** Writes a file that its user goes on to edit, and so must never lose its edits. */
final class NewFile {
  private NewFile() {}

  /** Whether the file has this text now. It appears whole or not at all. */
  static boolean write(Path file, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    if (Files.exists(file)) {
      return Files.isRegularFile(file)
          && Files.size(file) == bytes.length
          && Arrays.equals(Files.readAllBytes(file), bytes);
    }
    place(file, bytes);
    return true;
  }

  /** Puts a new text in a file's place, whole or not at all. A link to the file stays one. */
  static void replace(Path file, String text) throws IOException {
    if (Files.exists(file)) {
      place(file.toRealPath(), text.getBytes(UTF_8), StandardCopyOption.ATOMIC_MOVE);
    } else {
      place(file, text.getBytes(UTF_8));
    }
  }

  private static void place(Path file, byte[] bytes, CopyOption... how) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    try (ScratchFolder staging = ScratchFolder.inside(folder)) {
      Files.move(Files.write(staging.newPath("new"), bytes), file, how);
    }
  }
}
