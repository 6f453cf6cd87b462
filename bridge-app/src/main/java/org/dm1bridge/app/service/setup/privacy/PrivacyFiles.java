package org.dm1bridge.app.service.setup.privacy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.io.InputFile;

/** What a project's study.yaml and field map say about privacy, and the edits to it. */
final class PrivacyFiles {
  static final String IDENTIFIERS = "identifiers";
  static final String RELEASED = "notIdentifiers";
  private static final String CONSENT_FIELDS = "consentFields";

  private final ProjectFiles files;
  private final FieldMap map;
  private final List<FieldMapping> rows;
  private final Map<String, Set<String>> lists = new HashMap<>();
  private final Map<String, Object> roles = new LinkedHashMap<>();
  private StudyYaml yaml;

  /** The folder is for a copy of the field map. */
  PrivacyFiles(ProjectFiles files, Path folder) throws IOException {
    this.files = files;
    yaml = StudyYaml.of(files);
    String text = files.text(FieldMapFile.NAME);
    map =
        text.isEmpty()
            ? FieldMap.NONE
            : FieldMapFile.read(
                InputFile.of(Files.writeString(folder.resolve(FieldMapFile.NAME), text)));
    rows = new ArrayList<>(map.rows());
    for (String key : List.of(IDENTIFIERS, RELEASED)) {
      yaml.texts(key).forEach(name -> list(key).add(name.toLowerCase(Locale.ROOT)));
    }
    yaml.map(CONSENT_FIELDS)
        .forEach((name, role) -> roles.put(name.toLowerCase(Locale.ROOT), role));
  }

  /** The names under a key, which may be changed. */
  Set<String> list(String key) {
    return lists.computeIfAbsent(key, same -> new LinkedHashSet<>());
  }

  String setting(String key) {
    return yaml.text(key).toLowerCase(Locale.ROOT);
  }

  void set(String key, String value) {
    yaml = yaml.with(key, value);
  }

  /** All that is said about a field's privacy, to tell whether somebody has changed it. */
  List<Object> about(String name) {
    return List.of(
        list(IDENTIFIERS).contains(name),
        list(RELEASED).contains(name),
        roles.getOrDefault(name, ""),
        rows.stream()
            .filter(row -> isOf(row, name))
            .flatMap(row -> row.targets().stream())
            .filter(target -> keepsBack(target) || isConsent(target))
            .toList());
  }

  /** Takes back what people have said to withhold a field. The rules may still withhold it. */
  void unlist(String name) {
    list(IDENTIFIERS).remove(name);
    dropTargets(row -> row.field().equals(name), PrivacyFiles::keepsBack);
  }

  /** Gives a field a role, or with "" leaves it to its wording. */
  void declare(String name, String role) {
    roles.compute(name, (same, old) -> role.isEmpty() ? null : role);
    if (role.equals("ignore")) {
      dropTargets(row -> isOf(row, name), PrivacyFiles::isConsent);
    }
  }

  private void dropTargets(Predicate<FieldMapping> which, Predicate<FieldTarget> dropped) {
    rows.replaceAll(
        row -> {
          if (!which.test(row) || row.targets().stream().noneMatch(dropped)) {
            return row;
          }
          List<FieldTarget> rest = row.targets().stream().filter(dropped.negate()).toList();
          return rest.isEmpty()
              ? FieldMapping.blank(row.field(), "Switched off on the Privacy page")
              : new FieldMapping(
                  row.field(),
                  rest,
                  row.unit(),
                  row.choices(),
                  row.fixed(),
                  row.basis(),
                  row.note(),
                  row.line());
        });
  }

  private static boolean isOf(FieldMapping row, String name) {
    return row.field().equals(name) || row.field().startsWith(name + "___");
  }

  private static boolean keepsBack(FieldTarget target) {
    return target == FieldTarget.Role.IDENTIFIER || target == FieldTarget.Role.OMIT;
  }

  private static boolean isConsent(FieldTarget target) {
    return target == FieldTarget.Role.WITHDRAWAL || target instanceof FieldTarget.Consent;
  }

  /** The project's files with the edits so far. */
  ProjectFiles edited() throws IOException {
    ProjectFiles edited =
        yaml.with(IDENTIFIERS, list(IDENTIFIERS))
            .with(RELEASED, list(RELEASED))
            .with(CONSENT_FIELDS, roles)
            .in(files);
    if (rows.equals(map.rows())) {
      return edited;
    }
    map.refuseMistakes(List.of());

    // Only the cells that differ are written, so that people's notes and further columns stay.
    FieldMapCells cells = new FieldMapCells(files.text(FieldMapFile.NAME));
    for (FieldMapping row : rows) {
      if (!row.equals(map.rowOf(row.field()))) {
        Map<String, String> own = cells.row(row.field());
        own.put("target", StringUtils.join(row.targets(), "; "));
        if (row.targets().isEmpty()) {
          own.keySet().removeAll(List.of("unit", "choices", FieldMapFile.FIXED, "basis"));
          own.merge("note", row.note(), (theirs, ours) -> ours + ". " + theirs);
        }
        cells.put(row.field(), own);
      }
    }
    return edited.with(FieldMapFile.NAME, cells.text());
  }
}
