package org.dm1bridge.app.service.setup.coding;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.coding.OpenTermFinder.OpenTerm;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.text.Plural;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The page that lists what is still to be coded, and takes the filled-in tables. */
@Controller
class CodingPage {
  private static final int MOST_SHOWN = 8;

  /** An export up to this size is converted as the page opens. */
  private static final long SMALL_EXPORT = 2 << 20;

  /**
   * One kind's part of the page.
   *
   * @param open how many terms need coding, or null if that is not known
   * @param tables the project's files of this kind
   */
  public record Section(
      CodingKind kind, @Nullable Integer open, List<OpenTerm> commonest, List<String> tables) {}

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final OpenTermFinder finder;
  private final CodingEditor editor;
  private final AuditLog audit;

  CodingPage(
      ProjectStore projects,
      ProjectUploads uploads,
      OpenTermFinder finder,
      CodingEditor editor,
      AuditLog audit) {
    this.projects = projects;
    this.uploads = uploads;
    this.finder = finder;
    this.editor = editor;
    this.audit = audit;
  }

  @GetMapping("/projects/{id}/coding")
  String show(
      Principal user,
      @PathVariable String id,
      @RequestParam(defaultValue = "false") boolean count,
      Model model)
      throws IOException {
    Project project = projects.get(user, id);
    Task export = uploads.newest(user, id);
    boolean lists =
        export != null
            && (count
                || finder.knows(project, export)
                || FileUtils.sizeOfDirectory(uploads.folder(export).toFile()) <= SMALL_EXPORT);
    Map<CodingKind, List<OpenTerm>> open = new EnumMap<>(CodingKind.class);
    if (export != null && lists) {
      try {
        for (CodingKind kind : CodingKind.values()) {
          open.put(kind, finder.find(project, export, kind));
        }
        audit.done(user.getName(), "view", "project " + id, Purpose.CORE, "terms to code");
      } catch (BridgeException e) {
        model.addAttribute("failure", e.getMessage());
      }
    }
    StudyYaml study = StudyYaml.of(projects.files(project));
    model
        .addAttribute("project", project)
        .addAttribute("hasExport", export != null)
        .addAttribute("listed", lists)
        .addAttribute(
            "sections",
            Stream.of(CodingKind.values())
                .map(kind -> sectionOf(kind, open.get(kind), study))
                .toList());
    return "project/coding";
  }

  private static Section sectionOf(
      CodingKind kind, @Nullable List<OpenTerm> open, StudyYaml study) {
    return new Section(
        kind,
        open == null ? null : open.size(),
        open == null ? List.of() : open.stream().limit(MOST_SHOWN).toList(),
        study.texts(kind.studyKey()));
  }

  @PostMapping(
      path = "/projects/{id}/coding/{kind}",
      consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  String upload(
      Principal user,
      @PathVariable String id,
      @PathVariable String kind,
      MultipartHttpServletRequest request,
      HttpServletResponse response,
      Model model,
      RedirectAttributes next)
      throws IOException {
    Project project = projects.get(user, id);
    CodingKind table = CodingKind.of(kind);
    try {
      int rows =
          editor.add(
              user, id, table, request.getFile("file"), request.getParameter("replace") != null);
      next.addFlashAttribute(
          "saved",
          "Saved "
              + Plural.counted(rows, "row")
              + ". Convert again to use "
              + (rows == 1 ? "it." : "them."));
      return "redirect:" + project.address() + "/coding";
    } catch (BridgeException e) {
      response.setStatus(Refusal.statusOf(e).value());
      model
          .addAttribute("refusedKind", table)
          .addAttribute("mistakes", String.valueOf(e.getMessage()).lines().toList());
      return show(user, id, false, model);
    }
  }

  @PostMapping("/projects/{id}/coding/{kind}/remove")
  String remove(
      Principal user,
      @PathVariable String id,
      @PathVariable String kind,
      @RequestParam(defaultValue = "") String table,
      @RequestParam(defaultValue = "0") int version,
      RedirectAttributes next)
      throws IOException {
    Project project = projects.get(user, id);
    editor.remove(user, project, CodingKind.of(kind), table, version);
    next.addFlashAttribute("saved", "Removed " + table + ". History can bring it back.");
    return "redirect:" + project.address() + "/coding";
  }
}
