package org.dm1bridge.app.service.setup;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.TargetOffer;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectDictionaries;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The list of projects, and each one's overview with its sharing and its history. */
@Controller
class ProjectPages {
  private static final int MOST_LISTED = 50;

  private final ProjectStore projects;
  private final ProjectDictionaries dictionaries;
  private final ProjectUploads uploads;
  private final ProjectCheck check;
  private final ReleaseCheck releases;
  private final ServiceSettings settings;

  ProjectPages(
      ProjectStore projects,
      ProjectDictionaries dictionaries,
      ProjectUploads uploads,
      ProjectCheck check,
      ReleaseCheck releases,
      ServiceSettings settings) {
    this.releases = releases;
    this.projects = projects;
    this.dictionaries = dictionaries;
    this.uploads = uploads;
    this.check = check;
    this.settings = settings;
  }

  @GetMapping("/projects")
  String list(Principal user, Model model) {
    model.addAttribute("projects", projects.of(user)).addAttribute("capacity", settings.capacity());
    return "project/list";
  }

  @GetMapping("/projects/{id}")
  String overview(Principal user, @PathVariable String id, Model model) throws IOException {
    Project project = projects.get(user, id);
    List<Task> tasks = uploads.of(user, id);
    Map<String, String> chosen = new HashMap<>(project.lastChoices());
    if (!tasks.isEmpty()) {
      chosen.putAll(tasks.get(0).howToRead().fields());
    }
    model
        .addAttribute("project", project)
        .addAttribute("owns", project.isOwnedBy(user))
        .addAttribute("tasks", tasks.stream().limit(MOST_LISTED).toList())
        .addAttribute("chosen", chosen)
        .addAttribute("offers", TargetOffer.all())
        .addAttribute("purposes", Purpose.values())
        .addAttribute("capacity", settings.capacity())
        .addAttribute("awaitsPrivacy", true);
    try {
      model
          .addAttribute("steps", steps(project))
          .addAttribute("awaitsPrivacy", dictionaries.awaitsPrivacyCheck(project));
    } catch (BridgeException e) {
      model.addAttribute("refusal", e.getMessage() + " History can restore an earlier version.");
    }
    return "project/overview";
  }

  private List<SetupStep> steps(Project project) throws IOException {
    ProjectFiles files = projects.files(project);
    return List.of(
        SetupStep.ofStudy(check.study(files)),
        SetupStep.ofMap(check.fieldMap(files), !files.text(ProjectFiles.DICTIONARY).isEmpty()),
        SetupStep.ofPrivacy(project, dictionaries.addedSincePrivacyCheck(project)),
        SetupStep.ofCoding(files.tables().size()));
  }

  @PostMapping("/projects/{id}/convert")
  String convert(
      Principal user, @PathVariable String id, HttpServletRequest request, RedirectAttributes next)
      throws IOException {
    Project project = projects.get(user, id);
    Task export = uploads.newest(user, id);
    if (export == null || dictionaries.awaitsPrivacyCheck(project)) {
      next.addFlashAttribute(
          "refusal",
          export == null
              ? "Your export has expired. Drop it here again."
              : "Look at Privacy before converting.");
      return "redirect:" + project.address();
    }
    return "redirect:/conversions/"
        + uploads.convert(user, project, export, request.getParameterMap()).id();
  }

  @PostMapping("/projects/{id}/name")
  String rename(
      Principal user,
      @PathVariable String id,
      @RequestParam(defaultValue = "") String name,
      HttpServletResponse response,
      Model model)
      throws IOException {
    projects.owned(user, id);
    try {
      return "redirect:" + projects.rename(user, id, name).address();
    } catch (BridgeException e) {
      response.setStatus(Refusal.statusOf(e).value());
      model.addAttribute("name", name).addAttribute("nameProblem", e.getMessage());
      return overview(user, id, model);
    }
  }

  @PostMapping("/projects/{id}/members")
  String share(
      Principal user,
      @PathVariable String id,
      @RequestParam(defaultValue = "") String member,
      HttpServletResponse response,
      Model model)
      throws IOException {
    projects.owned(user, id);
    try {
      String name = MemberNames.of(member, settings.accounts());
      return "redirect:" + projects.share(user, id, name, true).address() + "#people";
    } catch (BridgeException e) {
      response.setStatus(Refusal.statusOf(e).value());
      model.addAttribute("member", member).addAttribute("memberProblem", e.getMessage());
      return overview(user, id, model);
    }
  }

  @PostMapping("/projects/{id}/members/remove")
  String unshare(
      Principal user, @PathVariable String id, @RequestParam(defaultValue = "") String member)
      throws IOException {
    return "redirect:" + projects.share(user, id, member, false).address() + "#people";
  }

  @PostMapping("/projects/{id}/delete")
  String delete(Principal user, @PathVariable String id) throws IOException {
    projects.delete(user, id);
    return "redirect:/projects";
  }

  @GetMapping("/projects/{id}/history")
  String history(
      Principal user,
      @PathVariable String id,
      @RequestParam(defaultValue = "" + Integer.MAX_VALUE) int from,
      Model model) {
    Project project = projects.get(user, id);
    int older = Math.min(from, project.current().number()) - MOST_LISTED;
    model
        .addAttribute("project", project)
        .addAttribute("versions", projects.history(project, from, MOST_LISTED))
        .addAttribute("older", older > 0 ? older : null)
        .addAttribute("mostCharacters", ProjectFiles.MOST_CHARACTERS);
    return "project/history";
  }

  @PostMapping("/projects/{id}/history")
  String restore(
      Principal user,
      @PathVariable String id,
      @RequestParam(defaultValue = "0") int restore,
      @RequestParam(defaultValue = "0") int version,
      @RequestParam(defaultValue = "") String release,
      HttpServletResponse response,
      Model model)
      throws IOException {
    Project project = projects.get(user, id);
    try {
      ProjectStore.requireVersion(project, version, HttpStatus.CONFLICT);
      ProjectFiles files = projects.files(project, restore);
      Releases released = releases.of(user, project, files);
      if (!released.areAgreedBy(release)) {
        response.setStatus(HttpStatus.CONFLICT.value());
        model.addAttribute("releases", released).addAttribute("restore", restore);
        return history(user, id, Integer.MAX_VALUE, model);
      }
      projects.replace(user, project, released.after("Restored version " + restore), files);
      return "redirect:" + project.address() + "/history";
    } catch (BridgeException e) {
      response.setStatus(Refusal.statusOf(e).value());
      model.addAttribute("refusal", e.getMessage());
      return history(user, id, Integer.MAX_VALUE, model);
    }
  }
}
