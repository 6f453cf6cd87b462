package org.dm1bridge.app.service.setup;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.convert.ProjectOffer;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Reading;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.ProjectDictionaries;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages that make a project from an upload. */
@Controller
class NewProjectPages {
  static final String UNNAMED = "New project";

  private final ProjectStore projects;
  private final ProjectDictionaries dictionaries;
  private final ProjectUploads uploads;
  private final ProjectImport importer;
  private final ServiceSettings settings;

  NewProjectPages(
      ProjectStore projects,
      ProjectDictionaries dictionaries,
      ProjectUploads uploads,
      ProjectImport importer,
      ServiceSettings settings) {
    this.projects = projects;
    this.dictionaries = dictionaries;
    this.uploads = uploads;
    this.importer = importer;
    this.settings = settings;
  }

  @PostMapping(path = "/projects", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String fromFiles(
      Principal user,
      MultipartHttpServletRequest request,
      HttpServletResponse response,
      Model model,
      RedirectAttributes next)
      throws IOException {
    Task upload = uploads.take(user, request, Reading.of(request::getParameter));
    String name = StringUtils.defaultIfBlank(request.getParameter("name"), UNNAMED);
    return create(user, name, upload, ProjectOffer::isSurelyMeant, response, model, next);
  }

  @GetMapping("/conversions/{task}/project")
  String offer(Principal user, @PathVariable String task, Model model) throws IOException {
    return show(user, uploads.get(user, task), ProjectOffer::isSurelyMeant, model);
  }

  @PostMapping("/conversions/{task}/project")
  String fromUpload(
      Principal user,
      @PathVariable String task,
      HttpServletRequest request,
      HttpServletResponse response,
      Model model,
      RedirectAttributes next)
      throws IOException {
    Task upload =
        uploads.readAs(
            uploads.unstarted(user, uploads.get(user, task)), Reading.of(request::getParameter));
    String name = Objects.toString(request.getParameter("name"), "");
    Set<String> taken = ticked(request);
    return create(user, name, upload, file -> taken.contains(file.name()), response, model, next);
  }

  /** The names of the uploaded settings that a form takes. */
  static Set<String> ticked(HttpServletRequest request) {
    String[] names = request.getParameterValues("take");
    return names == null ? Set.of() : Set.copyOf(List.of(names));
  }

  private String create(
      Principal user,
      String name,
      Task upload,
      Predicate<SettingsFile> wanted,
      HttpServletResponse response,
      Model model,
      RedirectAttributes next)
      throws IOException {
    String problem = "nameProblem";
    try {
      ProjectStore.checkName(name);
      problem = "refusal";
      ProjectImport.Outcome outcome = importer.create(user, name, upload, wanted);
      next.addFlashAttribute("headline", "The project is made")
          .addFlashAttribute("news", outcome.news());
      return "redirect:" + outcome.project().address();
    } catch (BridgeException e) {
      response.setStatus(Refusal.statusOf(e).value());
      model.addAttribute("name", name);
      // The page has a card of its own that asks for a missing dictionary.
      if (!e.code().equals(ProjectImport.DICTIONARY_NEEDED)) {
        model.addAttribute(problem, e.getMessage());
      }
      return show(user, upload, wanted, model);
    }
  }

  private String show(Principal user, Task task, Predicate<SettingsFile> wanted, Model model)
      throws IOException {
    model
        .addAttribute("task", task)
        .addAttribute("chosen", task.howToRead().fields())
        .addAttribute("capacity", settings.capacity());
    try {
      ProjectOffer offer =
          ProjectOffer.of(user, uploads.inventory(task, Set.of()), projects, dictionaries);
      model
          .addAttribute("offer", offer)
          .addAttribute(
              "taken", offer.settings().stream().filter(wanted).map(SettingsFile::name).toList());
    } catch (BridgeException e) {
      model.addAttribute("refusal", e.getMessage());
    }
    return "project/new";
  }
}
