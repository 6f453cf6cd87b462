package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Asks the engine what a replacement of a project's files would release. */
@Component
final class ReleaseCheck {
  private static final PrivacySurvey NO_FIELDS = new PrivacySurvey(List.of(), List.of(), false);
  private static final Releases UNKNOWN =
      new Releases(
          List.of(
              "May release anything: one of the two versions cannot be read, so what they withhold was not compared."));

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final ProjectCheck check;
  private final Workbench workbench;

  ReleaseCheck(
      ProjectStore projects, ProjectUploads uploads, ProjectCheck check, Workbench workbench) {
    this.projects = projects;
    this.uploads = uploads;
    this.check = check;
    this.workbench = workbench;
  }

  /** What these files release in place of the project's, with the user's newest export if any. */
  Releases of(Principal user, Project project, ProjectFiles after) throws IOException {
    ProjectFiles before;
    try {
      before = projects.files(project);
    } catch (Refusal damaged) {
      return UNKNOWN;
    }
    return between(before, after, uploads.newest(user, project.id()), Map.of());
  }

  /** An export that does not fit both versions leaves their dictionaries to go by. */
  Releases between(
      ProjectFiles before, ProjectFiles after, @Nullable Task export, Map<String, String> renamed)
      throws IOException {
    if (before.equals(after)) {
      return Releases.NONE;
    }
    try {
      return PrivacyComparison.of(read(before, export), read(after, export), renamed);
    } catch (BridgeException e) {
      return export == null ? UNKNOWN : between(before, after, null, renamed);
    }
  }

  private PrivacyComparison.Version read(ProjectFiles files, @Nullable Task export)
      throws IOException {
    boolean hasFields = export != null || !files.text(ProjectFiles.DICTIONARY).isEmpty();
    return new PrivacyComparison.Version(
        check.study(files),
        check.fieldMap(files),
        hasFields ? workbench.survey(files, export).privacy() : NO_FIELDS);
  }
}
