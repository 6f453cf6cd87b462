package org.dm1bridge.sync.internal.delivery;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.OutputFolder;

/** Checks a delivered snapshot against the list of files that was written with it. */
final class SnapshotFiles {
  static final String MANIFEST = OutputFolder.REPORT + "manifest.txt";

  private SnapshotFiles() {}

  /**
   * Whether these files are all listed and there.
   *
   * @throws BridgeException if a listed file has changed. It may hold someone's work, so it is not
   *     replaced.
   */
  static boolean areComplete(Path folder, List<String> names) throws IOException {
    Path manifest = folder.resolve(MANIFEST);
    Set<String> intact = new HashSet<>();
    for (String line :
        Files.isRegularFile(manifest) ? Files.readAllLines(manifest) : List.<String>of()) {
      String name = line.substring(line.indexOf(' ') + 1);
      Path file = folder.resolve(name);
      if (Files.isRegularFile(file)) {
        long checksum = MoreFiles.asByteSource(file).hash(Hashing.crc32c()).padToLong();
        if (!line.startsWith(Long.toHexString(checksum) + "-" + Files.size(file) + " ")) {
          throw new BridgeException(
              "output-refused",
              file
                  + " was changed or damaged after the job wrote it. Move it away or delete it, and the next run writes the snapshot afresh.");
        }
        intact.add(name);
      }
    }
    return intact.containsAll(names);
  }
}
