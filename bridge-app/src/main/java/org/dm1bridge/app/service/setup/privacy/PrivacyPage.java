package org.dm1bridge.app.service.setup.privacy;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Shows and saves what a project withholds. It shows no values. */
@Controller
class PrivacyPage {
  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final Workbench workbench;
  private final TrialConversions trials;

  PrivacyPage(ProjectStore projects, ProjectUploads uploads, Workbench workbench) {
    this.projects = projects;
    this.uploads = uploads;
    this.workbench = workbench;
    trials = new TrialConversions(workbench, uploads);
  }

  @GetMapping("/projects/{id}/privacy")
  String show(Principal user, @PathVariable String id, Model model) throws IOException {
    return page(user, projects.get(user, id), PrivacyChanges.NONE, Map.of(), model);
  }

  @PostMapping("/projects/{id}/privacy")
  String save(
      Principal user,
      @PathVariable String id,
      @RequestParam MultiValueMap<String, String> form,
      HttpServletResponse response,
      Model model)
      throws IOException {
    Project project = projects.get(user, id);
    int version = NumberUtils.toInt(PrivacyChanges.field(form, "version"));
    PrivacyFiles seen = read(projects.files(project, version));
    ProjectFiles newest = projects.files(project);
    PrivacyChanges changes = PrivacyChanges.of(form);
    Map<String, String> mistakes = changes.conflicts(seen, read(newest));
    if (mistakes.isEmpty()) {
      Task export = uploads.newest(user, id);
      PrivacyEdit edit =
          PrivacyEdit.of(changes, read(newest), files -> survey(files, export, model).privacy());
      if (!edit.mistakes().isEmpty()) {
        response.setStatus(HttpStatus.BAD_REQUEST.value());
        return page(user, project, changes, edit.mistakes(), model);
      }
      // The engine is asked outside the store's lock, so the files must still be the same.
      Project saved =
          projects.change(
              user, id, edit.summary(), files -> files.equals(newest) ? edit.files() : files);
      if (projects.files(saved).equals(edit.files())) {
        if (!form.containsKey("unread")) {
          // What others have added since the page was shown has not been seen.
          projects.markPrivacySeen(
              user,
              version == project.current().number()
                  ? saved
                  : saved.at(projects.version(saved, version)));
        }
        return "redirect:" + project.address();
      }
      mistakes.put("version", "The project was changed just as you saved. Save again.");
    }
    Project changed = projects.get(user, id);
    response.setStatus(HttpStatus.CONFLICT.value());
    model.addAttribute("others", changed.current());
    return page(user, changed, changes, mistakes, model);
  }

  /** An export that cannot be read yet, as for its date order, leaves the dictionary to go by. */
  private ProjectSurvey survey(ProjectFiles files, @Nullable Task export, Model model)
      throws IOException {
    try {
      return workbench.survey(files, export);
    } catch (BridgeException e) {
      if (export == null || e.code().equals("usage")) {
        throw e;
      }
      model.addAttribute("unreadExport", e.getMessage());
      return workbench.survey(files, null);
    }
  }

  private PrivacyFiles read(ProjectFiles files) throws IOException {
    return workbench.with(
        ProjectFiles.NONE, null, (options, spare) -> new PrivacyFiles(files, spare));
  }

  private String page(
      Principal user,
      Project project,
      PrivacyChanges changes,
      Map<String, String> mistakes,
      Model model)
      throws IOException {
    ProjectFiles files = projects.files(project);
    Task export = uploads.newest(user, project.id());
    ProjectSurvey survey = null;
    try {
      survey = survey(files, export, model);
    } catch (BridgeException e) {
      // An export that is not REDCap's has no fields. Any other refusal hides fields that must be
      // seen.
      model
          .addAttribute("unlisted", e.getMessage())
          .addAttribute("unread", !e.code().equals("usage"));
    }
    TrialConversions.Result trial =
        survey == null || export == null ? null : trials.of(files, export);
    model
        .addAttribute("project", project)
        .addAttribute("hasExport", export != null)
        .addAttribute("view", new PrivacyView(survey, trial, read(files), changes, mistakes));
    return "project/privacy";
  }
}
