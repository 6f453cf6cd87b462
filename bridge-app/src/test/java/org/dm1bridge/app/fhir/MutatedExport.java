package org.dm1bridge.app.fhir;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.instance.model.api.IBaseResource;

/**
 * Writes an NDJSON export in which each subject has one mutated resource, with the resources around
 * it.
 */
final class MutatedExport implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String PATIENT = "Patient/p";

  record Change(JsonPointer element, Mutation mutation) {}

  private final Map<String, ObjectNode> seeds = new LinkedHashMap<>();
  private final Writer out;
  private int subjects;
  private int resources;

  MutatedExport(List<ObjectNode> seeds, Path file) throws IOException {
    seeds.forEach(seed -> this.seeds.putIfAbsent(keyOf(seed), seed));
    out = Files.newBufferedWriter(file);
    for (ObjectNode seed : seeds) {
      if (typeOf(seed).equals("Questionnaire")) {
        write(seed);
      }
    }
  }

  /** The resources of all FHIR files at a path, without their narratives. */
  static List<ObjectNode> seedsIn(Path path) throws IOException {
    List<ObjectNode> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(path)) {
      for (Path file : files.sorted().toList()) {
        if (file.toString().endsWith(".xml")) {
          IBaseResource resource =
              Fhir.context().newXmlParser().parseResource(Files.readString(file));
          unpack(
              JSON.readTree(Fhir.context().newJsonParser().encodeResourceToString(resource)),
              found);
        } else if (file.toString().endsWith("json")) {
          JSON.readerFor(JsonNode.class)
              .<JsonNode>readValues(file.toFile())
              .readAll()
              .forEach(node -> unpack(node, found));
        }
      }
    }
    return found;
  }

  private static void unpack(JsonNode node, List<ObjectNode> found) {
    if (typeOf(node).equals("Bundle")) {
      node.path("entry").forEach(entry -> unpack(entry.path("resource"), found));
    } else if (!typeOf(node).isEmpty()) {
      found.add(((ObjectNode) node).without("text"));
    }
  }

  static String typeOf(JsonNode resource) {
    return resource.path("resourceType").asText();
  }

  private static String keyOf(JsonNode resource) {
    return typeOf(resource) + "/" + resource.path("id").asText();
  }

  /** The elements that may be mutated. A refusal that names no patient rightly stops the run. */
  static List<JsonPointer> elementsOf(JsonNode seed) {
    return Mutation.elementsOf(seed).stream()
        .filter(
            at -> !(typeOf(seed).equals("Consent") && at.getMatchingProperty().equals("patient")))
        .toList();
  }

  /**
   * Adds a subject: the seed with these changes, a Patient, and the seeds that it names or needs.
   */
  void add(ObjectNode seed, List<Change> changes) throws IOException {
    subjects++;
    ObjectNode mutant = ofThisSubject(seed);
    changes.forEach(change -> change.mutation().apply(mutant, change.element()));
    write(mutant);
    Stream<String> around =
        switch (typeOf(seed)) {
          case "Patient" -> Stream.of("Condition/dm1", "Encounter/visit");
          case "Medication" ->
              Stream.of(PATIENT, "MedicationStatement/taken", "MedicationDispense/supply");
          case "Substance" -> Stream.of(PATIENT, "MedicationDispense/supply", "Medication/mixture");
          case "Questionnaire" -> Stream.of(PATIENT, "QuestionnaireResponse/answers");
          case "Organization", "Practitioner" -> Stream.of(PATIENT, "Encounter/visit");
          default -> Stream.of(PATIENT);
        };
    Stream<String> named =
        seed.findValuesAsText("reference").stream()
            .filter(key -> !key.startsWith("Patient/") && !key.startsWith("Consent/"));
    for (String key : Stream.concat(around, named).distinct().toList()) {
      if (seeds.containsKey(key) && !key.equals(keyOf(seed))) {
        ObjectNode other = ofThisSubject(seeds.get(key));
        if (typeOf(seed).equals("Questionnaire") && other.has("questionnaire")) {
          other.put("questionnaire", seed.path("url").asText() + suffix());
        }
        write(other);
      }
    }
  }

  private String suffix() {
    return "-" + subjects;
  }

  private ObjectNode ofThisSubject(ObjectNode seed) {
    ObjectNode copy = seed.deepCopy();
    boolean patient = typeOf(seed).equals("Patient");
    copy.put("id", (patient ? "p" : seed.path("id").asText()) + suffix());
    for (JsonNode reference : copy.findParents("reference")) {
      rename(reference);
    }
    for (String name : List.of("subject", "patient")) {
      if (copy.get(name) instanceof ObjectNode subject) {
        subject.put("reference", PATIENT + suffix());
      }
    }
    for (JsonNode identifier : copy.path("identifier")) {
      if (identifier instanceof ObjectNode own && patient) {
        own.put("value", own.path("value").asText() + suffix());
      }
    }
    for (JsonNode extension : copy.path("extension")) {
      if (extension.path("url").asText().equals(Fhir.RECORD_ID)) {
        ((ObjectNode) extension).put("valueString", "r" + suffix());
      }
    }
    if (typeOf(seed).equals("Questionnaire")) {
      copy.put("url", seed.path("url").asText() + suffix());
    }
    return copy;
  }

  private void rename(JsonNode parent) {
    JsonNode target = parent.get("reference");
    if (target.isObject() && target.has("reference")) {
      rename(target);
    } else if (target.isTextual() && !target.asText().startsWith("#")) {
      String key = target.asText().startsWith("Patient/") ? PATIENT : target.asText();
      ((ObjectNode) parent).put("reference", key + suffix());
    }
  }

  private void write(JsonNode resource) throws IOException {
    out.write(resource + "\n");
    resources++;
  }

  int subjects() {
    return subjects;
  }

  int resources() {
    return resources;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
