package org.dm1bridge.sync.internal.jobfile;

import java.io.IOException;
import java.nio.file.Path;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.Job;
import org.jspecify.annotations.Nullable;

/** Keeps the folders that jobs write to apart. */
final class FolderOverlaps {
  private FolderOverlaps() {}

  /** Why two jobs cannot be in one file, or null. */
  static @Nullable String clash(Job one, Job other) {
    String jobs = "the jobs \"" + other.name() + "\" and \"" + one.name() + "\" ";
    if (isInside(targetOf(one), targetOf(other)) || isInside(targetOf(other), targetOf(one))) {
      return jobs + "write to the same folder, or one inside the other's. Give each its own.";
    }
    if (isInside(one.report(), targetOf(other)) || isInside(other.report(), targetOf(one))) {
      return jobs
          + "would put one's report, which names withheld subjects, among the other's data. Give it its own folder.";
    }
    return isInside(one.report(), other.report()) && isInside(other.report(), one.report())
        ? jobs + "would replace each other's report. Give each its own folder."
        : null;
  }

  private static @Nullable Path targetOf(Job job) {
    return job.to() instanceof Endpoint.Folder folder ? folder.path() : null;
  }

  private static boolean isInside(@Nullable Path inner, @Nullable Path outer) {
    return inner != null && outer != null && real(inner).startsWith(real(outer));
  }

  /** Follows links as far as the path exists. */
  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      Path parent = path.getParent();
      return parent == null ? path : real(parent).resolve(path.getFileName()).normalize();
    }
  }
}
