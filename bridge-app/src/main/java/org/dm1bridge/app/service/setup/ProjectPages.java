package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.study.StudyFile;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.multipart.MultipartHttpServletRequest;

/** The list of projects, and each one's overview. */
@Controller
class ProjectPages {
  private static final String NEW_STUDY = "qualifiers: clinical\n";

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final Workbench workbench;

  ProjectPages(ProjectStore projects, ProjectUploads uploads, Workbench workbench) {
    this.projects = projects;
    this.uploads = uploads;
    this.workbench = workbench;
  }

  @GetMapping("/projects")
  String list(Principal user, Model model) {
    model.addAttribute("projects", projects.of(user));
    return "project/list";
  }

  @PostMapping(path = "/projects", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String create(Principal user, MultipartHttpServletRequest request) throws IOException {
    Task task = uploads.take(user, request);
    Path dictionary = uploads.folder(task).resolve(ProjectFiles.DICTIONARY);
    ProjectFiles files =
        ProjectFiles.NONE
            .with(ProjectFiles.DICTIONARY, Files.readString(dictionary))
            .with(StudyFile.NAME, NEW_STUDY);
    Files.delete(dictionary);
    FieldMap draft =
        workbench.with(files, task, (options, spare) -> Pipeline.draftFieldMap(options));
    Project project =
        projects.create(
            user, task.fileNames(), files.with(FieldMapFile.NAME, FieldMapFile.write(draft)));
    uploads.assign(task, project.id());
    return "redirect:" + project.address();
  }

  @GetMapping("/projects/{id}")
  String overview(Principal user, @PathVariable String id, Model model) {
    model.addAttribute("project", projects.get(user, id));
    return "project/overview";
  }
}
