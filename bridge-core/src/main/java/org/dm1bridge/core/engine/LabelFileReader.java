package org.dm1bridge.core.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Coding;

/** Reads the labels of codes from an OBO file, a FHIR CodeSystem in JSON, or a table. */
final class LabelFileReader {
  private final CodeSystems systems;
  private final Map<String, Map<String, String>> bySystem;

  /** Adds labels to this map, by system and code. The first label of a code wins. */
  LabelFileReader(CodeSystems systems, Map<String, Map<String, String>> bySystem) {
    this.systems = systems;
    this.bySystem = bySystem;
  }

  void read(InputFile file) {
    try {
      String head = file.head().stripLeading();
      if (head.startsWith("{")) {
        readCodeSystem(file);
      } else if (head.startsWith("format-version:") || head.contains("[Term]")) {
        readObo(file);
      } else {
        readRows(Tables.read(file));
      }
    } catch (IOException e) {
      throw new BridgeException(
          "unreadable-input",
          file.name() + " cannot be read as a terminology file: " + e.getMessage(),
          e);
    }
  }

  private void readObo(InputFile file) throws IOException {
    try (BufferedReader in = new BufferedReader(file.reader())) {
      Coding term = null;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.startsWith("[")) {
          term = null;
        } else if (line.startsWith("id:")) {
          term = systems.decode(line.substring("id:".length()).strip());
        } else if (line.startsWith("name:") && term != null) {
          put(term.getSystem(), term.getCode(), line.substring("name:".length()).strip());
        }
      }
    }
  }

  private void readCodeSystem(InputFile file) throws IOException {
    try (Reader in = file.reader()) {
      JsonNode root = new ObjectMapper().readTree(in);
      if (!root.path("resourceType").asText().equals("CodeSystem")) {
        throw file.unreadable("a terminology file in JSON must be a FHIR CodeSystem.");
      }
      readConcepts(root.path("url").asText(), root);
    }
  }

  private void readConcepts(String url, JsonNode parent) {
    for (JsonNode concept : parent.path("concept")) {
      add(url, concept.path("code").asText(), concept.path("display").asText());
      readConcepts(url, concept);
    }
  }

  void readRows(List<TableRow> rows) {
    for (TableRow row : rows) {
      if (!row.columns().containsKey("code")
          || !(row.columns().containsKey("label") || row.columns().containsKey("display"))) {
        throw new BridgeException(
            "table-mistake",
            row.file()
                + ": a table of labels needs the columns code and label, and system unless each code has its prefix.");
      }
      String label = row.get("label").isEmpty() ? row.get("display") : row.get("label");
      Coding prefixed = row.get("system").isEmpty() ? systems.decode(row.get("code")) : null;
      String url = prefixed != null ? prefixed.getSystem() : systems.url(row.get("system"));
      if (url == null) {
        throw row.mistake(
            "system",
            "the system of \""
                + row.get("code")
                + "\" is not known."
                + Names.didYouMean(row.get("system"), systems.names()));
      }
      add(url, row.get("code"), label);
    }
  }

  private void add(String url, String code, String label) {
    CodeSystems.Entry system = systems.withUrl(url);
    if (!label.isEmpty()) {
      put(
          system == null ? url : system.url(),
          system == null ? code : Objects.requireNonNullElse(system.decode(code), code),
          label);
    }
  }

  private void put(String system, String code, String label) {
    bySystem.computeIfAbsent(system, url -> new HashMap<>()).putIfAbsent(code, label);
  }
}
