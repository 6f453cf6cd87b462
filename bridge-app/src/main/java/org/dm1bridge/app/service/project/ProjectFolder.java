package org.dm1bridge.app.service.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * One project on the disk. {@code project.json} is written last, so that a change appears whole or
 * not at all. Versions share the files that they have in common.
 */
record ProjectFolder(Path root) {
  static final int FORMAT = 1;

  private record Head(int format, String name, String owner, List<String> members, int version) {}

  /** Whether the project was ever saved whole. */
  boolean exists() {
    return Files.exists(head());
  }

  private Path head() {
    return root.resolve("project.json");
  }

  Project read() {
    Head head = JsonMapper.shared().readValue(head(), Head.class);
    return new Project(
        String.valueOf(root.getFileName()),
        head.name(),
        head.owner(),
        head.members(),
        version(head.version()));
  }

  ProjectVersion version(int number) {
    return JsonMapper.shared()
        .readValue(root.resolve("versions/" + number + ".json"), ProjectVersion.class);
  }

  ProjectFiles files(ProjectVersion version) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (Map.Entry<String, String> file : version.files().entrySet()) {
      try (InputStream in = new GZIPInputStream(Files.newInputStream(content(file.getValue())))) {
        texts.put(file.getKey(), new String(in.readAllBytes(), UTF_8));
      }
    }
    return new ProjectFiles(texts);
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

  void write(Project project) throws IOException {
    ProjectVersion current = project.current();
    replace(
        root.resolve("versions/" + current.number() + ".json"),
        JsonMapper.shared().writeValueAsBytes(current));
    replace(
        head(),
        JsonMapper.shared()
            .writeValueAsBytes(
                new Head(
                    FORMAT, project.name(), project.owner(), project.members(), current.number())));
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
