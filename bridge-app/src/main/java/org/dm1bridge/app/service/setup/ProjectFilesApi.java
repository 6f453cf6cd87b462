package org.dm1bridge.app.service.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Reading;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.setup.UploadReview.Decisions;
import org.dm1bridge.app.service.web.Downloads;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.app.service.web.RequestFields;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartHttpServletRequest;

/** A project's files, for scripts. Every change names the version that it starts from. */
@RestController
@RequestMapping("/api/projects/{id}/files")
class ProjectFilesApi {
  /** The form of new files, for the OpenAPI description. */
  record ProjectFilesForm(
      @Schema(requiredMode = Schema.RequiredMode.REQUIRED) List<MultipartFile> file,
      @Schema(description = "Takes files that an earlier 409 warned of") boolean confirm,
      @Schema(
              name = "date-order",
              allowableValues = {"dmy", "mdy"})
          String dateOrder,
      String encoding) {}

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final UploadReviewer reviewer;
  private final ProjectImport importer;
  private final ProjectCheck check;
  private final ReleaseCheck releases;
  private final AuditLog audit;

  ProjectFilesApi(
      ProjectStore projects,
      ProjectUploads uploads,
      UploadReviewer reviewer,
      ProjectImport importer,
      ProjectCheck check,
      ReleaseCheck releases,
      AuditLog audit) {
    this.releases = releases;
    this.projects = projects;
    this.uploads = uploads;
    this.reviewer = reviewer;
    this.importer = importer;
    this.check = check;
    this.audit = audit;
  }

  @Operation(
      summary = "Replace the project's files of the kinds that are sent. No records are kept.",
      requestBody =
          @RequestBody(
              content =
                  @Content(
                      mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                      schema = @Schema(implementation = ProjectFilesForm.class))))
  @PutMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  ResponseEntity<ProjectState> putFiles(
      Principal user,
      @PathVariable String id,
      @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String seen,
      MultipartHttpServletRequest request)
      throws IOException {
    Project project = ProjectState.matching(projects.get(user, id), seen);
    RequestFields fields =
        new RequestFields(request.getParameterMap(), List.of("confirm", "date-order", "encoding"));
    boolean confirmed = fields.isTrue("confirm");
    Task upload = uploads.take(user, request, Reading.of(fields::text));
    try {
      return apply(user, reviewer.review(project, project.current().number(), upload), confirmed);
    } finally {
      uploads.discard(upload);
    }
  }

  @Operation(
      summary = "Replace one file with the request's body",
      requestBody = @RequestBody(content = @Content(mediaType = MediaType.TEXT_PLAIN_VALUE)))
  @PutMapping("/{name}")
  ResponseEntity<ProjectState> putFile(
      Principal user,
      @PathVariable String id,
      @PathVariable String name,
      @RequestParam(defaultValue = "false") boolean confirm,
      @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String seen,
      HttpServletRequest request)
      throws IOException {
    Project project = ProjectState.matching(projects.get(user, id), seen);
    byte[] content = request.getInputStream().readNBytes(ProjectFiles.MOST_CHARACTERS + 1);
    if (content.length > ProjectFiles.MOST_CHARACTERS) {
      throw ProjectStore.tooLarge();
    }
    Task upload = uploads.take(user, name, content);
    try {
      UploadReview review = reviewer.review(project, project.current().number(), upload);
      Set<String> names = new HashSet<>(review.inventory().redcap().texts().keySet());
      review.inventory().settings().forEach(file -> names.add(file.role()));
      if (review.inventory().hasData() || !names.equals(Set.of(name))) {
        throw new BridgeException(
            "bad-request",
            "This is not a project's %s. A new table must be sent to the project's /files, with the study.yaml that names it."
                .formatted(name));
      }
      return apply(user, review, confirm);
    } finally {
      uploads.discard(upload);
    }
  }

  private ResponseEntity<ProjectState> apply(Principal user, UploadReview review, boolean confirmed)
      throws IOException {
    if (review.inventory().kinds().containsValue(InputInventory.UNKNOWN)
        && review.inventory().descriptions().isEmpty()) {
      throw UploadReviewer.nothingKnown(review.inventory());
    }
    Set<String> all =
        review.otherSettings().stream().map(SettingsFile::name).collect(Collectors.toSet());
    ProjectImport.Plan plan = importer.plan(user, review, new Decisions(all, Map.of()));
    List<String> warnings = new ArrayList<>(review.warnings());
    warnings.addAll(plan.releases().sentences());
    if (!confirmed && !warnings.isEmpty()) {
      throw Releases.unconfirmed(warnings);
    }
    ProjectImport.Outcome outcome = importer.apply(user, plan);
    return ProjectState.answer(ResponseEntity.ok(), outcome.project(), outcome.news());
  }

  @Operation(summary = "Get one file. The ETag is the version that it is from.")
  @GetMapping("/{name}")
  void getFile(
      Principal user,
      @PathVariable String id,
      @PathVariable String name,
      @RequestParam(required = false) @Nullable Integer version,
      HttpServletResponse response)
      throws IOException {
    Project project = projects.get(user, id);
    int number = version == null ? project.current().number() : version;
    String text = having(projects.files(project, number), name).text(name);
    audit.done(
        user.getName(), "download", "project " + id, null, "version " + number + ": " + name);
    response.setHeader(HttpHeaders.ETAG, "\"" + number + "\"");
    String type = name.endsWith(".csv") ? "text/csv" : MediaType.TEXT_PLAIN_VALUE;
    Downloads.start(response, name, type + ";charset=UTF-8").write(text.getBytes(UTF_8));
  }

  @Operation(summary = "Remove one file, unless the others need it")
  @DeleteMapping("/{name}")
  ResponseEntity<ProjectState> deleteFile(
      Principal user,
      @PathVariable String id,
      @PathVariable String name,
      @RequestParam(defaultValue = "false") boolean confirm,
      @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String seen)
      throws IOException {
    Project project = ProjectState.matching(projects.get(user, id), seen);
    ProjectFiles before = having(projects.files(project), name);
    ProjectFiles after = before.with(name, "").withoutUnnamedTables();
    check.refuseNewMistakes(before, after, "");
    Releases released = releases.of(user, project, after);
    released.require(confirm);
    return ProjectState.ok(
        projects.replace(user, project, released.after("Removed " + name), after));
  }

  private static ProjectFiles having(ProjectFiles files, String name) {
    if (!files.texts().containsKey(name)) {
      throw Refusal.notFound("The project has no such file.");
    }
    return files;
  }
}
