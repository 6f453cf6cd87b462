package org.dm1bridge.app.service.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The files of one version, as the command line takes them: each one's text by its name. */
public record ProjectFiles(Map<String, String> texts) {
  public static final String DICTIONARY = "dictionary.csv";
  public static final ProjectFiles NONE = new ProjectFiles(Map.of());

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

  public void writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, String> file : texts.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
  }
}
