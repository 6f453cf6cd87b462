package org.dm1bridge.app.service.convert;

import com.google.common.collect.Maps;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectDictionaries;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.Reports;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages that take an upload, start its conversion and show its report. */
@Controller
class ConvertPages {
  private static final int MOST_LISTED = 50;
  private static final String LEAVE_OUT = "leave-out";
  private static final String PROJECT_GONE =
      "The project of these files has been deleted, or is no longer shared with you. Its settings, such as its identifiers, do not apply here.";

  private final TaskStore store;
  private final UploadReceiver uploads;
  private final TaskQueue queue;
  private final ProjectStore projects;
  private final ProjectDictionaries dictionaries;
  private final ProjectUploads exports;
  private final AuditLog audit;
  private final ServiceSettings settings;

  ConvertPages(
      TaskStore store,
      UploadReceiver uploads,
      TaskQueue queue,
      ProjectStore projects,
      ProjectDictionaries dictionaries,
      ProjectUploads exports,
      AuditLog audit,
      ServiceSettings settings) {
    this.store = store;
    this.uploads = uploads;
    this.queue = queue;
    this.projects = projects;
    this.dictionaries = dictionaries;
    this.exports = exports;
    this.audit = audit;
    this.settings = settings;
  }

  @GetMapping("/")
  String home(Principal user, Model model) {
    model
        .addAttribute("tasks", store.of(user).stream().limit(MOST_LISTED).toList())
        .addAttribute("projects", projects.of(user))
        .addAttribute("capacity", settings.capacity());
    return "convert";
  }

  @PostMapping(path = "/conversions", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String upload(Principal user, MultipartHttpServletRequest request, RedirectAttributes next)
      throws IOException {
    List<UploadReceiver.Part> parts = UploadReceiver.of(request);
    return open(() -> uploads.take(user, parts, Reading.of(request::getParameter), true), next);
  }

  @PostMapping("/conversions/sample")
  String sample(Principal user, RedirectAttributes next) throws IOException {
    return open(() -> uploads.take(user, UploadReceiver.sample(), Reading.PLAIN, true), next);
  }

  @PostMapping("/conversions/{id}/again")
  String again(Principal user, @PathVariable String id, RedirectAttributes next)
      throws IOException {
    Task task = store.get(user, id);
    return open(() -> uploads.copy(user, task, task.project()), next);
  }

  private static String open(IOSupplier<Task> upload, RedirectAttributes next) throws IOException {
    try {
      return "redirect:/conversions/" + upload.get().id();
    } catch (BridgeException e) {
      next.addFlashAttribute("refusal", e.getMessage());
      return "redirect:/";
    }
  }

  @PostMapping(path = "/conversions/{id}/files", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String add(
      Principal user,
      @PathVariable String id,
      MultipartHttpServletRequest request,
      RedirectAttributes next)
      throws IOException {
    Task task = store.get(user, id);
    try {
      return "redirect:/conversions/" + exports.add(user, task, request).id();
    } catch (BridgeException e) {
      next.addFlashAttribute("refusal", e.getMessage());
      return "redirect:/conversions/"
          + id
          + (task.state() == Task.State.UPLOADED ? "" : "/project");
    }
  }

  @PostMapping("/conversions/{id}/convert")
  String convert(Principal user, @PathVariable String id, HttpServletRequest request)
      throws IOException {
    Task task = leaveOut(store.get(user, id), request);
    Map<String, String[]> form =
        Maps.filterKeys(request.getParameterMap(), name -> !name.equals(LEAVE_OUT));
    if (task.project() == null || task.state() != Task.State.UPLOADED) {
      queue.start(user, id, TaskOptions.readPage(form), null);
    } else {
      // The page says why, if the project is out of reach or its Privacy page must be seen first.
      Project project = projects.find(user, task.project());
      if (project != null && !dictionaries.awaitsPrivacyCheck(project)) {
        exports.convert(user, project, task, form);
      }
    }
    return "redirect:/conversions/" + id;
  }

  @PostMapping("/conversions/{id}/check")
  String check(Principal user, @PathVariable String id, HttpServletRequest request)
      throws IOException {
    leaveOut(store.get(user, id), request);
    Map<String, String[]> fields =
        Maps.filterKeys(request.getParameterMap(), TaskOptions.FOR_READING::contains);
    return "redirect:/conversions/"
        + queue.start(user, id, TaskOptions.read(fields, false), null).id();
  }

  /** Leaves out the settings that the form names, each with the tables that only it explains. */
  private Task leaveOut(Task task, HttpServletRequest request) {
    String[] named = request.getParameterValues(LEAVE_OUT);
    if (named == null || task.project() != null || task.state() != Task.State.UPLOADED) {
      return task;
    }
    Set<String> files =
        uploads.inventory(task, Set.of()).settings().stream()
            .filter(file -> List.of(named).contains(file.name()))
            .flatMap(file -> file.sources().stream())
            .collect(Collectors.toSet());
    return store.amend(task.readAs(task.howToRead().without(files)));
  }

  @PostMapping("/conversions/{id}/delete")
  String delete(Principal user, @PathVariable String id) {
    Task task = store.get(user, id);
    queue.delete(task);
    Project project = projects.find(user, task.project());
    return "redirect:" + (project == null ? "/" : project.address());
  }

  @GetMapping("/conversions/{id}")
  String show(Principal user, @PathVariable String id, Model model) throws IOException {
    Task task = store.get(user, id);
    Project project = projects.find(user, task.project());
    model
        .addAttribute("task", task)
        .addAttribute("project", project)
        .addAttribute("expires", store.expiry(task));
    if (task.state() == Task.State.UPLOADED) {
      return choose(user, task, project, model);
    }
    if (task.state() != Task.State.DONE) {
      model.addAttribute("step", queue.step(task));
      return "progress";
    }
    audit.done(user.getName(), "view", "conversion " + id, task.purpose(), "report");
    String report =
        Reports.withLinks(
            Reports.bodyOf(Files.readString(store.report(id).resolve("index.html"))),
            new RemedyAddresses(task, project)::of);
    String link = "href=\"/api/conversions/" + task.id() + "/report/findings.csv\"";
    model.addAttribute("report", report.replace("href=\"findings.csv\"", link));
    return "result";
  }

  private String choose(Principal user, Task task, @Nullable Project project, Model model)
      throws IOException {
    Map<String, String> chosen = new HashMap<>(project == null ? Map.of() : project.lastChoices());
    chosen.putAll(task.howToRead().fields());
    model
        .addAttribute("chosen", chosen)
        .addAttribute("offers", TargetOffer.all())
        .addAttribute("purposes", Purpose.values())
        .addAttribute("capacity", settings.capacity())
        .addAttribute("files", task.files().entrySet().stream().limit(MOST_LISTED).toList());
    if (project != null) {
      model.addAttribute("awaitsPrivacy", dictionaries.awaitsPrivacyCheck(project));
      return "choose";
    }
    if (task.project() != null) {
      model
          .addAttribute(
              "task", store.amend(task.in(null).readAs(task.howToRead().without(Set.of()))))
          .addAttribute("refusal", PROJECT_GONE);
    }
    try {
      ProjectOffer offer =
          ProjectOffer.of(user, uploads.inventory(task, Set.of()), projects, dictionaries);
      model.addAttribute("offer", offer).addAttribute("taken", offer.takenUnasked());
    } catch (BridgeException e) {
      model.addAttribute("refusal", e.getMessage());
    }
    return "choose";
  }
}
