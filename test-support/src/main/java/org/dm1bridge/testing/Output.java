package org.dm1bridge.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** An output folder, read without the product's own readers. */
public record Output(Path folder) {
  private static final String GUIDE = "csdrg.docx";
  private static final ObjectMapper JSON = new ObjectMapper();

  public JsonNode report() {
    return json(text("report/report.json"));
  }

  /** The report's findings with this code. */
  public List<JsonNode> findings(String code) {
    return report()
        .path("findings")
        .valueStream()
        .filter(finding -> finding.path("code").asText().equals(code))
        .toList();
  }

  /** The resources of one NDJSON file, or none if there is no such file. */
  public List<JsonNode> resources(String type) {
    return Files.exists(folder.resolve(type + ".ndjson"))
        ? text(type + ".ndjson").lines().map(Output::json).toList()
        : List.of();
  }

  /**
   * The texts at a type and JSON pointer, such as {@code Patient/identifier/0/value}, in each
   * resource that has one. A step that is a star stands for every item of a list.
   */
  public List<String> elements(String path) {
    List<String> steps = List.of(path.split("/", -1));
    Stream<JsonNode> found = resources(steps.get(0)).stream();
    for (String step : steps.subList(1, steps.size())) {
      found =
          found.flatMap(
              node -> step.equals("*") ? node.valueStream() : Stream.of(node.at("/" + step)));
    }
    return found
        .filter(node -> !node.isMissingNode())
        .map(node -> node.isValueNode() ? node.asText() : node.toString())
        .toList();
  }

  /** The rows of a CSV file, by header. */
  public List<Map<String, String>> rows(String name) {
    try (CSVParser parser =
        CSVParser.parse(text(name), CSVFormat.RFC4180.builder().setHeader().get())) {
      return parser.stream().map(CSVRecord::toMap).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String text(String name) {
    try {
      return Files.readString(folder.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text of the reviewer's guide, a line for each paragraph, or "" if there is no guide. */
  public String guide() {
    if (!Files.exists(folder.resolve(GUIDE))) {
      return "";
    }
    try (ZipFile zip = new ZipFile(folder.resolve(GUIDE).toFile());
        InputStream part = zip.getInputStream(zip.getEntry("word/document.xml"))) {
      return new String(part.readAllBytes(), StandardCharsets.UTF_8)
          .replaceAll("\\s*\n\\s*", "")
          .replace("</w:p>", "\n")
          .replaceAll("<[^>]*>", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Every file that is handed on, by name, with one character for each byte. The {@link #guide} is
   * not among them, since it tells of the run, and so differs between routes to the same data.
   */
  public Map<String, String> data() {
    try (Stream<Path> files = Files.walk(folder)) {
      Map<String, String> data = new TreeMap<>();
      for (Path file :
          files
              .filter(Files::isRegularFile)
              .filter(
                  found -> !found.startsWith(folder.resolve("report")) && !found.endsWith(GUIDE))
              .toList()) {
        data.put(
            folder.relativize(file).toString(),
            Files.readString(file, StandardCharsets.ISO_8859_1));
      }
      return data;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JsonNode json(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
