package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.springframework.stereotype.Component;

/** Finds what a conversion would refuse in a project's files, before any record is at hand. */
@Component
public final class ProjectCheck {
  private static final Pattern SUBJECT_COLUMN =
      Pattern.compile("(?i)u?subjid|record_id|redcap_.*|(subject|patient)([ _]?id)?");
  private static final Pattern PLACE = Pattern.compile(":\\d+");

  /** The engine reads coding tables only beside data, and a dictionary alone counts as data. */
  private static final String STAND_IN =
      "field_name,form_name,field_type,field_label\nid,form,text,Id\n";

  private final Workbench workbench;

  ProjectCheck(Workbench workbench) {
    this.workbench = workbench;
  }

  /** The settings of a project's study file. */
  Study study(ProjectFiles files) throws IOException {
    if (files.text(StudyFile.NAME).isEmpty()) {
      return Study.NONE;
    }
    return workbench.with(
        files,
        null,
        (options, spare) -> StudyFile.read(fileOf(options, StudyFile.NAME), path -> true));
  }

  /** The rows of a project's field map that can be read. */
  FieldMap fieldMap(ProjectFiles files) throws IOException {
    String text = files.text(FieldMapFile.NAME);
    return text.isEmpty()
        ? FieldMap.NONE
        : workbench.with(
            ProjectFiles.NONE.with(FieldMapFile.NAME, text),
            null,
            (options, spare) -> FieldMapFiles.read(fileOf(options, FieldMapFile.NAME)));
  }

  static InputFile fileOf(Options project, String name) {
    return InputFile.of(Path.of(project.inputs().get(0), name));
  }

  /** Refuses files for the mistakes that the earlier files did not have. */
  public void refuseNewMistakes(ProjectFiles before, ProjectFiles after, String idField)
      throws IOException {
    for (String table : after.tables()) {
      if (!after.text(table).equals(before.text(table))) {
        refuseSubjects(after, table, idField);
      }
    }
    List<String> mistakes = new ArrayList<>(mistakes(after));
    if (!mistakes.isEmpty()) {
      Set<String> known =
          Set.copyOf(mistakes(before).stream().map(ProjectCheck::unplaced).toList());
      // The engine stops at the first file with mistakes, so only the map's can be passed over.
      mistakes.removeIf(
          mistake -> mistake.startsWith(FieldMapFile.NAME) && known.contains(unplaced(mistake)));
    }
    if (!mistakes.isEmpty()) {
      throw new BridgeException("invalid-setting", String.join("\n", mistakes));
    }
  }

  private static String unplaced(String mistake) {
    return PLACE.matcher(mistake).replaceFirst("");
  }

  private void refuseSubjects(ProjectFiles files, String table, String idField) throws IOException {
    if (!table.endsWith(".csv")) {
      return;
    }
    List<String> header =
        workbench.with(
            ProjectFiles.NONE.with(table, files.text(table)),
            null,
            (options, spare) -> TableReader.headerOf(fileOf(options, table)));
    for (String column : header) {
      if (SUBJECT_COLUMN.matcher(column).matches()
          || (!idField.isEmpty() && column.toLowerCase(Locale.ROOT).equals(idField))) {
        throw new BridgeException(
            "invalid-setting",
            "%s has the column %s, so its rows are about subjects. A project holds no patient data: keep only the terms and their codes."
                .formatted(table, column));
      }
    }
  }

  /** Each mistake on a line of its own. */
  List<String> mistakes(ProjectFiles files) throws IOException {
    try {
      Study study = study(files);
      if (!files.text(ProjectFiles.DICTIONARY).isEmpty()) {
        tryOut(files);
        return List.of();
      }
      fieldMap(files).refuseMistakes(List.of());
      if (!files.tables().isEmpty()) {
        tryOut(
            files
                .with(ProjectFiles.DICTIONARY, STAND_IN)
                .with(FieldMapFile.NAME, "")
                .with(StudyFile.NAME, tablesOf(study)));
      }
      return List.of();
    } catch (BridgeException e) {
      return String.valueOf(e.getMessage()).lines().toList();
    }
  }

  private static String tablesOf(Study study) {
    StringBuilder settings = new StringBuilder();
    for (String key : Study.FILE_KEYS) {
      settings.append(
          key + ": " + study.files(key).stream().map(Path::getFileName).toList() + "\n");
    }
    return settings.toString();
  }

  /** A validation is quicker, but only a conversion reads the tables. */
  private void tryOut(ProjectFiles files) throws IOException {
    workbench.with(
        files,
        null,
        (options, spare) ->
            files.tables().isEmpty()
                ? Pipeline.validate(options)
                : Pipeline.convert(options.to("sdtm").out(spare.resolve("sdtm"))));
  }
}
