package org.dm1bridge.app.service.setup.study;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.cdisc.SdtmSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Shows and saves a project's study settings. */
@Controller
class StudyPage {
  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final Workbench workbench;
  private final AuditLog audit;
  private final SdtmSettings sdtm;
  private final CodeSystems systems;

  StudyPage(
      ProjectStore projects,
      ProjectUploads uploads,
      Workbench workbench,
      AuditLog audit,
      ServiceSettings settings) {
    MappingFiles mappings = new MappingFiles(settings.mappings());
    sdtm = new SdtmSettings(mappings);
    systems = new Terminology(mappings).systems();
    this.projects = projects;
    this.uploads = uploads;
    this.workbench = workbench;
    this.audit = audit;
  }

  @GetMapping("/projects/{id}/study")
  String show(Principal user, @PathVariable String id, Model model) throws IOException {
    Project project = projects.get(user, id);
    ProjectFiles files = projects.files(project);
    StudyForm form =
        workbench.with(
            ProjectFiles.NONE,
            null,
            (options, spare) -> new StudyCheck(spare, sdtm, systems).form(files));
    ProjectSurvey survey = survey(user, project);
    return page(
        project,
        project.current().number(),
        new StudyView(sdtm, systems, form, Map.of(), survey).suggesting(project.name(), survey),
        model);
  }

  @PostMapping("/projects/{id}/study")
  String save(
      Principal user,
      @PathVariable String id,
      @RequestParam Map<String, String> fields,
      HttpServletResponse response,
      Model model)
      throws IOException {
    Project project = projects.get(user, id);
    int version = NumberUtils.toInt(fields.get("version"));
    // After a conflict, the form still starts from its version, but its user has seen a later one.
    int seen = Math.max(version, NumberUtils.toInt(fields.get("seen")));
    ProjectFiles start = projects.files(project, version);
    ProjectFiles known = projects.files(project, seen);
    return workbench.with(
        ProjectFiles.NONE,
        null,
        (options, spare) -> {
          StudyCheck check = new StudyCheck(spare, sdtm, systems);
          StudyForm before = check.form(start);
          StudyForm form = StudyForm.sent(fields, before);
          Map<String, String> mistakes =
              check.mistakes(form, before, check.read(StudyYaml.of(start)).visits());
          boolean newId = !before.get("id").isEmpty() && form.differs("id", before);
          if (newId && !fields.containsKey("newId")) {
            mistakes.putIfAbsent(
                "id",
                "Subjects' and records' ids derive from the study id, so they would not match what was already converted as "
                    + before.get("id")
                    + ". Tick the box to change it all the same.");
          }
          model
              .addAttribute("newId", newId)
              .addAttribute("newIdAgreed", fields.containsKey("newId"))
              .addAttribute("seen", seen);
          response.setStatus(HttpStatus.BAD_REQUEST.value());
          if (mistakes.isEmpty()) {
            List<String> changed =
                form.controls().stream().filter(control -> form.differs(control, before)).toList();
            StudyForm shown = check.form(known);
            projects.change(
                user,
                id,
                "Study: changed "
                    + String.join(", ", changed.stream().map(StudyForm::inWords).toList()),
                newest -> {
                  StudyForm theirs = check.form(newest);
                  StudyYaml yaml = StudyYaml.of(newest);
                  VisitSchedule schedule = check.read(yaml).visits();
                  for (String control : changed) {
                    if (theirs.differs(control, shown) && theirs.differs(control, form)) {
                      mistakes.put(
                          control,
                          "This has been changed"
                              + (control.equals(StudyForm.VISITS)
                                  ? ""
                                  : " to \"" + theirs.get(control) + "\"")
                              + " since you opened the page. Save again to replace that with yours.");
                    }
                    yaml = form.write(control, yaml, schedule);
                  }
                  model.addAttribute("seen", projects.get(user, id).current().number());
                  return mistakes.isEmpty() ? yaml.in(newest) : newest;
                });
            if (mistakes.isEmpty()) {
              response.setStatus(HttpStatus.OK.value());
              return "redirect:" + project.address() + "/map";
            }
            response.setStatus(HttpStatus.CONFLICT.value());
            model.addAttribute("others", projects.get(user, id).current());
          }
          Project newest = projects.get(user, id);
          return page(
              newest,
              version,
              new StudyView(sdtm, systems, form, mistakes, survey(user, newest)),
              model);
        });
  }

  /** The survey, or null where there is no REDCap project that can be read. */
  private @Nullable ProjectSurvey survey(Principal user, Project project) throws IOException {
    ProjectSurvey survey;
    try {
      ProjectFiles files = projects.files(project);
      // The hints take all of a subject's rows or none, so a withdrawal must withhold all.
      survey =
          workbench.with(
              StudyYaml.of(files).with("afterWithdrawal", null).in(files),
              uploads.newest(user, project.id()),
              (options, spare) -> Pipeline.survey(options, true));
    } catch (BridgeException e) {
      // The settings can be filled in without suggestions.
      return null;
    }
    if (!survey.hints().groups().isEmpty() || !survey.hints().missingCodes().isEmpty()) {
      audit.done(
          user.getName(),
          "view",
          "project " + project.id(),
          null,
          "the sites and missing-data codes");
    }
    return survey;
  }

  private static String page(Project project, int version, StudyView view, Model model) {
    model
        .addAttribute("project", project)
        .addAttribute("version", version)
        .addAttribute("view", view);
    return "project/study";
  }
}
