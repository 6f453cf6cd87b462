package org.dm1bridge.app.service.convert;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.google.common.collect.Maps;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import java.io.IOException;
import java.security.Principal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.web.RequestFields;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Starts, follows and deletes conversions and validations for scripts. */
@RestController
@RequestMapping("/api")
class ConversionApi {
  private static final String FIELDS = "The field map as a file, or the word auto to draft one";
  private static final String PROJECT = "The id of a project, whose files then describe the export";
  private static final String VERSION = "The project's version. Default: the newest";
  private static final List<String> PROJECT_FIELDS = List.of("project", "version");

  /** A task as scripts see it. The addresses appear once there is something at them. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Status(
      String id,
      @Schema(allowableValues = {"uploaded", "queued", "running", "done", "failed"}) String status,
      @Nullable String to,
      @Nullable String format,
      @Nullable String purpose,
      @Nullable String project,
      @Nullable Integer version,
      List<String> files,
      TaskQueue.@Nullable Step progress,
      @Nullable String message,
      Task.@Nullable Counts totals,
      @Nullable String report,
      @Nullable String result,
      @Nullable Instant expires) {}

  /** The form of a conversion, for the OpenAPI description. */
  record ConversionForm(
      @Schema(requiredMode = Schema.RequiredMode.REQUIRED) List<MultipartFile> file,
      @Schema(requiredMode = Schema.RequiredMode.REQUIRED, example = "sdtm") String to,
      String format,
      @Schema(defaultValue = "core") String purpose,
      @Schema(
              name = "partial-dates",
              allowableValues = {"omit", "first-day"})
          String partialDates,
      @Schema(
              name = "date-order",
              allowableValues = {"dmy", "mdy"})
          String dateOrder,
      String encoding,
      @Schema(description = FIELDS) String fields,
      @Schema(description = PROJECT) String project,
      @Schema(description = VERSION) Integer version,
      boolean ledger,
      boolean strict) {}

  /** The form of a validation, for the OpenAPI description. */
  record ValidationForm(
      @Schema(requiredMode = Schema.RequiredMode.REQUIRED) List<MultipartFile> file,
      @Schema(
              name = "date-order",
              allowableValues = {"dmy", "mdy"})
          String dateOrder,
      String encoding,
      @Schema(description = FIELDS) String fields,
      @Schema(description = PROJECT) String project,
      @Schema(description = VERSION) Integer version) {}

  private final TaskStore store;
  private final UploadReceiver uploads;
  private final TaskQueue queue;

  private final ProjectStore projects;
  private final ProjectIntake intake;

  ConversionApi(
      TaskStore store,
      UploadReceiver uploads,
      TaskQueue queue,
      ProjectStore projects,
      ProjectIntake intake) {
    this.projects = projects;
    this.intake = intake;
    this.store = store;
    this.uploads = uploads;
    this.queue = queue;
  }

  @Operation(
      summary = "Start a conversion",
      requestBody =
          @RequestBody(
              content =
                  @Content(
                      mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                      schema = @Schema(implementation = ConversionForm.class))))
  @ResponseStatus(HttpStatus.ACCEPTED)
  @PostMapping(
      path = "/conversions",
      consumes = MediaType.MULTIPART_FORM_DATA_VALUE,
      produces = MediaType.APPLICATION_JSON_VALUE)
  ResponseEntity<Status> convert(Principal user, MultipartHttpServletRequest request)
      throws IOException {
    return accept(user, request, true);
  }

  @Operation(
      summary = "Start a validation, which is then followed like a conversion",
      requestBody =
          @RequestBody(
              content =
                  @Content(
                      mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                      schema = @Schema(implementation = ValidationForm.class))))
  @ResponseStatus(HttpStatus.ACCEPTED)
  @PostMapping(
      path = "/validations",
      consumes = MediaType.MULTIPART_FORM_DATA_VALUE,
      produces = MediaType.APPLICATION_JSON_VALUE)
  ResponseEntity<Status> validate(Principal user, MultipartHttpServletRequest request)
      throws IOException {
    return accept(user, request, false);
  }

  private ResponseEntity<Status> accept(
      Principal user, MultipartHttpServletRequest request, boolean converting) throws IOException {
    Map<String, String[]> fields = new HashMap<>(request.getParameterMap());
    RequestFields ofProject =
        new RequestFields(Maps.filterKeys(fields, PROJECT_FIELDS::contains), PROJECT_FIELDS);
    fields.keySet().removeAll(PROJECT_FIELDS);
    TaskOptions read = TaskOptions.read(fields, converting);
    String fieldMap = UploadReceiver.fieldMapOf(request);
    TaskOptions choices = fieldMap == null ? read : read.withFieldsFile(fieldMap);

    // A blank id is refused, since the export would else leave without its project's rules.
    Project project =
        PROJECT_FIELDS.stream().anyMatch(request.getParameterMap()::containsKey)
            ? projects.get(user, Objects.toString(ofProject.text("project"), ""))
            : null;
    if (project != null && choices.namesFieldMap()) {
      throw TaskQueue.ownFieldMap();
    }
    Integer version = versionIn(ofProject);
    Reading reading = new Reading(Set.of(), choices.dateOrder(), choices.encoding());
    Task upload = uploads.take(user, UploadReceiver.of(request), reading, false);
    String id = upload.id();
    try {
      Integer used = project == null ? null : intake.admit(user, project, version, upload);
      Task task = queue.start(user, id, choices, used);
      var location = ServletUriComponentsBuilder.fromContextPath(request).path(address(task));
      return ResponseEntity.accepted().location(location.build().toUri()).body(describe(task));
    } catch (IOException | RuntimeException e) {
      store.remove(id);
      throw e;
    }
  }

  private static @Nullable Integer versionIn(RequestFields fields) {
    String text = fields.text("version");
    if (text != null && !text.matches("\\d{1,9}")) {
      throw new BridgeException("bad-request", "The field \"version\" takes a version's number.");
    }
    return text == null ? null : Integer.valueOf(text);
  }

  @Operation(summary = "List your conversions and validations, the newest first")
  @GetMapping(path = "/conversions", produces = MediaType.APPLICATION_JSON_VALUE)
  List<Status> list(Principal user) {
    return store.of(user).stream().map(this::describe).toList();
  }

  @Operation(summary = "See how far it has come")
  @GetMapping(path = "/conversions/{id}", produces = MediaType.APPLICATION_JSON_VALUE)
  Status status(Principal user, @PathVariable String id) {
    return describe(store.get(user, id));
  }

  @Operation(summary = "Stop it, and delete its upload and result")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @DeleteMapping("/conversions/{id}")
  void delete(Principal user, @PathVariable String id) {
    queue.delete(store.get(user, id));
  }

  private static String address(Task task) {
    return "/api/conversions/" + task.id();
  }

  private Status describe(Task task) {
    TaskOptions choices = task.choices();
    Purpose purpose = task.purpose();
    return new Status(
        task.id(),
        task.state().code(),
        task.target(),
        choices == null ? null : choices.format(),
        purpose == null ? null : purpose.code(),
        task.project(),
        task.version(),
        List.copyOf(task.files().keySet()),
        task.underWay() ? queue.step(task) : null,
        task.message().isEmpty() ? null : task.message(),
        task.totals(),
        task.totals() == null ? null : address(task) + "/report",
        task.hasData() ? address(task) + "/result" : null,
        task.underWay() ? null : store.expiry(task));
  }
}
