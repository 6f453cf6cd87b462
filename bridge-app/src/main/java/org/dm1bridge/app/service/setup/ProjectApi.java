package org.dm1bridge.app.service.setup;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Reading;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.ProjectVersion;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Downloads;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.app.service.web.RequestFields;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Projects, their versions and their members, for scripts. The pages' downloads come from here. */
@RestController
@RequestMapping("/api/projects")
class ProjectApi {
  /** The form of a new project, for the OpenAPI description. */
  record NewProjectForm(
      @Schema(requiredMode = Schema.RequiredMode.REQUIRED) List<MultipartFile> file,
      String name,
      @Schema(
              name = "date-order",
              allowableValues = {"dmy", "mdy"})
          String dateOrder,
      String encoding) {}

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final ProjectImport importer;
  private final ReleaseCheck releases;
  private final AuditLog audit;
  private final ServiceSettings settings;

  ProjectApi(
      ProjectStore projects,
      ProjectUploads uploads,
      ProjectImport importer,
      ReleaseCheck releases,
      AuditLog audit,
      ServiceSettings settings) {
    this.projects = projects;
    this.uploads = uploads;
    this.importer = importer;
    this.releases = releases;
    this.audit = audit;
    this.settings = settings;
  }

  @Operation(
      summary = "Make a project from an export, or from a project's files. No records are kept.",
      requestBody =
          @RequestBody(
              content =
                  @Content(
                      mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                      schema = @Schema(implementation = NewProjectForm.class))))
  @ResponseStatus(HttpStatus.CREATED)
  @PostMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  ResponseEntity<ProjectState> createProject(Principal user, MultipartHttpServletRequest request)
      throws IOException {
    RequestFields fields =
        new RequestFields(request.getParameterMap(), List.of("name", "date-order", "encoding"));
    String name =
        ProjectStore.checkName(
            StringUtils.defaultIfEmpty(fields.text("name"), NewProjectPages.UNNAMED));
    Task upload = uploads.take(user, request, Reading.of(fields::text));
    try {
      ProjectImport.Outcome outcome = importer.create(user, name, upload, file -> true);
      Project project = outcome.project();
      var location =
          ServletUriComponentsBuilder.fromContextPath(request).path("/api" + project.address());
      return ProjectState.answer(
          ResponseEntity.created(location.build().toUri()), project, outcome.news());
    } finally {
      uploads.discard(upload);
    }
  }

  @Operation(summary = "List your own and shared projects, the last changed first")
  @GetMapping(produces = MediaType.APPLICATION_JSON_VALUE)
  List<ProjectState> listProjects(Principal user) {
    return projects.of(user).stream().map(project -> ProjectState.of(project, List.of())).toList();
  }

  @Operation(summary = "Get a project. Its ETag is its version.")
  @GetMapping("/{id}")
  ResponseEntity<ProjectState> getProject(Principal user, @PathVariable String id) {
    return ProjectState.ok(projects.get(user, id));
  }

  @Operation(summary = "Delete a project with its history. Only its owner may.")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @DeleteMapping("/{id}")
  void deleteProject(Principal user, @PathVariable String id) throws IOException {
    projects.delete(user, id);
  }

  @Operation(summary = "Rename a project. Only its owner may.")
  @PostMapping("/{id}/name")
  ResponseEntity<ProjectState> renameProject(
      Principal user, @PathVariable String id, @RequestParam(defaultValue = "") String name)
      throws IOException {
    return ProjectState.ok(projects.rename(user, id, name));
  }

  @Operation(summary = "Share a project with a user. Only its owner may.")
  @PutMapping("/{id}/members/{name}")
  ResponseEntity<ProjectState> addMember(
      Principal user, @PathVariable String id, @PathVariable String name) throws IOException {
    projects.owned(user, id);
    return ProjectState.ok(
        projects.share(user, id, MemberNames.of(name, settings.accounts()), true));
  }

  @Operation(summary = "Stop sharing a project with a user. Only its owner may.")
  @DeleteMapping("/{id}/members/{name}")
  ResponseEntity<ProjectState> removeMember(
      Principal user, @PathVariable String id, @PathVariable String name) throws IOException {
    if (!projects.owned(user, id).members().contains(name)) {
      throw Refusal.notFound("The project has no member of this name.");
    }
    return ProjectState.ok(projects.share(user, id, name, false));
  }

  @Operation(summary = "List a project's versions, the newest first")
  @GetMapping(path = "/{id}/versions", produces = MediaType.APPLICATION_JSON_VALUE)
  List<ProjectVersion> listVersions(Principal user, @PathVariable String id) {
    return projects.history(projects.get(user, id), Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  @Operation(summary = "Save an earlier version's files as a new version")
  @PostMapping("/{id}/versions/{number}/restore")
  ResponseEntity<ProjectState> restoreVersion(
      Principal user,
      @PathVariable String id,
      @PathVariable int number,
      @RequestParam(defaultValue = "false") boolean confirm,
      @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String seen)
      throws IOException {
    Project project = ProjectState.matching(projects.get(user, id), seen);
    ProjectFiles files = projects.files(project, number);
    Releases released = releases.of(user, project, files);
    released.require(confirm);
    return ProjectState.ok(
        projects.replace(user, project, released.after("Restored version " + number), files));
  }

  @Operation(summary = "Get the files that the command line and jobs take, as a zip")
  @GetMapping("/{id}/download")
  void downloadProject(
      Principal user,
      @PathVariable String id,
      @RequestParam(required = false) @Nullable Integer version,
      HttpServletResponse response)
      throws IOException {
    Project project = projects.get(user, id);
    ProjectVersion wanted =
        version == null ? project.current() : projects.version(project, version);
    ProjectFiles files = projects.files(project, wanted.number());
    audit.done(user.getName(), "download", "project " + id, null, "version " + wanted.number());
    String name = "project-%s-v%d.zip".formatted(StringUtils.left(id, 8), wanted.number());
    files.zipTo(Downloads.start(response, name, "application/zip"), wanted.at());
  }
}
