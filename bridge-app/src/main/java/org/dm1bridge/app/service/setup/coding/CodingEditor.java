package org.dm1bridge.app.service.setup.coding;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.security.Principal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.ProjectCheck;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.multipart.MultipartFile;

/** Adds filled-in tables to a project, and takes tables out of it. */
@Component
final class CodingEditor {
  private static final int MOST_MB = 10;

  private final ProjectStore projects;
  private final Workbench workbench;
  private final ProjectCheck check;

  CodingEditor(ProjectStore projects, Workbench workbench, ProjectCheck check) {
    this.projects = projects;
    this.workbench = workbench;
    this.check = check;
  }

  /**
   * Adds the rows that are filled in, and returns their number.
   *
   * @param replace whether a row may take the place of another coding of its term
   */
  int add(
      Principal user, String id, CodingKind kind, @Nullable MultipartFile upload, boolean replace)
      throws IOException {
    if (upload == null || upload.isEmpty()) {
      throw new BridgeException("bad-request", "Choose the table that you filled in.");
    }
    if (upload.getSize() > MOST_MB * (1L << 20)) {
      throw new Refusal(
          HttpStatus.CONTENT_TOO_LARGE,
          "input-too-large",
          "A coding table may have up to " + MOST_MB + " MB.");
    }
    CodingSheet filled = read(kind, upload.getBytes());
    if (filled.rows().isEmpty()) {
      throw new BridgeException(
          "table-mistake",
          "No row has anything in the column "
              + kind.answer()
              + ". Fill it in, and save the file.");
    }
    projects.change(
        user,
        id,
        "Added " + Plural.counted(filled.rows().size(), "row") + " to " + kind.file(),
        newest -> merged(newest, filled, replace));
    return filled.rows().size();
  }

  private ProjectFiles merged(ProjectFiles before, CodingSheet filled, boolean replace)
      throws IOException {
    CodingKind kind = filled.kind();
    String text = before.text(kind.file());
    CodingSheet known =
        text.isEmpty()
            ? new CodingSheet(kind, Map.of())
            : read(kind, text.getBytes(StandardCharsets.UTF_8));
    List<String> lines = known.contradictedBy(filled);
    if (!replace && !lines.isEmpty()) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "table-mistake",
          "The project already codes some of these differently (line "
              + Names.someOf(lines, 10)
              + "), so nothing was saved. To overwrite that, choose to replace earlier coding.");
    }
    StudyYaml study = StudyYaml.of(before);
    // First, since of several labels for one code the first counts.
    Set<String> tables = new LinkedHashSet<>(List.of(kind.file()));
    tables.addAll(study.texts(kind.studyKey()));
    ProjectFiles after =
        study.with(kind.studyKey(), tables).in(before).with(kind.file(), known.with(filled));
    check.refuseNewMistakes(before, after, "");
    return after;
  }

  private CodingSheet read(CodingKind kind, byte[] content) throws IOException {
    return workbench.with(
        ProjectFiles.NONE,
        null,
        (options, spare) ->
            CodingSheet.read(
                kind,
                new InputFile("The table", Files.write(spare.resolve("table"), content), null)));
  }

  /** Takes a table out, unless somebody has changed it since the version that the user saw. */
  void remove(Principal user, Project project, CodingKind kind, String name, int seen)
      throws IOException {
    String asSeen = projects.files(project, seen).text(name);
    if (!StudyYaml.of(projects.files(project)).texts(kind.studyKey()).contains(name)) {
      throw Refusal.notFound("The project has no such table.");
    }
    projects.change(
        user,
        project.id(),
        "Removed " + name,
        newest -> {
          if (!newest.text(name).equals(asSeen)) {
            throw new Refusal(
                HttpStatus.CONFLICT,
                "table-mistake",
                "Somebody has changed "
                    + name
                    + " meanwhile, so it was not removed. The history says who.");
          }
          StudyYaml study = StudyYaml.of(newest);
          List<String> rest =
              study.texts(kind.studyKey()).stream().filter(table -> !table.equals(name)).toList();
          return study.with(kind.studyKey(), rest).in(newest).withoutUnnamedTables();
        });
  }
}
