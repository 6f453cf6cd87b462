package org.dm1bridge.app.service.project;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.springframework.stereotype.Component;

/** The fields of projects' dictionaries. Thread-safe. */
@Component
public final class ProjectDictionaries {
  private static final int MOST_CACHED_FIELDS = 50_000;

  private final Cache<String, ProjectDefinition> byChecksum =
      Caffeine.newBuilder()
          .maximumWeight(MOST_CACHED_FIELDS)
          .<String, ProjectDefinition>weigher((sum, dictionary) -> dictionary.fields().size() + 1)
          .build();
  private final ProjectStore projects;
  private final ServiceFolder folder;
  private final FileRemover remover;
  private final ServiceSettings settings;

  ProjectDictionaries(
      ProjectStore projects, ServiceFolder folder, FileRemover remover, ServiceSettings settings) {
    this.projects = projects;
    this.folder = folder;
    this.remover = remover;
    this.settings = settings;
  }

  /** A version's dictionary, which is {@link ProjectDefinition#NONE} if it has none. */
  public ProjectDefinition of(Project project, ProjectVersion version) throws IOException {
    String sum = version.files().get(ProjectFiles.DICTIONARY);
    if (sum == null) {
      return ProjectDefinition.NONE;
    }
    ProjectDefinition dictionary = byChecksum.getIfPresent(sum);
    if (dictionary == null) {
      dictionary = read(projects.files(project, version.number()).text(ProjectFiles.DICTIONARY));
      byChecksum.put(sum, dictionary);
    }
    return dictionary;
  }

  private ProjectDefinition read(String text) throws IOException {
    Path work = Files.createTempDirectory(folder.work(), "");
    try {
      Path file = Files.writeString(work.resolve(ProjectFiles.DICTIONARY), text);
      Options options =
          Options.of(file)
              .confinedTo(work)
              .mappings(settings.mappings())
              .environment(settings.environment());
      return InputInventory.of(options, Set.of(), ProjectFiles.MOST_CHARACTERS).redcap();
    } finally {
      remover.delete(work);
    }
  }

  /** Whether somebody must look at the Privacy page before the next conversion in a browser. */
  public boolean awaitsPrivacyCheck(Project project) throws IOException {
    return project.privacyVersion() == 0 || !addedSincePrivacyCheck(project).isEmpty();
  }

  /** The fields that the dictionary has gained since the Privacy page was seen, if it has been. */
  public List<String> addedSincePrivacyCheck(Project project) throws IOException {
    if (project.privacyVersion() == 0) {
      return List.of();
    }
    Set<String> seen =
        of(project, projects.version(project, project.privacyVersion())).fields().stream()
            .map(FormField::name)
            .collect(Collectors.toSet());
    return of(project, project.current()).fields().stream()
        .map(FormField::name)
        .filter(name -> !seen.contains(name))
        .toList();
  }
}
