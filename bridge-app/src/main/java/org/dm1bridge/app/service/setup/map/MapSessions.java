package org.dm1bridge.app.service.setup.map;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.MapTrial;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Keeps each user's excerpt of their export in memory while they work on a map, so that a click
 * does not read the export again. An excerpt goes with its upload, or when it has not been used.
 */
@Component
final class MapSessions implements AutoCloseable {
  private static final int MOST_SESSIONS = 12;
  private static final Duration UNUSED = Duration.ofMinutes(20);
  private static final int SWEEP_SECONDS = 15;

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final Workbench workbench;
  private final Cache<Key, Slot> slots =
      Caffeine.newBuilder().maximumSize(MOST_SESSIONS).expireAfterAccess(UNUSED).build();
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("map-excerpts").build());

  private record Key(String user, String project) {}

  /** A session, with what it was read from. Its monitor is held while an export is read. */
  private static final class Slot {
    ProjectFiles settings = ProjectFiles.NONE;
    @Nullable MapSession session;
    volatile @Nullable Path upload;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The sweep ends with its executor.
  MapSessions(ProjectStore projects, ProjectUploads uploads, Workbench workbench) {
    this.projects = projects;
    this.uploads = uploads;
    this.workbench = workbench;
    sweeper.scheduleWithFixedDelay(this::sweep, SWEEP_SECONDS, SWEEP_SECONDS, TimeUnit.SECONDS);
  }

  private void sweep() {
    slots.cleanUp();
    slots
        .asMap()
        .values()
        .removeIf(
            slot -> {
              Path upload = slot.upload;
              return upload != null && !Files.isDirectory(upload);
            });
  }

  /** The session for these files and the user's newest export, or null if there are no fields. */
  @Nullable MapSession of(Principal user, Project project, ProjectFiles files) throws IOException {
    Task export = uploads.newest(user, project.id());
    Path upload = export == null ? null : uploads.folder(export);
    ProjectFiles settings = files.with(FieldMapFile.NAME, "");
    Slot slot = slots.get(new Key(user.getName(), project.id()), key -> new Slot());
    synchronized (slot) {
      if (slot.session == null
          || !slot.settings.equals(settings)
          || !Objects.equals(slot.upload, upload)) {
        slot.session = null;
        slot.upload = upload;
        slot.settings = settings;
        slot.session = open(project, settings, export);
      }
      return slot.session;
    }
  }

  private @Nullable MapSession open(Project project, ProjectFiles settings, @Nullable Task export)
      throws IOException {
    MapTrial trial = null;
    boolean unreadable = false;
    try {
      trial = export == null ? null : read(settings, export);
    } catch (BridgeException refused) {
      // The conversion says why. The dictionary alone is enough to work on the map.
      unreadable = true;
    }
    if (trial == null && !settings.text(ProjectFiles.DICTIONARY).isEmpty()) {
      trial = read(settings, null);
    }
    return trial == null
        ? null
        : new MapSession(workbench, settings, trial, earlierFields(project), unreadable);
  }

  private @Nullable MapTrial read(ProjectFiles files, @Nullable Task export) throws IOException {
    return workbench
        .with(files, export, (options, spare) -> Optional.ofNullable(MapTrial.of(options)))
        .orElse(null);
  }

  /** The fields of the dictionary that the present one replaced, if it replaced one. */
  private List<FormField> earlierFields(Project project) throws IOException {
    String present = project.current().files().get(ProjectFiles.DICTIONARY);
    for (int version = project.current().number() - 1; version > 0; version--) {
      if (!Objects.equals(
          present, projects.version(project, version).files().get(ProjectFiles.DICTIONARY))) {
        String earlier = projects.files(project, version).text(ProjectFiles.DICTIONARY);
        return earlier.isEmpty()
            ? List.of()
            : workbench
                .survey(ProjectFiles.NONE.with(ProjectFiles.DICTIONARY, earlier), null)
                .fields();
      }
    }
    return List.of();
  }

  @Override
  public void close() {
    sweeper.shutdownNow();
  }
}
