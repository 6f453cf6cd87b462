package org.dm1bridge.app.service.setup;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Runs the engine on a project's files, saved or not, so that a page shows what a conversion would
 * do.
 */
@Component
public final class Workbench {
  private final Path root;
  private final ProjectUploads uploads;
  private final FileRemover remover;
  private final ServiceSettings settings;

  /** Work on a project's files, in a folder that is deleted afterwards. */
  public interface Work<T> {
    /**
     * Does the work.
     *
     * @param options have the project's folder as their first input, and then the export, if any
     * @param spare an empty folder, such as for an output
     */
    T run(Options options, Path spare) throws IOException;
  }

  Workbench(
      ServiceFolder folder, ProjectUploads uploads, FileRemover remover, ServiceSettings settings)
      throws IOException {
    this.uploads = uploads;
    this.remover = remover;
    this.settings = settings;
    root = folder.work();
    remover.deleteIn(root, name -> true);
  }

  /** Does work on these files and an upload's export, or on the files alone. */
  public <T> T with(ProjectFiles files, @Nullable Task export, Work<T> work) throws IOException {
    Path folder = Files.createTempDirectory(root, "");
    try {
      Path project = folder.resolve("project");
      files.writeTo(project);
      Options options = export == null ? Options.of(project) : uploads.options(project, export);
      return work.run(
          options
              .confinedTo(project)
              .spillIn(folder)
              .mappings(settings.mappings())
              .environment(settings.environment()),
          Files.createDirectory(folder.resolve("spare")));
    } catch (Refusal refusal) {
      throw refusal;
    } catch (BridgeException e) {
      String message =
          String.valueOf(e.getMessage()).replace(folder.resolve("project") + File.separator, "");
      if (export != null) {
        message = message.replace(uploads.folder(export).toString(), "the export");
      }
      throw new BridgeException(
          e.code(), message.replace(folder.resolve("project").toString(), "The project"), e);
    } finally {
      remover.delete(folder);
    }
  }

  /** The project's fields, with what the export shows of them. It reads the whole export. */
  public ProjectSurvey survey(ProjectFiles files, @Nullable Task export) throws IOException {
    return with(files, export, (options, spare) -> Pipeline.survey(options));
  }
}
