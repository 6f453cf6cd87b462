package org.dm1bridge.app.service.setup;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Reading;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectDictionaries;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.setup.ProjectImport.Outcome;
import org.dm1bridge.app.service.setup.UploadReview.Decisions;
import org.dm1bridge.app.service.setup.UploadReview.LostRule;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages that take an upload into a project that exists, and ask what must be asked first. */
@Controller
class UploadPages {
  /** In place of a field's name, which never has a hyphen: no field takes a lost rule over. */
  private static final String NO_HEIR = "no-field";

  private final ProjectStore projects;
  private final ProjectDictionaries dictionaries;
  private final ProjectUploads uploads;
  private final UploadReviewer reviewer;
  private final ProjectImport importer;
  private final ServiceSettings settings;

  UploadPages(
      ProjectStore projects,
      ProjectDictionaries dictionaries,
      ProjectUploads uploads,
      UploadReviewer reviewer,
      ProjectImport importer,
      ServiceSettings settings) {
    this.projects = projects;
    this.dictionaries = dictionaries;
    this.uploads = uploads;
    this.reviewer = reviewer;
    this.importer = importer;
    this.settings = settings;
  }

  @PostMapping(path = "/projects/{id}/uploads", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String drop(
      Principal user,
      @PathVariable String id,
      MultipartHttpServletRequest request,
      RedirectAttributes next)
      throws IOException {
    Project project = projects.get(user, id);
    Task upload = uploads.take(user, request, Reading.of(project.lastChoices()::get));
    return admit(user, project, upload, next);
  }

  @PostMapping("/conversions/{task}/use")
  String use(
      Principal user,
      @PathVariable String task,
      @RequestParam(name = "project", defaultValue = "") String id,
      RedirectAttributes next)
      throws IOException {
    Task original = uploads.get(user, task);
    Project project = projects.get(user, id);
    Map<String, String> reading = new HashMap<>(original.howToRead().fields());
    reading.replaceAll(
        (name, own) -> own.isEmpty() ? project.lastChoices().getOrDefault(name, "") : own);
    Task upload = uploads.readAs(uploads.unstarted(user, original), Reading.of(reading::get));
    return admit(user, project, upload, next);
  }

  @PostMapping(
      path = "/projects/{id}/uploads/{task}/files",
      consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String add(
      Principal user,
      @PathVariable String id,
      @PathVariable String task,
      MultipartHttpServletRequest request,
      RedirectAttributes next)
      throws IOException {
    Project project = projects.get(user, id);
    Task upload = uploads.get(user, task);
    try {
      upload = uploads.add(user, upload, request);
    } catch (BridgeException e) {
      next.addFlashAttribute("refusal", e.getMessage());
      return "redirect:" + project.address() + "/uploads/" + upload.id();
    }
    return admit(user, project, upload, next);
  }

  /** Takes the upload at once if there is nothing to ask, and else shows the questions. */
  private String admit(Principal user, Project project, Task upload, RedirectAttributes next)
      throws IOException {
    try {
      UploadReview review = reviewer.review(project, project.current().number(), upload);
      if (!review.needsPerson()) {
        ProjectImport.Plan plan = importer.plan(user, review, Decisions.NONE);
        if (plan.releases().isEmpty()) {
          return finish(user, review, importer.apply(user, plan), next);
        }
      }
    } catch (BridgeException e) {
      next.addFlashAttribute("refusal", e.getMessage());
    }
    return "redirect:" + project.address() + "/uploads/" + upload.id();
  }

  /** An export that changes nothing is converted as the last one was. */
  private String finish(
      Principal user, UploadReview review, Outcome outcome, RedirectAttributes next)
      throws IOException {
    Project project = outcome.project();
    boolean unchanged = project.current().equals(review.project().current());
    if (review.inventory().hasData()
        && unchanged
        && !project.lastChoices().isEmpty()
        && !dictionaries.awaitsPrivacyCheck(project)) {
      Task export = uploads.get(user, review.upload().id());
      return "redirect:/conversions/" + uploads.convertAsBefore(user, project, export).id();
    }
    next.addFlashAttribute("news", outcome.news())
        .addFlashAttribute(
            "headline",
            !unchanged
                ? "Saved as version " + project.current().number()
                : review.inventory().hasData()
                    ? "The export has arrived"
                    : "These files change nothing");
    return "redirect:" + project.address();
  }

  @GetMapping("/projects/{id}/uploads/{task}")
  String show(Principal user, @PathVariable String id, @PathVariable String task, Model model)
      throws IOException {
    Project project = projects.get(user, id);
    Task upload = uploads.get(user, task);
    if (upload.project() != null || upload.state() != Task.State.UPLOADED) {
      return "redirect:/conversions/" + upload.id();
    }
    describe(project, upload, model);
    try {
      UploadReview review = reviewer.review(project, project.current().number(), upload);
      model.addAttribute("review", review).addAttribute("taken", Set.of());
      // Where there is more to decide, the releases depend on the answers, and are shown after
      // them.
      if (!review.needsDictionary()
          && review.lostRules().isEmpty()
          && review.otherSettings().isEmpty()) {
        model.addAttribute("releases", importer.plan(user, review, Decisions.NONE).releases());
      }
    } catch (BridgeException e) {
      model.addAttribute("refusal", e.getMessage());
    }
    return "project/upload";
  }

  private void describe(Project project, Task upload, Model model) {
    model
        .addAttribute("project", project)
        .addAttribute("task", upload)
        .addAttribute("chosen", upload.howToRead().fields())
        .addAttribute("heirs", Map.of())
        .addAttribute("capacity", settings.capacity());
  }

  @PostMapping("/projects/{id}/uploads/{task}")
  String confirm(
      Principal user,
      @PathVariable String id,
      @PathVariable String task,
      @RequestParam(defaultValue = "0") int version,
      HttpServletRequest request,
      HttpServletResponse response,
      Model model,
      RedirectAttributes next)
      throws IOException {
    Project project = projects.get(user, id);
    Task stored = uploads.get(user, task);
    if (stored.project() != null || stored.state() != Task.State.UPLOADED) {
      return "redirect:/conversions/" + stored.id();
    }
    Task upload = uploads.readAs(stored, Reading.of(request::getParameter));
    if (version == 0) {
      // The page could not read the files, so it has shown no questions yet.
      return admit(user, project, upload, next);
    }
    Set<String> taken = NewProjectPages.ticked(request);
    Map<String, String> heirs = new HashMap<>();
    describe(project, upload, model);
    model.addAttribute("taken", taken).addAttribute("heirs", heirs);
    try {
      UploadReview review = reviewer.review(project, project.current().number(), upload);
      model.addAttribute("review", review);
      for (LostRule rule : review.lostRules()) {
        heirs.put(rule.field(), Objects.toString(request.getParameter("heir-" + rule.field()), ""));
      }
      ProjectStore.requireVersion(project, version, HttpStatus.CONFLICT);
      Decisions decisions = new Decisions(taken, renamed(review, heirs));
      ProjectImport.Plan plan = importer.plan(user, review, decisions);
      if (!plan.releases().areAgreedBy(request.getParameter("release"))) {
        response.setStatus(HttpStatus.CONFLICT.value());
        model.addAttribute("releases", plan.releases());
        return "project/upload";
      }
      return finish(user, review, importer.apply(user, plan), next);
    } catch (BridgeException e) {
      response.setStatus(Refusal.statusOf(e).value());
      model.addAttribute("refusal", e.getMessage());
      return "project/upload";
    }
  }

  /** The new field that takes over each lost rule. Every rule needs an answer. */
  private static Map<String, String> renamed(UploadReview review, Map<String, String> heirs) {
    DictionaryChange change = review.change();
    Map<String, String> renamed = new HashMap<>(heirs);
    renamed.values().removeIf(NO_HEIR::equals);
    renamed.forEach(
        (gone, heir) -> {
          if (change == null || !change.addedLabels().containsKey(heir)) {
            throw new BridgeException("bad-request", "Say what has become of " + gone + ".");
          }
        });
    if (Set.copyOf(renamed.values()).size() < renamed.size()) {
      throw new BridgeException("bad-request", "A new field can take the place of only one.");
    }
    return renamed;
  }
}
