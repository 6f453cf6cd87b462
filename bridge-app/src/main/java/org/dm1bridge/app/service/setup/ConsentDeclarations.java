package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;

/** Keeps study.yaml from calling a field consent to the study where the field map overrules it. */
public final class ConsentDeclarations {
  private static final String KEY = "consentFields";

  private ConsentDeclarations() {}

  /** The files without the declaration of each field whose confirmed row names a purpose. */
  public static ProjectFiles withoutOverruled(ProjectFiles files) throws IOException {
    StudyYaml yaml = StudyYaml.of(files);
    Map<String, Object> roles = yaml.map(KEY);
    if (roles.isEmpty()) {
      return files;
    }
    FieldMapCells map = new FieldMapCells(files.text(FieldMapFile.NAME));
    boolean changed =
        roles
            .entrySet()
            .removeIf(
                role ->
                    "consent".equals(role.getValue())
                        && namesPurpose(map.row(role.getKey().toLowerCase(Locale.ROOT))));
    return changed ? yaml.with(KEY, roles).in(files) : files;
  }

  private static boolean namesPurpose(Map<String, String> row) {
    return row.getOrDefault("basis", "confirmed").equalsIgnoreCase("confirmed")
        && row.getOrDefault("target", "").toLowerCase(Locale.ROOT).contains("consent[");
  }
}
