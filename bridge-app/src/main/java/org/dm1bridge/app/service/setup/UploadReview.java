package org.dm1bridge.app.service.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.jspecify.annotations.Nullable;

/**
 * What an upload would do to a project, and what a person must decide first.
 *
 * @param change how its dictionary differs from the project's, or null if it has none or the same
 * @param doubts why it may be another study's, or may weaken a rule
 * @param gaps where its columns and the project's dictionary do not meet
 * @param lostRules the rules of consent and identifiers whose fields its dictionary lacks
 * @param otherSettings its study files, field maps and tables that differ from the project's
 */
public record UploadReview(
    Project project,
    ProjectFiles files,
    ProjectDefinition dictionary,
    Task upload,
    InputInventory inventory,
    @Nullable DictionaryChange change,
    List<String> doubts,
    List<String> gaps,
    List<LostRule> lostRules,
    List<SettingsFile> otherSettings) {

  /**
   * A rule whose field is gone.
   *
   * @param withholds whether it keeps the field's values back, rather than reading consent from it
   * @param targets those of its row in the map, or else in the draft, or ""
   */
  public record LostRule(String field, String label, boolean withholds, String targets) {}

  /**
   * A person's answers.
   *
   * @param taken the names of the uploaded settings that replace the project's
   * @param renamed the new field that takes over each lost rule, where one does
   */
  record Decisions(Set<String> taken, Map<String, String> renamed) {
    static final Decisions NONE = new Decisions(Set.of(), Map.of());
  }

  /** Whether the records cannot be read, since neither they nor the project have a dictionary. */
  public boolean needsDictionary() {
    return !dictionary.hasDictionary() && inventory.redcap().needsDictionary();
  }

  /** The doubts, the gaps and the lost rules, a sentence each. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>(doubts);
    warnings.addAll(gaps);
    for (LostRule rule : lostRules) {
      warnings.add(
          "The dictionary lacks %s, which %s."
              .formatted(rule.field(), rule.withholds() ? "is withheld" : "records consent"));
    }
    return warnings;
  }

  boolean needsPerson() {
    return needsDictionary() || !warnings().isEmpty() || !otherSettings.isEmpty();
  }

  /** The project's files with the upload's dictionary and setup. */
  ProjectFiles withDefinition() {
    return files.with(inventory.redcap().texts());
  }
}
