package org.dm1bridge.app.service.convert;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.security.Principal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.engine.Reports;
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
  private static final List<String> TARGET_ORDER =
      List.of("sdtm", "fhir", "redcap", "cdash", "usdm", "udp");
  private static final int MOST_LISTED = 50;

  private final TaskStore store;
  private final UploadReceiver uploads;
  private final TaskQueue queue;
  private final AuditLog audit;
  private final ServiceSettings settings;

  /** A target as the form offers it. */
  public record Offer(String code, String name, List<String> formats) {
    private int rank() {
      return TARGET_ORDER.contains(code) ? TARGET_ORDER.indexOf(code) : TARGET_ORDER.size();
    }
  }

  ConvertPages(
      TaskStore store,
      UploadReceiver uploads,
      TaskQueue queue,
      AuditLog audit,
      ServiceSettings settings) {
    this.store = store;
    this.uploads = uploads;
    this.queue = queue;
    this.audit = audit;
    this.settings = settings;
  }

  @GetMapping("/")
  String home(Principal user, Model model) {
    model
        .addAttribute("tasks", store.of(user).stream().limit(MOST_LISTED).toList())
        .addAttribute("capacity", settings.capacity());
    return "convert";
  }

  @PostMapping(path = "/conversions", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String upload(Principal user, MultipartHttpServletRequest request, RedirectAttributes next)
      throws IOException {
    return take(user, UploadReceiver.of(request), next);
  }

  @PostMapping("/conversions/sample")
  String sample(Principal user, RedirectAttributes next) throws IOException {
    return take(user, UploadReceiver.sample(), next);
  }

  @PostMapping("/conversions/{id}/again")
  String again(Principal user, @PathVariable String id, RedirectAttributes next)
      throws IOException {
    return take(user, uploads.of(store.get(user, id)), next);
  }

  private String take(Principal user, List<UploadReceiver.Part> parts, RedirectAttributes next)
      throws IOException {
    try {
      return "redirect:/conversions/" + uploads.take(user, parts, true).id();
    } catch (BridgeException e) {
      next.addFlashAttribute("refusal", e.getMessage());
      return "redirect:/";
    }
  }

  @PostMapping("/conversions/{id}/convert")
  String convert(Principal user, @PathVariable String id, HttpServletRequest request) {
    // The form has a list of formats for each target, so that it works without a script.
    Map<String, String[]> fields = new HashMap<>(request.getParameterMap());
    String[] format = fields.get("format-" + request.getParameter("to"));
    fields.keySet().removeIf(name -> name.startsWith("format-"));
    if (format != null) {
      fields.put("format", format);
    }
    return "redirect:/conversions/" + queue.start(user, id, TaskOptions.read(fields, true)).id();
  }

  @PostMapping("/conversions/{id}/check")
  String check(Principal user, @PathVariable String id, HttpServletRequest request) {
    Map<String, String[]> fields = new HashMap<>(request.getParameterMap());
    fields.keySet().retainAll(TaskOptions.FOR_READING);
    return "redirect:/conversions/" + queue.start(user, id, TaskOptions.read(fields, false)).id();
  }

  @PostMapping("/conversions/{id}/delete")
  String delete(Principal user, @PathVariable String id) {
    queue.delete(store.get(user, id));
    return "redirect:/";
  }

  @GetMapping("/conversions/{id}")
  String show(Principal user, @PathVariable String id, Model model) throws IOException {
    Task task = store.get(user, id);
    model.addAttribute("task", task).addAttribute("expires", store.expiry(task));
    if (task.state() == Task.State.UPLOADED) {
      model
          .addAttribute("offers", offers())
          .addAttribute("purposes", Purpose.values())
          .addAttribute("files", task.files().entrySet().stream().limit(MOST_LISTED).toList());
      return "choose";
    }
    if (task.state() != Task.State.DONE) {
      model.addAttribute("step", queue.step(task));
      return "progress";
    }
    audit.done(user.getName(), "view", "conversion " + id, task.purpose(), "report");
    String report = Reports.bodyOf(Files.readString(store.report(id).resolve("index.html")));
    String link = "href=\"/api/conversions/" + task.id() + "/report/findings.csv\"";
    model.addAttribute("report", report.replace("href=\"findings.csv\"", link));
    return "result";
  }

  private static List<Offer> offers() {
    return Pipeline.targets().stream()
        .map(
            target -> new Offer(target.target(), Reports.nameOf(target.target()), target.formats()))
        .sorted(Comparator.comparingInt(Offer::rank))
        .toList();
  }
}
