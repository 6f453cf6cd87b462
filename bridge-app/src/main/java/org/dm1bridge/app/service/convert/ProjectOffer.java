package org.dm1bridge.app.service.convert;

import java.io.IOException;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.dm1bridge.app.service.project.DictionaryFit;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectDictionaries;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.jspecify.annotations.Nullable;

/**
 * What a page offers for an upload that is no project's yet.
 *
 * @param projects the user's projects, the best fit first
 * @param suggested the one whose dictionary fits the upload, if any does
 */
public record ProjectOffer(
    List<Project> projects,
    @Nullable Project suggested,
    List<SettingsFile> settings,
    ProjectDefinition redcap) {

  private record Candidate(Project project, DictionaryFit fit) {}

  public static ProjectOffer of(
      Principal user, InputInventory upload, ProjectStore store, ProjectDictionaries dictionaries)
      throws IOException {
    List<Candidate> candidates = new ArrayList<>();
    for (Project project : store.of(user)) {
      try {
        ProjectDefinition own = dictionaries.of(project, project.current());
        candidates.add(new Candidate(project, DictionaryFit.of(upload.redcap(), own)));
      } catch (BridgeException damaged) {
        candidates.add(new Candidate(project, new DictionaryFit(0, 0)));
      }
    }
    candidates.sort(Comparator.comparingDouble(candidate -> -candidate.fit().share()));
    return new ProjectOffer(
        candidates.stream().map(Candidate::project).toList(),
        candidates.stream()
            .filter(candidate -> candidate.fit().isGood())
            .map(Candidate::project)
            .findFirst()
            .orElse(null),
        upload.settings(),
        upload.redcap());
  }

  /** The names of the settings that a new project takes unless its user says otherwise. */
  public Set<String> takenUnasked() {
    return Set.copyOf(
        settings.stream().filter(ProjectOffer::isSurelyMeant).map(SettingsFile::name).toList());
  }

  /**
   * Any table with the columns field and target passes for a field map, whatever it was made for.
   */
  public static boolean isSurelyMeant(SettingsFile file) {
    String name = file.name().substring(file.name().lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
    String header = file.texts().getOrDefault(file.role(), "").lines().findFirst().orElse("");
    return !file.role().equals(FieldMapFile.NAME)
        || name.startsWith("fields")
        || FieldMapFile.HEADER.stream().allMatch(header::contains);
  }
}
