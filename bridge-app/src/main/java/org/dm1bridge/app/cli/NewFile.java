package org.dm1bridge.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.dm1bridge.core.spi.io.ScratchFolder;

/** Writes a file that its user goes on to edit, and so must never be replaced. */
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
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    try (ScratchFolder staging = ScratchFolder.inside(folder)) {
      Files.move(Files.write(staging.newPath("new"), bytes), file);
    }
    return true;
  }
}
