package org.dm1bridge.sync.internal.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.dm1bridge.core.spi.io.OutputFolder;

/** Where a job keeps its last report, which quotes values and names withheld subjects. */
final class JobReportFolder {
  private JobReportFolder() {}

  /** Readies a report's folder, so that only the job's user can read what goes into it. */
  static Path folder(Path folder) throws IOException {
    Path report = folder.resolve(OutputFolder.REPORT);
    List<Path> own = Files.exists(folder) ? List.of(report) : List.of(folder, report);
    Files.createDirectories(report);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      for (Path path : own) {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
      }
    }
    return folder;
  }
}
