package org.dm1bridge.app.service.project;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.study.StudyTables;

/** The files of one version, as the command line takes them: each one's text by its name. */
public record ProjectFiles(Map<String, String> texts) {
  public static final String DICTIONARY = ProjectDefinition.DICTIONARY;

  /** The field map's column that keeps the target of a consent field while it is switched off. */
  public static final String FORMER_TARGET = "former_target";

  /** The column that keeps its choices. */
  public static final String FORMER_CHOICES = "former_choices";

  public static final ProjectFiles NONE = new ProjectFiles(Map.of());

  /** The limit for all texts together. */
  public static final int MOST_CHARACTERS = 30_000_000;

  private static final Pattern NAME =
      Pattern.compile("[a-z0-9][a-z0-9-]*\\.(csv|json|obo|xml|yaml)");

  public ProjectFiles {
    for (String name : texts.keySet()) {
      if (!NAME.matcher(name).matches()) {
        throw new IllegalArgumentException("A project's files have plain names of our own choice");
      }
    }
    texts = Collections.unmodifiableMap(new TreeMap<>(texts));
  }

  /** A file's text, or "" if there is no such file. */
  public String text(String name) {
    return texts.getOrDefault(name, "");
  }

  /** These files with one replaced, or with an empty text removed. */
  public ProjectFiles with(String name, String text) {
    Map<String, String> changed = new TreeMap<>(texts);
    changed.compute(name, (same, before) -> text.isEmpty() ? null : text);
    return new ProjectFiles(changed);
  }

  /** These files with several replaced or removed. */
  public ProjectFiles with(Map<String, String> changes) {
    Map<String, String> changed = new TreeMap<>(texts);
    changed.putAll(changes);
    changed.values().removeIf(String::isEmpty);
    return new ProjectFiles(changed);
  }

  /** These files without the tables that the study file does not name, which no run could place. */
  public ProjectFiles withoutUnnamedTables() {
    Set<String> unnamed = tables();
    unnamed.removeAll(new StudyTables(StudyFile.NAME, text(StudyFile.NAME)).names());
    Map<String, String> kept = new TreeMap<>(texts);
    kept.keySet().removeAll(unnamed);
    return new ProjectFiles(kept);
  }

  /** The names of the tables that the study file names. */
  public Set<String> tables() {
    Set<String> names = new TreeSet<>(texts.keySet());
    names.removeAll(ProjectDefinition.FILES);
    names.removeAll(Set.of(StudyFile.NAME, FieldMapFile.NAME));
    return names;
  }

  /** Writes a zip, whose bytes depend on the files and the time alone. */
  public void zipTo(OutputStream out, Instant time) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (Map.Entry<String, String> file : texts.entrySet()) {
      ZipEntry entry = new ZipEntry(file.getKey());
      entry.setTime(time.toEpochMilli());
      zip.putNextEntry(entry);
      zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
    }
    zip.close();
  }

  public void writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, String> file : texts.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
  }
}
