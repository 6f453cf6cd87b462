package org.dm1bridge.app.service.setup;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.ProjectVersion;
import org.dm1bridge.app.service.web.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/**
 * A project as scripts see it.
 *
 * @param notes what the request's upload did to it
 */
record ProjectState(
    String id,
    String name,
    String owner,
    List<String> members,
    int version,
    String changedBy,
    Instant changed,
    List<String> files,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> notes) {

  static ProjectState of(Project project, List<String> notes) {
    ProjectVersion current = project.current();
    return new ProjectState(
        project.id(),
        project.name(),
        project.owner(),
        project.members(),
        current.number(),
        current.by(),
        current.at(),
        List.copyOf(current.files().keySet()),
        notes);
  }

  static ResponseEntity<ProjectState> answer(
      ResponseEntity.BodyBuilder start, Project project, List<String> notes) {
    return start
        .eTag(Integer.toString(project.current().number()))
        .contentType(MediaType.APPLICATION_JSON)
        .body(of(project, notes));
  }

  static ResponseEntity<ProjectState> ok(Project project) {
    return answer(ResponseEntity.ok(), project, List.of());
  }

  /** The project, if the request's If-Match names its newest version. */
  static Project matching(Project project, @Nullable String ifMatch) {
    if (ifMatch == null) {
      throw new Refusal(
          HttpStatus.PRECONDITION_REQUIRED,
          "project-changed",
          "Name the version that you are changing, as in If-Match: \"%d\", so that you overwrite nobody's work unawares."
              .formatted(project.current().number()));
    }
    if (!ifMatch.strip().equals("*")) {
      int seen = NumberUtils.toInt(StringUtils.strip(ifMatch, "W/\" "));
      ProjectStore.requireVersion(project, seen, HttpStatus.PRECONDITION_FAILED);
    }
    return project;
  }
}
