package org.dm1bridge.app.service.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.apache.commons.codec.digest.DigestUtils;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.web.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * One project on the disk. {@code project.json} is written last, so that a change appears whole or
 * not at all. Versions share the files that they have in common.
 */
record ProjectFolder(Path root) {
  static final int FORMAT = 1;

  private record Head(
      int format,
      String name,
      String owner,
      List<String> members,
      int version,
      @Nullable Integer privacyVersion,
      @Nullable Map<String, String> lastChoices,
      @Nullable List<String> decidedFiles) {
    Head {
      Objects.requireNonNull(name);
      Objects.requireNonNull(owner);
      members = List.copyOf(members);
    }
  }

  /** Whether the project was ever saved whole. */
  boolean exists() {
    return Files.exists(head());
  }

  private Path head() {
    return root.resolve("project.json");
  }

  /** The project, or a refusal if it is damaged or a later release's. */
  Project read() {
    try {
      JsonNode stored = JsonMapper.shared().readTree(head());
      int format = stored.path("format").asInt(0);
      if (format > FORMAT) {
        throw unreadable("is stored in format " + format + ", which only a later release reads");
      }
      if (format < 1) {
        throw damaged();
      }
      Head head = JsonMapper.shared().treeToValue(stored, Head.class);
      return new Project(
          String.valueOf(root.getFileName()),
          head.name(),
          head.owner(),
          head.members(),
          version(head.version()),
          Objects.requireNonNullElse(head.privacyVersion(), 0),
          Objects.requireNonNullElse(head.lastChoices(), Map.of()),
          Objects.requireNonNullElse(head.decidedFiles(), List.of()));
    } catch (JacksonException e) {
      throw damaged();
    }
  }

  ProjectVersion version(int number) {
    try {
      ProjectVersion version =
          JsonMapper.shared()
              .readValue(root.resolve("versions/" + number + ".json"), ProjectVersion.class);
      if (version == null || version.number() != number) {
        throw damaged();
      }
      return version;
    } catch (JacksonException e) {
      throw damaged();
    }
  }

  ProjectFiles files(ProjectVersion version) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (Map.Entry<String, String> file : version.files().entrySet()) {
      String text = text(file.getValue());
      if (text == null) {
        throw damaged();
      }
      texts.put(file.getKey(), text);
    }
    return new ProjectFiles(texts);
  }

  /** The text that has this checksum, or null if it is missing or damaged. */
  private @Nullable String text(String sum) throws IOException {
    try (InputStream packed = Files.newInputStream(content(sum));
        InputStream in = new GZIPInputStream(packed)) {
      byte[] bytes = in.readAllBytes();
      return DigestUtils.sha256Hex(bytes).equals(sum) ? new String(bytes, UTF_8) : null;
    } catch (NoSuchFileException | ZipException | EOFException e) {
      return null;
    }
  }

  private Refusal damaged() {
    return unreadable("is damaged on the disk. The operator can restore its folder from a backup");
  }

  private Refusal unreadable(String why) {
    return new Refusal(
        HttpStatus.INTERNAL_SERVER_ERROR,
        "project-unreadable",
        "The project " + root.getFileName() + " " + why + ".");
  }

  /** Stores the files' texts, and returns their checksums. */
  Map<String, String> store(ProjectFiles files) throws IOException {
    Map<String, String> sums = new TreeMap<>();
    for (Map.Entry<String, String> file : files.texts().entrySet()) {
      String sum = DigestUtils.sha256Hex(file.getValue());
      sums.put(file.getKey(), sum);
      if (!Files.exists(content(sum))) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
          out.write(file.getValue().getBytes(UTF_8));
        }
        replace(content(sum), packed.toByteArray());
      }
    }
    return sums;
  }

  void write(ProjectVersion version) throws IOException {
    replace(
        root.resolve("versions/" + version.number() + ".json"),
        JsonMapper.shared().writeValueAsBytes(version));
  }

  void write(Project project) throws IOException {
    Head head =
        new Head(
            FORMAT,
            project.name(),
            project.owner(),
            project.members(),
            project.current().number(),
            project.privacyVersion(),
            project.lastChoices(),
            project.decidedFiles());
    replace(head(), JsonMapper.shared().writeValueAsBytes(head));
  }

  /**
   * Removes the project. Its head goes first, so that a crash leaves no half of one to be opened.
   */
  void delete(FileRemover remover) throws IOException {
    Files.delete(head());
    remover.delete(root);
  }

  private Path content(String sum) {
    return root.resolve("files/" + sum + ".gz");
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.getParent());
    Path draft = Files.write(file.resolveSibling(file.getFileName() + ".new"), content);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
