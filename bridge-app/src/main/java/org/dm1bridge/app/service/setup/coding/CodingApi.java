package org.dm1bridge.app.service.setup.coding;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.Principal;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.web.Downloads;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.Purpose;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** The coding tables for scripts. The page's downloads come from here too. */
@RestController
@RequestMapping("/api/projects/{id}/coding/{kind}")
class CodingApi {
  /** How many rows were taken, and the project's version with them. */
  record Added(int rows, int version) {}

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final OpenTermFinder finder;
  private final CodingEditor editor;
  private final AuditLog audit;

  CodingApi(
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

  @Operation(
      summary =
          "Get the terms of your newest export that still need meddra, whodrug or labels, as CSV")
  @GetMapping
  void download(
      Principal user,
      @PathVariable String id,
      @PathVariable String kind,
      HttpServletResponse response)
      throws IOException {
    Project project = projects.get(user, id);
    CodingKind table = CodingKind.of(kind);
    Task export = uploads.newest(user, id);
    if (export == null) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "not-ready",
          "The terms come from an export, and you have none in this project. Upload one.");
    }
    String text = CodingSheet.blank(table, finder.find(project, export, table));
    audit.done(
        user.getName(),
        "download",
        "project " + id,
        Purpose.CORE,
        "terms to code: " + table.code());
    Downloads.start(response, "to-code-" + table.code() + ".csv", "text/csv;charset=UTF-8")
        .write(text.getBytes(StandardCharsets.UTF_8));
  }

  @Operation(summary = "Add the filled-in rows of that table, sent as the part file")
  @PostMapping(
      consumes = MediaType.MULTIPART_FORM_DATA_VALUE,
      produces = MediaType.APPLICATION_JSON_VALUE)
  Added upload(
      Principal user,
      @PathVariable String id,
      @PathVariable String kind,
      @RequestParam(required = false) @Nullable MultipartFile file,
      @RequestParam(defaultValue = "false") boolean replace)
      throws IOException {
    projects.get(user, id);
    int rows = editor.add(user, id, CodingKind.of(kind), file, replace);
    return new Added(rows, projects.get(user, id).current().number());
  }
}
