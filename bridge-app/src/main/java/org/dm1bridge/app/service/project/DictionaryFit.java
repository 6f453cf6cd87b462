package org.dm1bridge.app.service.project;

import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;

/**
 * How many of an upload's fields a project's dictionary has.
 *
 * @param total the fields of the larger dictionary if the upload has one, and else of its records.
 *     It is 0 where the upload does not name its fields.
 */
public record DictionaryFit(int shared, int total) {
  /** Studies that start from one template share their first forms, so half is not enough. */
  private static final double ENOUGH = 0.7;

  public static DictionaryFit of(ProjectDefinition upload, ProjectDefinition project) {
    if (!upload.hasDictionary()) {
      return ofRecords(upload, project);
    }
    Set<String> known = project.fields().stream().map(FormField::name).collect(Collectors.toSet());
    return new DictionaryFit(
        (int) upload.fields().stream().filter(field -> known.contains(field.name())).count(),
        Math.max(upload.fields().size(), known.size()));
  }

  /** The fit of the upload's records alone, which may be those of a few forms. */
  public static DictionaryFit ofRecords(ProjectDefinition upload, ProjectDefinition dictionary) {
    Set<String> columns = upload.records().columns();
    return new DictionaryFit(
        (int) columns.stream().filter(dictionary.headers()::contains).count(), columns.size());
  }

  public double share() {
    return total == 0 ? 0 : (double) shared / total;
  }

  public boolean isGood() {
    return share() >= ENOUGH;
  }

  public boolean isPoor() {
    return total > 0 && !isGood();
  }
}
